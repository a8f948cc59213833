"""What a site list lacks or leaves in doubt: the depot, the demand, a filter, and which column is which."""

from collections import Counter
from typing import Any

import streamlit as st

from ..intake.columns import POSITION_KINDS
from ..intake.decode import ENCODINGS
from ..intake.sites import Reading
from ..intake.table import Table, Topic
from ..model.sites import MAX_SITES
from .source import Source
from .widgets import bound, kept
from .workspace import Workspace

_FIELDS = {
    "id": "Id",
    "name": "Name",
    "lat": "Latitude (lat)",
    "lon": "Longitude (lon)",
    "position": "Or both in one cell",
    "x": "Or x, km",
    "y": "and y, km",
    "demand": "Demand",
    "people": "People",
    "unload_min": "Unloading time",
    "priority": "Priority",
    "deadline_min": "Deadline",
    "type": "Type (marks depots)",
}
_MOST_CHOICES = 2000


def render(workspace: Workspace, reading: Reading) -> None:
    source, table = workspace.source, workspace.source.table()
    lacking = bool({Topic.DEPOT, Topic.DEMAND} & source.raised) or len(reading.sites) > MAX_SITES
    if table:
        with st.expander("Depot, demand and filter", expanded=lacking or bool(source.options.where)):
            depot, demand, filter_ = st.columns(3, gap="medium")
            with depot:
                _depot(source, reading)
            with demand:
                _demand(source)
            with filter_:
                _filter(source, table)
    with st.expander("Columns and file format", expanded=bool({Topic.COLUMNS, Topic.FILE} & source.raised)):
        if table:
            _columns(source, table, reading)
        _format(source, table)


def _option(source: Source, name: str) -> dict[str, Any]:
    return kept(f"option-{name}", getattr(source.options, name), lambda value: source.answer(**{name: value or None}))


def _depot(source: Source, reading: Reading) -> None:
    places = {place.id: place.label for row, place in list(reading.rows.items())[:MAX_SITES] if row}
    depot = source.options.depot
    picked = kept("depot-row", depot if depot in places else None, lambda id_: source.answer(depot=id_))
    now = ", ".join(depot.label for depot in reading.depots[:3]) or "Choose a row"

    def label(id_: str) -> str:
        return id_ if places[id_] == id_ else f"{places[id_]} ({id_})"

    st.selectbox("Depot: pick a row", places, None, label, placeholder=now, **picked)
    typed = kept("depot-text", "" if depot in places else depot or "", lambda text: source.answer(depot=text or None))
    form = "latitude, longitude" if reading.geographic else "x, y"
    st.text_input("Or type its position", placeholder=form, **typed)
    st.toggle("Or click the map", **bound(source, "placing_depot"))


def _demand(source: Source) -> None:
    why = "Demand becomes people times this. For example, the Sphere indicator for water is 15 litres a person a day."
    per_person = _option(source, "demand_per_person")
    st.number_input(
        "Demand per person", 0.0, 1e9, None, 1.0, "%.10g", help=why, placeholder="use the demand column", **per_person
    )
    unit = kept("option-unit", source.options.unit or "", lambda name: source.answer(unit=name.strip() or None))
    st.text_input("Unit of demand and capacity", max_chars=20, placeholder="such as kg", **unit)
    weighting = kept("by-people", source.options.weight_by_people, lambda on: source.answer(weight_by_people=on))
    st.toggle("Weight by people", help="A site's wait counts once for each person there.", **weighting)


def _filter(source: Source, table: Table) -> None:
    def choose_column(header: str | None) -> None:
        source.filter_column = header
        source.answer(where={})

    header = source.filter_column if source.filter_column in table.headers else None
    st.selectbox(
        "Filter by column", table.headers, None, placeholder="No filter", **kept("filter", header, choose_column)
    )
    if header:
        k = table.headers.index(header)
        now = source.options.where.get(header)
        values = sorted(value for value, _ in Counter(row.cells[k] for row in table.rows).most_common(_MOST_CHOICES))
        st.selectbox(
            "Keep rows that contain",
            list(dict.fromkeys(filter(None, [now, *values]))),
            None,
            placeholder="Choose, or type part of a value",
            accept_new_options=True,
            **kept("filter-text", now, lambda text: source.answer(where={header: text} if text else {})),
        )


def _columns(source: Source, table: Table, reading: Reading) -> None:
    def match(field: str, header: str | None) -> None:
        """Choosing one way of giving positions withdraws the user's choice of another."""
        rivals = set().union(*POSITION_KINDS).difference(next((k for k in POSITION_KINDS if field in k), _FIELDS))
        others = {name: chosen for name, chosen in source.options.columns.items() if not (header and name in rivals)}
        source.answer(columns=others | {field: header or ""})

    cells = st.columns(4)
    for k, (field, label) in enumerate(_FIELDS.items()):
        choice = kept(f"column-{field}", reading.columns.get(field), lambda header, field=field: match(field, header))  # type: ignore[misc]
        cells[k % 4].selectbox(label, table.headers, None, placeholder="none", **choice)
    if (
        "x" in reading.columns
        and "x" not in source.options.columns
        and any(e.column == reading.columns["x"] for e in reading.errors)
    ):
        st.button("x and y are km", on_click=match, args=("x", reading.columns["x"]))


def _format(source: Source, table: Table | None) -> None:
    def start_over(**changes: Any) -> None:
        """Another sheet or encoding has other headers and rows, so the answers about the old ones go."""
        rows: dict[str, object] = (
            dict.fromkeys(("swap", "trust", "leave_out"), frozenset()) if "sheet" in changes else {}
        )
        source.answer(columns={}, where={}, edits={}, **rows, **changes)

    first, second, _, _ = st.columns(4)
    if table and table.sheets:
        sheet = kept("sheet", source.options.sheet, lambda name: start_over(sheet=name))
        first.selectbox("Sheet", table.sheets, None, placeholder=table.sheet, **sheet)
    elif source.options.sheet:
        first.button("Choose another sheet", on_click=start_over, kwargs={"sheet": None})
    else:
        found = f"detected: {ENCODINGS.get(table.encoding, table.encoding)}" if table else "detect"
        encoding = kept("encoding", source.options.encoding, lambda name: start_over(encoding=name))
        first.selectbox("Encoding", ENCODINGS, None, ENCODINGS.__getitem__, placeholder=found, **encoding)
    marks = {".": "point: 1,200 is twelve hundred", ",": "comma: 1,200 is 1.2"}
    second.selectbox(
        "Decimal mark", marks, None, marks.__getitem__, placeholder="detect", **_option(source, "decimal_mark")
    )
