"""Item tables."""

from .reading import HEADING, ITEMS, ItemReading, against_fleet, read_item_table, read_items

__all__ = ["HEADING", "ITEMS", "ItemReading", "against_fleet", "read_item_table", "read_items"]
