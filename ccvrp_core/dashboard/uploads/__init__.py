"""Questions about any uploaded table, and mending it."""

from . import file_questions, row_fixes
from .file_questions import option

__all__ = ["file_questions", "option", "row_fixes"]
