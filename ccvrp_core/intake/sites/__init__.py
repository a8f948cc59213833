"""Site lists."""

from .reading import Reading
from .schema import SITES
from .site_reader import read_sites, read_table
