"""An editable table whose rows are kept elsewhere."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

Rows = list[dict[str, Any]]
_DTYPES = {"number": "float64", "checkbox": "boolean"}


@dataclass
class _Held:
    """Streamlit keeps edits as changes to the table that it was first given, so that table must stay the same."""

    base: Rows
    latest: Rows
    columns: list[str]
    version: int


def edit_rows(
    name: str, rows: Rows, columns: Mapping[str, Any], change: Callable[[Rows], None], fixed: Sequence[str] = ()
) -> None:
    """`columns` holds each column's configuration. With `fixed` columns, rows cannot be added or removed."""
    held = st.session_state.get(f"held-{name}")
    is_new = held is None or held.latest != rows or held.columns != list(columns)
    if held is None or is_new or f"{name}-{held.version}" not in st.session_state:
        held = st.session_state[f"held-{name}"] = _Held(rows, rows, list(columns), held.version + 1 if held else 0)
    key = f"{name}-{held.version}"

    def edited() -> None:
        if st.session_state[f"held-{name}"] is not held:  # A slow browser still reports the table before this one.
            return
        state = st.session_state[key]
        changed = {int(k): cells for k, cells in state["edited_rows"].items()}
        kept = [row | changed.get(k, {}) for k, row in enumerate(held.base) if k not in state["deleted_rows"]]
        held.latest = kept + [{column: row.get(column) for column in columns} for row in state["added_rows"]]
        change(held.latest)

    dtypes = {column: _DTYPES.get(config["type_config"]["type"], "string") for column, config in columns.items()}
    st.data_editor(
        pd.DataFrame(held.base, columns=list(columns)).astype(dtypes),
        column_config=columns,
        disabled=fixed,
        num_rows="fixed" if fixed else "dynamic",
        hide_index=True,
        placeholder="",
        key=key,
        on_change=edited,
    )
