"""The Operation page: what has been issued, what has arrived, the next day, and the saved runs."""

from . import operation_page
