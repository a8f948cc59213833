"""The column of an editable table that follows from a column's declaration."""

from typing import Any

import streamlit as st

from ...intake.cells.value_kinds import Number, OneOf
from ...intake.tables.columns import Column
from ...model.sites import LARGEST_NUMBER


def column_editor(column: Column, unit: str = "", number_format: str | None = None) -> Any:
    """`unit` is that of the site list, for a label that names it."""
    kind, label, help_ = column.kind, column.titled(unit), column.help or None
    if isinstance(kind, Number):
        most, step = kind.most if kind.most < LARGEST_NUMBER else None, 1 if kind.whole else None
        return st.column_config.NumberColumn(
            label, help=help_, min_value=kind.least, max_value=most, step=step, format=number_format
        )
    if isinstance(kind, OneOf) and (labels := kind.labels):
        return st.column_config.SelectboxColumn(label, help=help_, options=labels, format_func=lambda v: labels[str(v)])
    editor = st.column_config.CheckboxColumn if isinstance(kind, OneOf) else st.column_config.TextColumn
    return editor(label, help=help_)
