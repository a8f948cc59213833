"""What one user has typed, uploaded and solved."""

from .form import MATRIX, STRAIGHT, Form, Marking, ReplanForm, TravelForm
from .item_form import ItemForm, stock_field
from .source import AnyReading, FileSource, FleetSource, ItemSource, MatrixSource, Source, TableSource
from .stop_times import USUAL_STOP_MIN, StopTimes
from .workspace import Workspace, current

__all__ = [
    "MATRIX",
    "STRAIGHT",
    "USUAL_STOP_MIN",
    "AnyReading",
    "FileSource",
    "FleetSource",
    "Form",
    "ItemForm",
    "ItemSource",
    "Marking",
    "MatrixSource",
    "ReplanForm",
    "Source",
    "StopTimes",
    "TableSource",
    "TravelForm",
    "Workspace",
    "current",
    "stock_field",
]
