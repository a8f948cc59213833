"""Site lists."""

from .reading import Reading, read_sites, read_table
from .schema import SITES

__all__ = ["SITES", "Reading", "read_sites", "read_table"]
