"""Overruling the search: moving stops, and locking routes while the rest is solved again."""

import functools

import streamlit as st

from ....model.edit import move_stop, without
from ....model.plan import Visit
from ....present import summary, text
from ....runs.revising import solve_the_rest
from ....runs.run import Run
from ...parts import plain
from ...state import Workspace


def render(workspace: Workspace, run: Run) -> None:
    problem = run.problem
    working = [k for k, vehicle in enumerate(problem.shifts) if not vehicle.broken]
    if busy := [k for k in working if run.plan.routes[k].visits]:
        _move(workspace, run, busy, working)
    with st.container():
        if run.edits:
            st.markdown(plain(_difference(run)))
    choice, button = st.columns([3, 1], vertical_alignment="bottom")
    locked = choice.multiselect(
        "Lock these vehicles' routes",
        working,
        [k for k in problem.locked if k in working],
        lambda k: text.route_label(problem, run.plan.routes[k]),
        key=f"locks-{run.id}",
    )
    work = functools.partial(solve_the_rest, run=run, locked=locked)
    button.button(
        "Solve the rest",
        disabled=not locked,
        width="stretch",
        on_click=workspace.start_run,
        args=(work, workspace.basis),
    )


def _move(workspace: Workspace, run: Run, busy: list[int], working: list[int]) -> None:
    problem, plan, version = run.problem, run.plan, f"{run.id}-{run.chosen}-{len(run.edits)}"

    def vehicle(k: int) -> str:
        return text.route_label(problem, plan.routes[k])

    def stop(k: int, position: int, visit: Visit) -> str:
        return f"{plan.routes[k].delivered_count + position + 1}. {problem.place(visit.site).label}"

    columns = st.columns(4)
    source = columns[0].selectbox("From vehicle", busy, format_func=vehicle, key=f"from-{run.id}")
    visits = plan.routes[source].visits
    position = columns[1].selectbox(
        "Move stop",
        range(len(visits)),
        format_func=lambda at: f"{stop(source, at, visits[at])}, {text.quantity(problem, visits[at].quantity)}",
        key=f"stop-{version}-{source}",
    )
    target = columns[2].selectbox("To vehicle", working, format_func=vehicle, key=f"to-{run.id}")
    others = without(problem, source, visits, position) if target == source else plan.routes[target].visits
    new_position = columns[3].selectbox(
        "Place",
        range(len(others) + 1),
        len(others),
        lambda at: f"After {problem.place(others[at - 1].site).label} (as stop {at + 1})" if at else "First",
        key=f"place-{version}-{source}-{position}-{target}",
    )

    def move() -> None:
        reload_first = bool(st.session_state.get("reload-first")) and problem.settings.reload_min is not None
        workspace.replan.corrections.clear()
        run.edits.append(move_stop(problem, plan, source, position, target, new_position, reload_first))
        workspace.save()

    def undo() -> None:
        del run.edits[-1:]
        workspace.replan.corrections.clear()
        workspace.save()

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Move", type="primary", on_click=move)
        st.button("Undo", disabled=not run.edits, on_click=undo)
        if problem.settings.reload_min is not None:
            st.checkbox("Reload just before it", key="reload-first")


def _difference(run: Run) -> str:
    """Repeated here because the figures above the chart are out of sight."""
    plan, original = run.plan, run.front.plans[run.chosen]
    wait = summary.wait(run.problem, plan.routes) - summary.wait(run.problem, original.routes)
    cost, name = plan.overtime_cost - original.overtime_cost, summary.wait_name(run.problem).lower()
    change = f"{name} {wait:+,.1f} min, overtime cost {cost:+,.1f}" if wait < float("inf") else "a leg has no road"
    lines = text.first_few(plan.breaches) or ["Every limit is kept."]
    return "\n".join([f"{text.count(len(run.edits), 'change')} to plan {run.chosen + 1}: {change}.", *lines])
