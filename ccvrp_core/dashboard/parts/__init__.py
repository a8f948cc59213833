"""Pieces that every page uses."""

from . import charts
from .choice_memory import carried, last_choice, pick
from .clicks import row_clicks
from .downloads import download, file_stem
from .editing import Rows, edit_rows
from .faults import guarded
from .fields import bound, choose_from, kept, number, number_field
from .localisation import page_language, say, use_language, worded
from .widgets import MOST_ROWS, MOST_ROWS_UNROLLED, confirmed, figures, plain, side_by_side, table, uploader

__all__ = [
    "MOST_ROWS",
    "MOST_ROWS_UNROLLED",
    "Rows",
    "bound",
    "carried",
    "charts",
    "choose_from",
    "confirmed",
    "download",
    "edit_rows",
    "figures",
    "file_stem",
    "guarded",
    "kept",
    "last_choice",
    "number",
    "number_field",
    "page_language",
    "pick",
    "plain",
    "row_clicks",
    "say",
    "side_by_side",
    "table",
    "uploader",
    "use_language",
    "worded",
]
