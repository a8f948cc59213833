"""The Plan page: the common path in a sidebar on the left, and beside it one tab at a time."""

from collections.abc import Callable

import streamlit as st

from ...intake.sites import Reading
from .. import progress
from ..parts import kept, worded
from ..state import Tab, Workspace
from . import sidebar
from .result import results
from .settings import fleet_table, item_table, more, travel_panel
from .sites import sites_panel


def render(workspace: Workspace) -> None:
    workspace.settle()
    workspace.note_closures()
    reading = workspace.reading()
    left, right = st.container(key="page").columns([1, 3.2], gap="medium")
    with left, st.container(key="sidebar", gap="xsmall"):
        sidebar.render(workspace, reading)
    shows: dict[Tab, Callable[[Workspace, Reading], None]] = {
        Tab.SITES: sites_panel.render,
        Tab.CARGO: item_table.render,
        Tab.FLEET: fleet_table.render,
        Tab.TRAVEL: travel_panel.render,
        Tab.MORE: more.render,
        Tab.PLAN: results.render,
    }
    labels = [worded(name.label) for name in shows]
    named = dict(zip(labels, shows, strict=True))
    choice = kept(
        "tab", worded(workspace.tab.label), lambda label: setattr(workspace, "tab", named.get(label, workspace.tab))
    )
    with right:
        for (name, show), tab in zip(shows.items(), st.tabs(labels, **choice), strict=True):
            if name == workspace.tab:
                with tab, st.container(gap="xsmall" if name == Tab.PLAN else "small"):
                    progress.elsewhere(workspace, *_PLACES.get(name, ()))
                    show(workspace, reading)


_PLACES = {Tab.SITES: ("roads",), Tab.PLAN: ("solve", "locks")}
"""The jobs whose progress a tab shows itself."""
