"""Step 3: the front, and the chosen plan's map and tables."""

import functools

import streamlit as st

from ....model.shortage import remedies
from ....present import cargo, directions, summary, tables, text
from ....present.scene import plan_frame, plan_scene, share_scene
from ....present.unserved import unserved_table
from ....runs import store
from ....runs.run import Run
from ...maps import marking, show_map
from ...parts import bound, charts, figures, kept, plain, side_by_side, table
from ...state import Workspace
from ..road import papers, replanning
from . import by_hand, shortage_panel, time_charts

HEIGHT = 470


def render(workspace: Workspace, run: Run) -> None:
    problem, plan = run.problem, run.plan
    with st.container():
        _alerts(workspace, run)
    with st.container():
        shortage_panel.render(workspace, run)
    with st.container(key="final"):
        if plan.partial:
            figures(summary.shortfall(plan))
        figures(summary.headline(problem, plan))
    left, right = side_by_side("plan", 2, 3)
    with left:
        _chooser(workspace, run)
    with right:
        _map(workspace, run)
    st.markdown(plain("\n".join(summary.trade_offs(problem, run.front, plan))))

    details = {"Vehicles": _vehicles} | ({"Cargo and stock": _cargo} if problem.counts_goods else {})
    details |= {"Timeline": time_charts.render, "Change by hand": by_hand.render, "Replan": replanning.render}
    for tab, show in zip(st.tabs(list(details), key="details", on_change="rerun"), details.values(), strict=True):
        if tab.open:
            with tab:
                show(workspace, run)
    st.header("4. Export")
    papers.render(run)
    st.caption(plain(f"Travel times: {problem.travel.method}. Found by: {run.front.method}."))


def _alerts(workspace: Workspace, run: Run) -> None:
    problem, plan = run.problem, run.plan
    if alerts := summary.alerts(problem, plan):
        st.error(plain("\n".join([*alerts, *remedies(problem, plan)])))
    warnings = directions.all_warnings(problem, plan)
    if workspace.unsaved:
        warnings.append(f"This run is not saved. {workspace.unsaved} Or keep it with “Run file” below.")
    if not run.finished:
        warnings.append("This run was cut short; these are the best plans that it had found.")
    if warnings:
        st.warning(plain("\n".join(warnings)))
    if run.notes:
        st.info(plain("\n".join(run.notes)))


def _chooser(workspace: Workspace, run: Run) -> None:
    front, key = run.front, f"front-{run.id}"

    def choose(index: int) -> None:
        run.chosen = index
        workspace.replan.corrections.clear()
        workspace.save(store.save_choice)

    def clicked() -> None:
        for point in st.session_state[key].selection.points:
            if point["curve_number"] == 0 and run.edits:
                st.toast("Undo your changes by hand before you choose another plan.")
            elif point["curve_number"] == 0:
                choose(point["point_index"])

    label = "Plan, changed by hand" if run.edits else "Plan (or click a point)"
    choice = kept(f"plan-{run.id}", run.chosen, choose)
    describe = functools.partial(summary.plan_option, run.problem, front)
    st.selectbox(label, range(len(front.plans)), format_func=describe, disabled=bool(run.edits), **choice)
    figure = charts.front_figure(run.problem, front, run.plan, HEIGHT)
    charts.show_figure(figure, key, on_select=clicked, selection_mode="points")


def _map(workspace: Workspace, run: Run) -> None:
    problem, plan, roads = run.problem, run.plan, run.problem.travel.roads
    closable = roads is not None and workspace.travel.road_file is not None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Routes on the map",
            range(1, len(problem.vehicles) + 1),
            None,
            functools.partial(text.vehicle_label, problem),
            placeholder="All vehicles",
            **bound(workspace, "vehicle_shown"),
        )
        if plan.days > 1:
            choice = kept("day-shown", workspace.day_on_show, lambda day: setattr(workspace, "day_shown", day))
            st.selectbox("Day", range(1, plan.days + 1), format_func="Day {}".format, width=110, **choice)
        if by_share := plan.partial and problem.site_list.placed and not workspace.vehicle_shown:
            by_share = st.toggle("Colour by share", **bound(workspace, "colour_by_share"))
        is_marking = closable and marking.switch(workspace, "plan")
    if not problem.site_list.placed:
        st.info("The list has no positions, so there is no map.")
        return
    day, clicks = workspace.day_on_show, marking.tools(workspace, roads) if roads and is_marking else {}
    scene = share_scene(problem, plan, day) if by_share else plan_scene(problem, plan, workspace.vehicle_shown, day)
    if closable:
        scene = marking.marked(scene, workspace, "plan")
    frame = None if workspace.vehicle_shown else plan_frame(problem)
    show_map(scene, f"plan-map-{run.id}", HEIGHT, workspace.online_map, frame, **clicks)


def _vehicles(workspace: Workspace, run: Run) -> None:
    problem, plan = run.problem, run.plan
    table(tables.vehicle_table(problem, plan), "Vehicles")
    if workspace.vehicle_shown:
        route = next(r for r in plan.routes if (r.number, r.day) == (workspace.vehicle_shown, workspace.day_on_show))
        st.subheader(f"Stops of {problem.shift_label(problem.shift_index(route)).lower()}")
        table(tables.stop_table(problem, route), "Stops")
    else:
        st.caption("Choose a vehicle above the map to list its stops and arrival times.")
    if plan.partial:
        st.subheader("Not served")
        table(unserved_table(problem, plan), "Not served")


def _cargo(workspace: Workspace, run: Run) -> None:
    problem, plan = run.problem, run.plan
    found = cargo.cargo_tables(problem, plan)
    if problem.items:
        routes = [route for route in plan.routes if workspace.vehicle_shown in (None, route.number)]
        found["Trips"] = cargo.trip_table(problem, routes)
    for title, data in found.items():
        st.subheader(title)
        table(data, title)
