"""The site list: where it comes from, its map and its questions."""

from . import places_panel, questions, sites_panel
