"""Questions about any uploaded table, and corrections to it."""

from . import file_questions, row_fixes
from .column_editors import column_editor
from .file_questions import option
