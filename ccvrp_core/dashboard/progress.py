"""A running job: its progress, the front as it grows, and Stop."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ..present import summary, text
from ..present.scene import plan_frame, plan_scene, share_scene
from ..runs.jobs import Job
from .maps import show_map
from .parts import charts, figures, plain, side_by_side
from .state import Workspace

POLL_SECONDS = 0.6
HEIGHT = 470


def outcome(workspace: Workspace, page: str, busy: bool) -> DeltaGenerator:
    """Show the workspace's job, and return the place for its results.

    `busy` is as the page found it at its top, so that a job which ends meanwhile still gets its rerun.
    """
    job, place = workspace.job, st.container(key="outcome")
    with place.container(key="working" if busy else "idle"):
        if job and busy:
            _bring_into_view(job)
            st.fragment(_poll, run_every=POLL_SECONDS)(job, workspace.online_map)
        elif job and job.error and workspace.job_page == page:
            st.error(plain(job.error))
    return place.container()


def _bring_into_view(job: Job) -> None:
    """Once for each job: on a laptop's screen its progress would otherwise begin below the edge."""
    script = f"""<script>if (window.shownJob !== "{job.id}") {{
        window.shownJob = "{job.id}";
        setTimeout(() => document.querySelector(".st-key-outcome")?.scrollIntoView({{behavior: "smooth"}}), 150);
    }}</script>"""
    st.html(script, unsafe_allow_javascript=True)


def _poll(job: Job, online_map: bool) -> None:
    if job.finished.wait(0.3 if job.stop.is_set() else 0):
        st.rerun()
    bar, button = st.columns([5, 1], vertical_alignment="bottom")
    waiting = f"Waiting for the processor: number {job.ahead} in line" if job.ahead else ""
    bar.progress(min(1.0, job.share), plain("Stopping" if job.stop.is_set() else waiting or job.stage) + "…")
    button.button("Stop", width="stretch", on_click=job.cancel, help="Ends the search and keeps the best so far.")
    if best := job.best:
        problem, front = best
        plan = front.plans[front.recommended]
        st.caption(f"Best so far: {text.count(len(front.plans), 'plan')}{', all partial' if plan.partial else ''}.")
        if plan.partial:
            figures(summary.shortfall(plan))
        figures(summary.headline(problem, plan))
        left, right = side_by_side("live", 2, 3)
        with left:
            charts.show_figure(charts.front_figure(problem, front, plan, HEIGHT), "live-front")
        if not problem.site_list.placed:
            return
        with right:
            scene = share_scene(problem, plan, 1) if plan.partial else plan_scene(problem, plan)
            show_map(scene, "live-map", HEIGHT, online_map, plan_frame(problem))
