"""The operation's name, the way to its next day, and one tab at a time."""

from functools import partial

import streamlit as st

from ...language import joined, msg
from ...model.errors import InputError
from ...operation.record import Operation
from ...operation.stops_made import Progress
from ...runs import days, lifecycle
from ...storage import operations, store
from .. import progress as job_progress
from ..parts import choose_from, go_to, open_tab, plain, say, worded
from ..plan import paper_buttons
from ..state import DispatchState, Workspace
from . import clock, next_day, recording, replan_panel, report_panel, saved_runs

TODAY, SAVED = "today", "saved"


def at_the_saved_runs(workspace: Workspace) -> None:
    workspace.operation_tab = SAVED
    go_to("operation")


def render(workspace: Workspace) -> None:
    names = operations.names()
    if workspace.operation not in names:
        workspace.operation = next(iter(names), None)
    operation = operations.load(workspace.operation or "")
    if operation is None or not (dispatch := _dispatch_state(workspace, operation)):
        st.header(say("Saved runs"))
        st.caption(
            say("An operation begins when you issue a plan. Its trucks, its deliveries and its report then stand here.")
        )
        saved_runs.render(workspace)
        return
    progress = days.progress_of(operation, dispatch.run, clock.minute_now(dispatch, operation))
    _heading(workspace, names, operation, dispatch, progress)
    job_progress.elsewhere(workspace)
    with st.container():
        if dispatch.fault:
            st.error(plain(dispatch.fault))
            dispatch.fault = ""
    shows = {
        TODAY: (say("Today"), recording.render),
        "replan": (say("Replan", meaning="tab"), replan_panel.render),
        "papers": (say("Papers"), _papers),
        "next-day": (say("Next day"), next_day.render),
        "report": (say("Report", meaning="tab"), report_panel.render),
        SAVED: (say("Saved runs"), lambda *_: saved_runs.render(workspace)),
    }
    workspace.operation_tab = shown = workspace.operation_tab or TODAY
    labels, turn_to = {tab: label for tab, (label, _) in shows.items()}, partial(setattr, workspace, "operation_tab")
    with open_tab("operation-tab", labels, shown, turn_to), st.container(gap="xsmall"):
        shows[shown][1](workspace, operation, dispatch, progress)


def _dispatch_state(workspace: Workspace, operation: Operation) -> DispatchState | None:
    """A later revision of the same day keeps the time that was typed."""
    old = workspace.dispatch
    if old is None or old.run.id != operation.today.run:
        try:
            run = store.load(operation.today.run)
        except InputError as error:
            st.error(plain(str(error)))
            return None
        is_same_day = old and (old.run.operation, old.run.date) == (run.operation, run.date)
        minute = max(old.minute, run.result.as_of_min) if is_same_day and old and old.minute else None
        workspace.dispatch = DispatchState(run, minute, fault=old.fault if old else "")
    return workspace.dispatch


def _heading(
    workspace: Workspace, names: dict[str, str], operation: Operation, dispatch: DispatchState, progress: Progress
) -> None:
    left, right = st.columns([1, 1.25], gap="medium")
    with left, st.container(gap="xsmall"):
        st.header(plain(operation.name))
        day = (operation.today.date - operation.days[0].date).days + 1
        state = msg("open", meaning="a day of the operation: not closed yet")
        state = msg("closed", meaning="a day of the operation") if progress.is_closed else state
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            today = joined(": ", [msg("Day {day}, {date}", day=day, date=operation.today.date), f"**{plain(state)}**"])
            revision = msg("revision {revision}", revision=dispatch.run.revision)
            st.markdown(worded(joined(" · ", [today, revision])), width="content")
            if st.button(say("Open its plan"), type="tertiary", icon=":material/map:", disabled=workspace.busy):
                workspace.open(store.load(dispatch.run.id))
                go_to("plan")
            if len(names) > 1:
                turn_to, look = lambda id_: setattr(workspace, "operation", id_), {"label_visibility": "collapsed"}
                choose_from(msg("Operation"), list(names), names.__getitem__, operation.id, turn_to, width=200, **look)
    with right, st.container(gap="xsmall", key="tomorrow"):
        next_day.in_one_click(workspace, operation, dispatch, progress)


def _papers(workspace: Workspace, _: Operation, dispatch: DispatchState, __: Progress) -> None:
    heading = lifecycle.heading_of(run := store.load(dispatch.run.id))
    with st.container(horizontal=True, gap="xsmall"):
        paper_buttons.main_ones(workspace, run, heading)
    paper_buttons.render(workspace, run, heading)
