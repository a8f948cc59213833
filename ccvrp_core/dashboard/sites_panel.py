"""Step 1: where the sites come from, and what was read."""

import math
from dataclasses import replace

import streamlit as st

from .. import towns
from ..intake.findings import Topic
from ..intake.sites import Reading
from ..model.sites import MAX_SITES, Point
from ..present import text
from ..present.colours import ALERT
from ..present.scene import Mark, site_scene
from ..samples import SAMPLES, sample_bytes
from . import file_questions, item_table, mending, questions
from .downloads import download
from .leaflet import show_map
from .source import Source
from .widgets import bound, kept, plain, side_by_side, uploader
from .workspace import Workspace


def render(workspace: Workspace) -> None:
    source = workspace.source
    reading = source.reading(workspace.form)
    left, right = side_by_side("sites", 2, 3)
    with left:
        _choose_source(workspace)
        _summary(source, reading)
    with right:
        _preview(workspace, reading)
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
    closures = workspace.travel.closures if workspace.travel.road_file and reading.geographic else ()
    stride = math.ceil(len(reading.sites) / MAX_SITES) or 1
    scene = site_scene(reading.depots, reading.sites[::stride], reading.geographic, reading.unit)
    suspects = [
        Mark(
            "suspect", (place.x, max(-85.0, min(85.0, place.y))), ALERT, f"Row {finding.row or '-'}: {place.label}", "!"
        )
        for finding in reading.findings
        if finding.topic in (Topic.POSITION, Topic.SWAP) and (place := reading.rows.get(finding.row or 0))
    ]
    scene = replace(scene, marks=suspects[:300] + scene.marks, closures=closures)
    if not scene.marks:
        return

    def place_depot(point: Point) -> None:
        x, y = point
        source.answer(depot=f"{y:.5f}, {x:.5f}" if reading.geographic else f"{x:.2f}, {y:.2f}")
        source.placing_depot = False

    placing = source.placing_depot or not reading.depots
    key = f"site-map-{source.id}-{source.options.depot}"
    show_map(scene, key, 320, workspace.online_map, on_click=place_depot if placing else None)
    with st.container(horizontal=True, vertical_alignment="center"):
        if reading.geographic:
            why = "Needs the internet, and shows OpenStreetMap's servers which area you are looking at."
            st.toggle("Online map (OpenStreetMap)", help=why, **bound(workspace, "online_map"))
        hints = ["Click the map to put the depot there."] * placing + [f"The map shows one site in {stride}."] * (
            stride > 1
        )
        st.caption(" ".join(hints))
