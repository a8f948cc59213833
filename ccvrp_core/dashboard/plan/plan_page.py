"""The Plan page: the whole job from top to bottom."""

import streamlit as st

from ...model.errors import InputError
from ...runs.run import Request
from ...runs.solving import solve_request
from .. import progress
from ..maps import marking
from ..parts import plain
from ..state import Workspace
from .result import results
from .settings import fleet_panel
from .sites import sites_panel


def render(workspace: Workspace) -> None:
    busy = workspace.busy
    workspace.take_settled_uploads()
    st.header("1. Sites")
    sites_panel.render(workspace, busy)
    st.header("2. Fleet and shift")
    fleet_panel.render(workspace)
    with st.container():
        marking.list_closures(workspace.travel)
        request = _checked_request(workspace)
    st.button("Solve", type="primary", width=220, disabled=busy or request is None, on_click=_solve, args=(workspace,))
    with st.container() if workspace.job_page == "roads" else progress.outcome(workspace, "plan", busy):
        if workspace.run and not busy:
            st.header("3. Choose a plan")
            with st.container(horizontal=True, vertical_alignment="center"):
                if request != workspace.basis and workspace.run.as_of_min:
                    st.warning(
                        "The inputs have changed since this replan. Replan again below; Solve starts the day over."
                    )
                elif request != workspace.basis:
                    st.warning("These results are stale: the inputs have changed since.")
                    st.button("Solve again", disabled=request is None, on_click=_solve, args=(workspace,))
            results.render(workspace, workspace.run)


def _checked_request(workspace: Workspace) -> Request | None:
    try:
        workspace.form.settings()
        typed = workspace.items.reading()
        if (typed and not typed.table) or not workspace.source.reading(workspace.form).errors:
            return workspace.request()
        st.error("The site list needs your attention first: see step 1.")
    except InputError as error:
        st.error(plain(str(error)))
    return None


def _solve(workspace: Workspace) -> None:
    """The click may come together with an edit that spoils the inputs; the page then says what is wrong."""
    name = workspace.source.name
    if request := workspace.request_if_sound():
        workspace.start_run(lambda job: solve_request(job, name, request), request)
