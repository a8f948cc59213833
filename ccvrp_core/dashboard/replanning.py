"""Planning the remainder, when things have not gone to plan."""

import datetime
import functools
import math
from collections.abc import Callable

import streamlit as st

from ..model.errors import InputError
from ..model.replan import StopKey, due_by
from ..model.sites import Site
from ..present import text
from ..runs.revising import Situation, replan
from ..runs.run import Run
from .editing import Rows, edit_rows
from .widgets import plain
from .workspace import Workspace

_column = st.column_config


def render(workspace: Workspace, run: Run) -> None:
    problem = run.problem
    when, out, reloading = st.columns([1, 2, 1], vertical_alignment="bottom")
    with when:
        minute = _time(run)
    working = [k for k, vehicle in enumerate(problem.vehicles) if not vehicle.broken]
    broken = out.multiselect(
        "Out of service", working, format_func=lambda k: text.vehicle_label(problem, k + 1), key=f"broken-{run.id}"
    )
    reload_min = problem.settings.reload_min
    why = "Without reloads, vehicles can give only what they carry, which is all promised to their own stops."
    if reload_min is None and reloading.toggle(
        f"Allow reloads of {workspace.form.reload_min or 0:g} min", True, help=why
    ):
        reload_min = workspace.form.reload_min or 0.0

    delivered = _confirm_deliveries(run, minute)
    try:
        new_sites = _new_sites(run)
    except InputError as error:
        st.error(plain(str(error)))
        return
    closures = (
        workspace.travel.closures
        if problem.travel.roads and workspace.travel.road_file
        else run.request.travel.closures
    )
    if problem.travel.roads:
        st.caption(f"{text.count(len(closures), 'closure')} will be avoided. Close more by clicking the map above.")
    work = functools.partial(replan, run=run, now=Situation(minute, delivered, broken, new_sites, closures, reload_min))
    st.button(
        "Solve the remainder", type="primary", on_click=workspace.start_run, args=(work, workspace.request_if_sound())
    )
    st.caption("The present run stays among the saved runs.")


def _time(run: Run) -> float:
    departure, earliest = run.problem.settings.departure, math.ceil(run.as_of_min)
    if departure is None:
        return float(st.number_input("Now: minutes since departure", earliest, 10**6, step=15, key=f"now-{run.id}"))
    began = datetime.datetime.combine(datetime.date(2000, 1, 1), departure) + datetime.timedelta(minutes=earliest)
    now = st.time_input("The time now", began.time(), step=300, key=f"now-{run.id}")
    return earliest + (60 * (now.hour - began.hour) + now.minute - began.minute) % 1440


def _remembered(name: str, version: object, first: Rows) -> tuple[Rows, Callable[[Rows], None]]:
    """A table's rows and their setter. They start afresh when the version changes."""
    if st.session_state.get(name, (None,))[0] != version:
        st.session_state[name] = version, first
    return st.session_state[name][1], lambda rows: st.session_state.update({name: (version, rows)})


def _confirm_deliveries(run: Run, minute: float) -> set[StopKey]:
    problem, due = run.problem, due_by(run.plan, minute)
    stops = {
        (route.number - 1, k): stop
        for route in run.plan.routes
        for k, stop in enumerate(route.stops)
        if k >= route.delivered_count
    }
    expected = [
        {"done": key in due, "vehicle": key[0] + 1, "stop": key[1] + 1, "site": problem.place(stop.site).label}
        | {"planned": text.moment(problem, stop.arrival_min)}
        for key, stop in stops.items()
    ]
    rows, change = _remembered("deliveries", (run.id, run.plan.itinerary, minute), expected)
    delivered = {key for key, row in zip(stops, rows, strict=True) if row["done"]}
    tally = f"{len(delivered):,} of {text.count(len(stops), 'stop')} delivered"
    st.markdown(f"**{tally}.** They are ticked by the plan: correct any that differ.")
    columns = {
        "done": _column.CheckboxColumn("Delivered"),
        "vehicle": _column.NumberColumn("Vehicle"),
        "stop": _column.NumberColumn("Stop"),
        "site": _column.TextColumn("Site"),
        "planned": _column.TextColumn("Planned arrival"),
    }
    edit_rows("delivered", rows, columns, change, fixed=list(columns)[1:])
    return delivered


def _new_sites(run: Run) -> list[Site]:
    problem, geographic = run.problem, run.problem.site_list.geographic
    sites: list[Site] = st.session_state.setdefault(f"new-sites-{run.id}", [])
    with st.expander(f"Add sites ({len(sites)} added)" if sites else "Add sites", expanded=bool(sites)):
        with st.form(f"new-site-{run.id}", clear_on_submit=True, border=False):
            cells = st.columns(5)
            name = cells[0].text_input("New site's name")
            north = cells[1].number_input("Its latitude" if geographic else "Its y, km", value=None, format="%.10g")
            east = cells[2].number_input("Its longitude" if geographic else "Its x, km", value=None, format="%.10g")
            demand = cells[3].number_input(
                f"Its demand, {plain(problem.site_list.unit)}", 0.0, value=None, format="%.10g"
            )
            unload = cells[4].number_input("Its unloading, min", 0.0, value=10.0, format="%.10g")
            submitted = st.form_submit_button("Add this site")
        if submitted:
            if north is None or east is None or not demand:
                raise InputError("A new site needs a position and a demand above 0.")
            taken = {*problem.index, *(site.id for site in sites)}
            id_ = next(id_ for k in range(1, len(taken) + 2) if (id_ := f"new-{k}") not in taken)
            sites.append(
                Site(id_, east, north, demand, unload, " ".join(name.split()), priority=_usual_priority(run, demand))
            )
            st.rerun()
        for site in sites:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(f"{site.label} at {site.y:g}, {site.x:g}: {text.quantity(problem, site.demand)}")
                st.button("Remove", key=f"remove-{site.id}", on_click=sites.remove, args=(site,))
    return list(sites)


def _usual_priority(run: Run, demand: float) -> float:
    """That of the known site nearest in demand, which also fits a list that is weighted by people."""
    return min(run.problem.sites, key=lambda site: abs(site.demand - demand)).priority
