"""The map in the browser, and marking roads on it."""

from . import marking
from .leaflet import show_map
