"""The front, and the chosen plan's map and tables."""

import streamlit as st

from ..model.plan import Plan
from ..model.problem import Problem
from ..model.shortage import remedies
from ..present import tables, text
from ..present.frame import Frame
from ..present.scene import plan_scene
from ..runs.run import Run
from . import charts, downloads
from .leaflet import show_map
from .widgets import bound, figures, kept, plain, side_by_side, table
from .workspace import Workspace

HEIGHT = 470


def render(workspace: Workspace, run: Run, stale: bool) -> None:
    problem, plan = run.problem, run.plan
    with st.container():
        if stale:
            st.warning("These results are stale: the inputs have changed since. Solve again to update them.")
        if alerts := text.alerts(problem, plan):
            st.error(plain("\n".join([*alerts[:6], *remedies(problem, plan)])))
        figures(text.headline(problem, plan))

    left, right = side_by_side("plan", 2, 3)
    with left:
        _chooser(run)
    with right:
        numbers = [None, *(route.number for route in plan.routes)]
        st.selectbox(
            "Routes on the map",
            numbers,
            format_func=lambda number: text.vehicle_label(problem, number) if number else "All vehicles",
            placeholder="All vehicles",
            **bound(workspace, "vehicle_shown"),
        )
        route_map(problem, plan, workspace.vehicle_shown, "plan-map")
    st.markdown(plain("\n".join(text.trade_offs(problem, run.front, plan))))
    table(tables.vehicle_table(problem, plan), "Vehicles")
    with st.container():
        if workspace.vehicle_shown:
            st.subheader(f"Stops of vehicle {workspace.vehicle_shown}")
            table(tables.stop_table(problem, plan.routes[workspace.vehicle_shown - 1]), "Stops")
        if plan.partial:
            st.subheader("Not served")
            table(tables.unserved_table(problem, plan), "Not served")
        st.caption(plain(f"Travel times: {problem.travel.method}. Found by: {run.front.method}."))
    st.header("4. Export")
    downloads.render(run)


def route_map(problem: Problem, plan: Plan, vehicle: int | None, key: str) -> None:
    scene = plan_scene(problem, plan, vehicle)
    everything = Frame.around([place.point for place in (*problem.site_list.depots, *problem.sites)], scene.geographic)
    show_map(scene, key, HEIGHT, None if vehicle else everything)


def _chooser(run: Run) -> None:
    front, key = run.front, f"front-{run.id}"

    def choose(index: int) -> None:
        run.chosen = index

    def clicked() -> None:
        for point in st.session_state[key].selection.points:
            if point["curve_number"] == 0:
                choose(point["point_index"])

    def describe(index: int) -> str:
        plan, roles = front.plans[index], "".join(f" · {role}" for role in text.roles(front, index))
        return f"{index + 1}{roles} · wait {text.minutes(plan.total_wait_min)} · cost {text.number(plan.overtime_cost)}"

    label = "Plan (or click a point)"
    st.selectbox(label, range(len(front.plans)), format_func=describe, **kept(f"plan-{run.id}", run.chosen, choose))
    figure = charts.front_figure(run.problem, front, run.plan, HEIGHT)
    charts.show_figure(figure, key, on_select=clicked, selection_mode="points")
