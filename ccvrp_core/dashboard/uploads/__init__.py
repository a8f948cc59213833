"""Questions about any uploaded table, and mending it."""

from . import file_questions, mending
from .file_questions import option

__all__ = ["file_questions", "mending", "option"]
