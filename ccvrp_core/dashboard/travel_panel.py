"""Where travel times come from, and which roads are closed."""

import streamlit as st

from ..intake.sites import Reading
from ..intake.travel.closures import read_closures
from ..intake.travel.matrix import UNITS
from ..model.sites import Point
from ..model.travel import Closure, RoadMap
from ..runs.map_files import ROADS, map_files
from ..travel.roads.tags import SURFACE_KMH, USUAL_KMH
from . import file_questions
from .editing import Rows, edit_rows
from .form import MATRIX, STRAIGHT, TravelForm
from .source import MatrixSource
from .widgets import bound, number, plain, uploader
from .workspace import Workspace

_MOST_LISTED = 12


def render(workspace: Workspace, reading: Reading) -> None:
    travel = workspace.travel
    names = {STRAIGHT: "Straight lines (estimates)", MATRIX: "My own table of minutes"}
    choices = list(dict.fromkeys([STRAIGHT, *map_files(ROADS), MATRIX, travel.source]))
    first, second, third = st.columns([2, 1, 1])
    first.selectbox(
        "Travel times from",
        choices,
        format_func=lambda name: names.get(name, f"Roads: {name}"),
        **bound(travel, "source"),
    )
    if travel.source == STRAIGHT:
        with second:
            number(workspace.form, "speed_kmh", "Speed, km/h", 5.0)
        with third:
            why = "Roads are longer than straight lines: distances are multiplied by this."
            number(
                workspace.form,
                "detour",
                "Detour factor",
                0.1,
                placeholder="1.3" if reading.geographic else "1",
                help=why,
            )
        st.caption("To plan on real roads and close some, add an extract on the Maps page.")
    elif travel.source == MATRIX:
        _matrix(workspace, reading)
    else:
        with second:
            number(
                travel, "slowness", "Slowness", 0.1, help="Multiplies every time: 1.5 is half as long again as usual."
            )
        with third.container(height="stretch", vertical_alignment="bottom"), st.popover("Speeds", width="stretch"):
            _speeds(travel)
        uploader(
            "Closed points, lines or areas (GeoJSON)", "closures", lambda _, data: travel.close(*read_closures(data))
        )


def _matrix(workspace: Workspace, reading: Reading) -> None:
    def uploaded(name: str, data: bytes) -> None:
        workspace.matrix_source = MatrixSource(name, data, reading)

    uploader("Table of minutes (CSV, a workbook or JSON)", "matrix", uploaded)
    if source := workspace.matrix_source:
        found = source.reading()
        file_questions.other_table(source, found, [*found.columns.values(), *found.unused_columns], "table")
        st.selectbox(
            "The times are in",
            UNITS,
            None,
            UNITS.__getitem__,
            placeholder="what the table says, else minutes",
            **file_questions.option(source, "unit"),
        )
    in_use = "" if workspace.travel.matrix is None else f"In use: {workspace.travel.matrix_name}. "
    st.caption(
        plain(f"{in_use}Ids stand in the first row and column; times run from row to column; empty means no road.")
    )


def _speeds(travel: TravelForm) -> None:
    def changed(rows: Rows) -> None:
        speeds = zip(USUAL_KMH.items(), (row["kmh"] for row in rows), strict=True)
        travel.kmh = {kind: float(kmh) for (kind, usual), kmh in speeds if kmh not in (None, usual)}

    rows = [
        {"kind": f"at most, on {kind}" if kind in SURFACE_KMH else kind, "kmh": travel.kmh.get(kind, usual)}
        for kind, usual in USUAL_KMH.items()
    ]
    columns = {
        "kind": st.column_config.TextColumn("Road", width="medium"),
        "kmh": st.column_config.NumberColumn("km/h", min_value=0.5, max_value=200),
    }
    edit_rows("speeds", rows, columns, changed, fixed=["kind"])


def close_at(travel: TravelForm, roads: RoadMap, point: Point) -> None:
    if spot := roads.nearest(point):
        travel.close(Closure(f"Road at {spot[1]:.5f}, {spot[0]:.5f}", "point", ((spot,),)))
    else:
        st.toast("There is no road there. Zoom in and click on the road itself.")


def list_closures(travel: TravelForm) -> None:
    if not (travel.closures and travel.road_file):
        return
    with st.container(border=True, gap="xsmall"):
        for k, closure in list(enumerate(travel.closures))[-_MOST_LISTED:]:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(plain(f"Closed {closure.kind}: {closure.name}"), width="stretch")
                st.button("Reopen", key=f"reopen-{k}", on_click=travel.reopen, args=(closure,))
        if len(earlier := travel.closures[:-_MOST_LISTED]):
            names = {f"{k + 1}. {closure.name}": closure for k, closure in enumerate(earlier)}
            key = f"reopen-earlier-{len(earlier)}"
            label = f"Reopen one of {len(earlier):,} earlier closures"
            st.selectbox(label, names, None, key=key, on_change=lambda: travel.reopen(names.get(st.session_state[key])))
        if len(travel.closures) > 1:
            st.button("Reopen all", on_click=travel.reopen, args=travel.closures)
