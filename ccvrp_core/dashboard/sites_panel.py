"""Step 1: where the sites come from, and what was read."""

import streamlit as st

from ..intake.sites import Reading
from ..intake.table import Severity
from ..present import text
from ..present.scene import site_scene
from ..samples import SAMPLES, sample_bytes
from .downloads import download
from .leaflet import show_map
from .widgets import kept, plain, side_by_side
from .workspace import Workspace


def render(workspace: Workspace) -> None:
    reading = workspace.source.reading(workspace.form)
    left, right = side_by_side("sites", 2, 3)
    with left:
        _choose_source(workspace)
        _summary(workspace, reading)
    with right:
        if reading.rows:
            show_map(site_scene(reading.depots, reading.sites, reading.geographic, reading.unit), "site-map", 340)
    for finding in reading.findings[:10]:
        {Severity.ERROR: st.error, Severity.WARNING: st.warning}.get(finding.severity, st.caption)(plain(str(finding)))


def _choose_source(workspace: Workspace) -> None:
    def uploaded() -> None:
        if file := st.session_state["upload"]:
            workspace.load_file(file.name, file.getvalue())

    st.file_uploader("Upload your site list", key="upload", on_change=uploaded, max_upload_size=50)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {sample.title: sample for sample in SAMPLES}
        chosen = workspace.sample.title if workspace.sample else None
        choice = kept("sample", chosen, lambda title: workspace.load_sample(titles[title]) if title else None)
        st.selectbox("Or use a sample", titles, None, placeholder="Choose a sample", **choice)
        download("Template", lambda: sample_bytes("template.csv"), "sites-template.csv")


def _summary(workspace: Workspace, reading: Reading) -> None:
    demand = text.amount(sum(site.demand for site in reading.sites))
    st.markdown(
        f"**{plain(workspace.source.name)}**: "
        + plain(f"{text.count(len(reading.sites), 'site')} need {demand} {reading.unit}.")
    )
    st.caption(plain(workspace.source.credit))
