"""The Plan page: the common path in a sidebar on the left, and beside it one tab at a time."""

import functools
from collections.abc import Callable

import streamlit as st

from ...intake.sites import Reading
from ...language import msg
from .. import progress
from ..parts import open_tab, worded
from ..state import Tab, Workspace
from . import sidebar
from .result import results
from .settings import fleet_table, item_table, more, travel_panel
from .sites import sites_panel

_TABS: dict[Tab, tuple[str, Callable[[Workspace, Reading], None]]] = {
    Tab.SITES: (msg("Sites"), sites_panel.render),
    Tab.CARGO: (msg("Items and stock"), item_table.render),
    Tab.FLEET: (msg("Mixed fleet"), fleet_table.render),
    Tab.TRAVEL: (msg("Travel times"), travel_panel.render),
    Tab.MORE: (msg("More settings"), more.render),
    Tab.PLAN: (msg("Plan", meaning="page and tab: the delivery plan"), results.render),
}
_PLACES = {Tab.SITES: ("roads",), Tab.PLAN: ("solve", "locks")}
"""The jobs whose progress a tab shows itself."""


def render(workspace: Workspace) -> None:
    workspace.settle()
    workspace.note_closures()
    reading = workspace.reading()
    left, right = st.container(key="page").columns([1, 3.2], gap="medium")
    with left, st.container(key="sidebar", gap="xsmall"):
        sidebar.render(workspace, reading)
    labels = {tab: worded(label) for tab, (label, _) in _TABS.items()}
    with right:
        tab = open_tab("tab", labels, shown := workspace.tab, functools.partial(setattr, workspace, "tab"))
        with tab, st.container(gap="xsmall" if shown == Tab.PLAN else "small"):
            progress.elsewhere(workspace, *_PLACES.get(shown, ()))
            _TABS[shown][1](workspace, reading)
