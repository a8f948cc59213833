"""The pages beside Plan."""

from . import compare_page, maps_page, method_page
