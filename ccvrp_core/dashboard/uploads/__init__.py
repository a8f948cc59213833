"""Questions about any uploaded table, and corrections to it."""

from . import file_questions, row_fixes
from .column_editors import column_editor
from .file_questions import option

__all__ = ["column_editor", "file_questions", "option", "row_fixes"]
