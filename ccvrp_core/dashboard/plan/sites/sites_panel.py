"""Step 1: where the sites come from, and what was read."""

import math
from dataclasses import replace
from typing import Any

import streamlit as st

from .... import towns
from ....intake.findings import Topic
from ....intake.sites import Reading
from ....model.errors import InputError, StoppedError
from ....model.sites import MAX_SITES, Point
from ....model.travel import RoadMap
from ....present import text
from ....present.colours import ALERT
from ....present.scene import Mark, site_scene
from ....runs.jobs import Job
from ....runs.run import TravelChoice
from ....runs.solving import open_router
from ....samples import SAMPLES, sample_bytes
from ... import progress
from ...maps import marking, show_map
from ...parts import bound, download, kept, plain, side_by_side, uploader
from ...state import Source, Workspace
from ...uploads import file_questions, mending
from ..settings import item_table
from . import questions


def render(workspace: Workspace, busy: bool) -> None:
    source = workspace.source
    reading = source.reading(workspace.form)
    left, right = side_by_side("sites", 2, 3)
    with left:
        _choose_source(workspace)
        _summary(source, reading)
    with right:
        _preview(workspace, reading)
    if workspace.job_page == "roads":
        progress.outcome(workspace, "roads", busy)
    with st.container():
        mending.render(source, reading)
    with st.container():
        questions.render(workspace, reading)
        with st.expander(
            "Items and stock: water, food, soap", expanded=bool(workspace.items.rows or workspace.items.source)
        ):
            item_table.render(workspace, reading)


def _choose_source(workspace: Workspace) -> None:
    def pasted() -> None:
        if rows := st.session_state["pasted"].strip("\r\n"):
            workspace.load_file("Pasted rows", rows.encode("utf-8", "replace"))

    uploader("Upload your site list: CSV, a workbook, or a map file such as KML", "sites", workspace.load_file)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {sample.title: sample for sample in SAMPLES}
        chosen = workspace.sample.title if workspace.sample else None
        choice = kept("sample", chosen, lambda title: workspace.load_sample(titles[title]) if title else None)
        st.selectbox("Or use a sample", titles, None, placeholder="Choose a sample", **choice)
        with st.popover("Paste"), st.form("paste", border=False):
            st.text_area("Rows copied from a spreadsheet, with their headers", key="pasted", height=200, width=420)
            st.form_submit_button("Use these rows", on_click=pasted)
        download("Template", lambda: sample_bytes("template.csv"), "sites-template.csv")


def _summary(source: Source, reading: Reading) -> None:
    demand, people = sum(site.demand for site in reading.sites), sum(site.people or 0 for site in reading.sites)
    words = text.count(len(reading.sites), "site")
    if people:
        words += f" with {text.amount(people)} people"
    if demand:
        words += f" need{'s' if len(reading.sites) == 1 else ''} {text.amount(demand)} {reading.unit}"
    where = reading.whereabouts
    st.markdown(
        f"**{plain(source.name.strip())}**: {plain(words)}." + (f" They lie **{plain(where)}**." if where else "")
    )
    file_questions.notices(reading, [source.credit or (f"{towns.CREDIT}." if where else "")])


def _preview(workspace: Workspace, reading: Reading) -> None:
    source = workspace.source
    if not reading.rows or not reading.placed:
        return
    stride = math.ceil(len(reading.sites) / MAX_SITES) or 1
    scene = site_scene(reading.depots, reading.sites[::stride], reading.geographic, reading.unit)
    suspects = [
        Mark(
            "suspect", (place.x, max(-85.0, min(85.0, place.y))), ALERT, f"Row {finding.row or '-'}: {place.label}", "!"
        )
        for finding in reading.findings
        if finding.topic in (Topic.POSITION, Topic.SWAP) and (place := reading.rows.get(finding.row or 0))
    ]
    scene = replace(scene, marks=suspects[:300] + scene.marks)
    if not scene.marks:
        return

    def place_depot(point: Point) -> None:
        x, y = point
        source.answer(depot=f"{y:.5f}, {x:.5f}" if reading.geographic else f"{x:.2f}, {y:.2f}")
        source.placing_depot = False

    placing = source.placing_depot or not reading.depots
    key = f"site-map-{source.id}-{source.options.depot}"
    clicks: dict[str, Any] = {"on_click": place_depot} if placing else {}
    if workspace.travel.road_file and reading.geographic and not reading.errors and not placing:
        roads = _roads(workspace, workspace.travel.road_file, reading)
        scene = marking.marked(replace(scene, roads=roads), workspace, "sites")
        if roads and workspace.marking.where == "sites":
            clicks = marking.tools(workspace, roads)
    show_map(scene, key, 480 if scene.roads else 320, workspace.online_map, **clicks)
    with st.container(horizontal=True, vertical_alignment="center"):
        if reading.geographic:
            why = "Needs the internet, and shows OpenStreetMap's servers which area you are looking at."
            st.toggle("Online map (OpenStreetMap)", help=why, **bound(workspace, "online_map"))
        hints = ["Click the map to put the depot there."] * placing + [f"The map shows one site in {stride}."] * (
            stride > 1
        )
        st.caption(" ".join(hints))


def _roads(workspace: Workspace, file: str, reading: Reading) -> RoadMap | None:
    """Reading them may take a while, so it waits until the user wants to mark something."""
    key = file, tuple(place.point for place in (*reading.depots, *reading.sites))
    roads = workspace.road_map[1] if workspace.road_map and workspace.road_map[0] == key else None

    def read(job: Job) -> None:
        try:
            workspace.road_map = key, open_router(job, TravelChoice(file), reading.site_list()).road_map
        except (InputError, StoppedError):
            workspace.marking.where = None
            raise

    if workspace.marking.where == "sites" and not roads and not workspace.busy and workspace.road_map:
        workspace.marking.where = None  # The list or the file has changed since.
    marking.switch(workspace, "sites", lambda: None if roads else workspace.start("roads", read))
    return roads
