"""The pages beside Plan."""

from . import compare_page, maps_page, method_page, saved_page

__all__ = ["compare_page", "maps_page", "method_page", "saved_page"]
