"""A running job's progress and Stop, and afterwards its error, shown by the button that started it."""

from collections.abc import Callable

import streamlit as st

from ..language import msg
from ..runs.jobs import Job
from .parts import plain, say
from .state import Workspace

POLL_SECONDS = 0.6


def render(workspace: Workspace, place: str, preview: Callable[[Job], None] | None = None) -> None:
    if workspace.job and workspace.busy and workspace.job_place == place:
        with st.container(key="working"):
            st.fragment(_poll, run_every=POLL_SECONDS)(workspace.job, preview)


def error(workspace: Workspace, place: str) -> None:
    if workspace.job_error and workspace.job_place == place:
        st.error(plain(workspace.job_error))
    elif workspace.job_was_stopped and workspace.job_place == place:
        st.info(say("Stopped before there was a result. Nothing has changed."))


def elsewhere(workspace: Workspace, *places: str) -> None:
    """Show the progress of a job that was started at none of the `places` which this page has."""
    if workspace.job_place not in places:
        render(workspace, workspace.job_place)


def _poll(job: Job, preview: Callable[[Job], None] | None) -> None:
    if job.finished.wait(0.3 if job.stop.is_set() else 0):
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        waiting = msg("Waiting for the processor: number {place} in line", place=job.ahead) if job.ahead else ""
        st.progress(min(1.0, job.share), plain(msg("Stopping") if job.stop.is_set() else waiting or job.stage) + "…")
        st.button(
            say("Stop", meaning="button: end the search"),
            width=110,
            on_click=job.cancel,
            help=say("Ends the search and keeps the best so far."),
        )
    if preview:
        preview(job)
