"""The Plan page: the whole job from top to bottom."""

import streamlit as st

from ..model.errors import InputError
from ..runs.run import Request
from ..runs.solving import solve_request
from . import fleet_panel, progress, results, sites_panel
from .widgets import plain
from .workspace import Workspace


def render(workspace: Workspace) -> None:
    busy = workspace.busy
    st.title("Relief Router")
    st.header("1. Sites")
    sites_panel.render(workspace)
    st.header("2. Fleet and shift")
    fleet_panel.render(workspace)
    with st.container():
        request = _checked_request(workspace)
    st.button("Solve", type="primary", width=220, disabled=busy or request is None, on_click=_solve, args=(workspace,))
    with st.container(key="outcome"):
        with st.container(key="working" if busy else "idle"):
            progress.render(workspace, busy)
        with st.container():
            if workspace.run and not busy:
                st.header("3. Choose a plan")
                results.render(workspace, workspace.run, stale=request != workspace.run.request)


def _checked_request(workspace: Workspace) -> Request | None:
    try:
        workspace.form.settings()
        if not workspace.source.reading(workspace.form).errors:
            return workspace.request()
        st.error("The site list needs your attention first: see step 1.")
    except InputError as error:
        st.error(plain(str(error)))
    return None


def _solve(workspace: Workspace) -> None:
    """The click may come together with an edit that spoils the inputs; the page then says what is wrong."""
    try:
        name, request = workspace.source.name, workspace.request()
    except InputError:
        return
    workspace.start(lambda job: workspace.show(solve_request(job, name, request)))
