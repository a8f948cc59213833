"""An editable table whose rows are kept elsewhere."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from ...intake.cells.numbers import CellError
from ...intake.cells.typed import typed_number
from ...language import Language, msg, sentences
from ...model.sites import LARGEST_NUMBER
from .localisation import page_language
from .widgets import plain

Rows = list[dict[str, Any]]
_DTYPES = {"number": "float64", "checkbox": "boolean"}


@dataclass
class _Held:
    """Streamlit keeps edits as changes to the table that it was first given, so that table must stay the same."""

    base: Rows
    latest: Rows
    columns: list[str]
    language: str
    version: int
    numbers: dict[tuple[int, str], float | None] = field(default_factory=dict)
    """By row and column, the last number that was read from a cell of text."""
    fault: str = ""


def edit_rows(
    name: str, rows: Rows, columns: Mapping[str, Any], change: Callable[[Rows], None], fixed: Sequence[str] = ()
) -> None:
    """`columns` holds each column's configuration, with messages. With `fixed` ones, rows cannot be added or removed.

    Streamlit's cells for numbers read only English ones, so in any other language they are cells of text.
    """
    language, held = page_language(), st.session_state.get(f"held-{name}")
    if held and held.fault:
        st.toast(plain(held.fault), icon=":material/error:", duration="long")
    is_current = held and (held.latest, held.columns, held.language) == (rows, [*columns], language.code)
    if held is None or held.fault or not is_current or f"{name}-{held.version}" not in st.session_state:
        version = held.version + 1 if held else 0
        held = st.session_state[f"held-{name}"] = _Held(rows, rows, list(columns), language.code, version)
    key = f"{name}-{held.version}"
    as_text = {
        column: config["type_config"]
        for column, config in columns.items()
        if language.code != "en" and config["type_config"]["type"] == "number"
    }

    def read(k: int, row: dict[str, Any], cells: dict[str, Any]) -> dict[str, Any]:
        row = row | cells
        for column in as_text.keys() & cells.keys():
            try:
                held.numbers[k, column] = _number(cells[column] or "", as_text[column], language)
            except CellError as error:
                held.fault = sentences(str(error), msg("The cell has kept its value."))
                held.numbers.setdefault((k, column), held.base[k].get(column) if k < len(held.base) else None)
            row[column] = held.numbers[k, column]
        return row

    def edited() -> None:
        if st.session_state[f"held-{name}"] is not held:  # A slow browser still reports the table before this one.
            return
        state = st.session_state[key]
        changed = {int(k): cells for k, cells in state["edited_rows"].items()}
        kept = [read(k, row, changed.get(k, {})) for k, row in enumerate(held.base) if k not in state["deleted_rows"]]
        added = [{column: row.get(column) for column in columns} for row in state["added_rows"]]
        held.latest = kept + [read(k, {}, cells) for k, cells in enumerate(added, start=len(held.base))]
        change(held.latest)

    configs = language.word_all(columns)
    shown = language.word_all(held.base)
    for column in as_text:
        configs[column] |= {"type_config": {"type": "text"}, "alignment": "right"}
        for row in shown:
            row[column] = None if row.get(column) is None else language.number(f"{row[column]:.10g}")
    dtypes = {column: _DTYPES.get(config["type_config"]["type"], "string") for column, config in configs.items()}
    st.data_editor(
        pd.DataFrame(shown, columns=list(columns)).astype(dtypes),
        column_config=configs,
        disabled=fixed,
        num_rows="fixed" if fixed else "dynamic",
        hide_index=True,
        placeholder="",
        key=key,
        on_change=edited,
    )


def _number(text: str, kind: Mapping[str, Any], language: Language) -> float | None:
    least, most = kind.get("min_value") or 0.0, kind.get("max_value") or LARGEST_NUMBER
    return typed_number(text, language, least, most, whole=kind.get("step") == 1)
