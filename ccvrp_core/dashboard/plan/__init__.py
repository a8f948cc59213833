"""The Plan page."""

from . import plan_page

__all__ = ["plan_page"]
