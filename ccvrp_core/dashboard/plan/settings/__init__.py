"""The fleet, the cargo, the travel times and the rarer settings."""

from . import fleet_panel, item_table

__all__ = ["fleet_panel", "item_table"]
