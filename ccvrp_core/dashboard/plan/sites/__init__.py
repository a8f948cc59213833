"""The site list: where it comes from, its map and its questions."""

from . import sites_panel

__all__ = ["sites_panel"]
