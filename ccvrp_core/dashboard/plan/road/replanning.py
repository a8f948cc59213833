"""Planning the remainder, when things have not gone to plan."""

import datetime
import math
import statistics
from dataclasses import replace
from typing import Any

import streamlit as st

from ....intake.sites.hours import by_the_clock
from ....model.cargo import Units, units_for, weight_kg
from ....model.errors import InputError
from ....model.fleet import without_number
from ....model.problem import Problem
from ....model.sites import DAY_MIN, Site
from ....model.situation import Situation, StopKey, due_by
from ....present import text
from ....runs.new_sites import like_the_others
from ....runs.revising import replan
from ....runs.run import Run
from ...parts import Rows, bound, edit_rows, plain
from ...state import ReplanForm, Workspace


def render(workspace: Workspace, run: Run) -> None:
    problem, form = run.problem, workspace.replan
    when, out, reloading = st.columns([1, 2, 1], vertical_alignment="bottom")
    with when:
        minute = _time(form, run)
    last_day = problem.shifts[-len(problem.vehicles) :]
    working = [k for k, vehicle in enumerate(last_day) if not vehicle.broken]
    out.multiselect(
        "Out of service",
        working,
        format_func=lambda k: text.vehicle_label(problem, k + 1),
        placeholder="No vehicle",
        **bound(form, "broken"),
    )
    reload_min, usual = problem.settings.reload_min, workspace.form.reload_min or 0.0
    why = "Without reloads, vehicles can give only what they carry, which is all promised to their own stops."
    if reload_min is None and reloading.toggle(f"Allow reloads of {usual:g} min", help=why, **bound(form, "reloads")):
        reload_min = usual
    if minute is None:
        st.error(f"This plan begins at {text.moment(problem, run.as_of_min)}. Give that time or a later one.")
        return

    delivered = _confirm_deliveries(form, run, minute)
    with st.expander("Add sites", expanded=bool(form.new_sites)):
        _new_sites(form, run)
    closures, basis = run.request.travel.closures, workspace.basis
    if problem.travel.roads and workspace.travel.road_file:
        closures = workspace.travel.closures
        basis = basis and replace(basis, travel=replace(basis.travel, closures=closures))
        st.caption(f"{text.count(len(closures), 'closure')} will be avoided. Close more by clicking the map above.")
    # Not a callback: that would hold the values from before an edit that comes with the click.
    if st.button("Solve the remainder", type="primary", help="The present run stays among the saved runs."):
        now = Situation(minute, delivered, list(form.broken), list(form.new_sites), closures, reload_min)
        workspace.start_run(lambda job: replan(job, run, now), basis)
        st.rerun()


def _time(form: ReplanForm, run: Run) -> float | None:
    """A clock time before the plan's beginning means the next day only if the plan may still be under way then."""
    departure, earliest = run.problem.settings.departure, math.ceil(run.as_of_min)
    if run.problem.days > 1:
        return _day_and_time(form, run)
    if departure is None:
        st.number_input("Now: minutes since departure", earliest, 10**6, step=15, **bound(form, "minute"))
        return float(form.minute)
    began = 60 * departure.hour + departure.minute + earliest
    form.clock = form.clock or datetime.time(*divmod(began % 1440, 60))
    st.time_input("The time now", step=300, **bound(form, "clock"))
    later = 60 * form.clock.hour + form.clock.minute - began % 1440
    minute = earliest + later % 1440
    return None if later < 0 and minute > max(route.end_min for route in run.plan.routes) + 240 else float(minute)


def _day_and_time(form: ReplanForm, run: Run) -> float | None:
    departure = run.problem.settings.departure
    midnight = -(60 * departure.hour + departure.minute) if departure else 0
    first_day, first_minute = divmod(math.ceil(run.as_of_min) - midnight, DAY_MIN)
    if form.day is None:
        form.day, form.minute = first_day + 1, first_minute
        form.clock = datetime.time(*divmod(first_minute, 60))
    st.selectbox(
        "Today is", range(first_day + 1, run.problem.days + 2), format_func="Day {}".format, **bound(form, "day")
    )
    if departure:
        clock = st.time_input("The time now", step=300, **bound(form, "clock"))
        form.minute = 60 * clock.hour + clock.minute
    else:
        st.number_input("Now: minutes since today's departure", 0, DAY_MIN - 1, step=15, **bound(form, "minute"))
    minute = midnight + (form.day - 1) * DAY_MIN + form.minute
    return float(minute) if minute >= run.as_of_min else None


def _confirm_deliveries(form: ReplanForm, run: Run, minute: float) -> set[StopKey]:
    problem, due = run.problem, due_by(run.plan, minute)
    stops = {
        (shift, k): stop
        for shift, route in enumerate(run.plan.routes)
        for k, stop in enumerate(route.stops)
        if k >= route.delivered_count and (route.day - 1) * DAY_MIN <= minute
    }
    delivered = {key for key in stops if form.corrections.get(key, key in due)}

    def ticked(rows: Rows) -> None:
        ticks = zip(stops, (row["done"] for row in rows), strict=True)
        form.corrections |= {key: done for key, done in ticks if done != (key in delivered)}

    tally = f"{len(delivered):,} of {text.count(len(stops), 'stop')} delivered"
    st.markdown(f"**{tally}.** They are ticked by the plan: correct any that differ.")
    rows = [
        {
            "done": key in delivered,
            "stop": f"{problem.shift_label(key[0])}, stop {key[1] + 1}",
            "site": problem.place(stop.site).label,
            "planned": text.moment(problem, stop.start_min),
        }
        for key, stop in stops.items()
    ]
    words = {"stop": "Stop", "site": "Site", "planned": "Planned time"}
    columns = {name: st.column_config.TextColumn(label) for name, label in words.items()}
    edit_rows("delivered", rows, {"done": st.column_config.CheckboxColumn("Delivered"), **columns}, ticked, list(words))
    return delivered


def _new_sites(form: ReplanForm, run: Run) -> None:
    problem, geographic = run.problem, run.problem.site_list.geographic
    if run.request.travel.matrix is not None:
        st.info("Your own table of minutes has no times for new sites. Add them to it and to the list, and solve anew.")
        return
    with st.form(f"new-site-{run.id}", clear_on_submit=True, border=False):
        ranked = any(site.share_priority != 1 for site in problem.sites)
        cells = st.columns(5 + ranked + problem.has_people)
        name = cells[0].text_input("New site's name")
        north = cells[1].number_input("Its latitude" if geographic else "Its y, km", value=None, format="%.10g")
        east = cells[2].number_input("Its longitude" if geographic else "Its x, km", value=None, format="%.10g")
        label, by_items = f"Its demand, {plain(problem.site_list.unit)}", "by its items" if problem.items else None
        demand = cells[3].number_input(
            label, 0.0, value=None, format="%.10g", placeholder=by_items, disabled=bool(by_items)
        )
        unload = cells[4].number_input("Its unloading, min", 0.0, value=None, format="%.10g", placeholder="as others")
        usual = float(statistics.median_low(site.share_priority for site in problem.sites))
        priority = cells[5].number_input("Its priority", 0.0, value=usual, format="%.10g") if ranked else 1.0
        people = cells[-1].number_input("Its people", 0.0, value=None, format="%.10g") if problem.has_people else None
        needs, limits = _needs(problem, people), _limits(problem)
        demand = weight_kg(problem.items, needs) if problem.items else demand
        submitted = st.form_submit_button("Add this site")
    try:
        if submitted:
            if north is None or east is None or not demand:
                raise InputError("A new site needs a position and a demand above 0.")
            taken = {*problem.index, *(site.id for site in form.new_sites)}
            id_ = next(id_ for k in range(1, len(taken) + 2) if (id_ := f"new-{k}") not in taken)
            site = Site(
                id_, east, north, demand, unload or 0.0, " ".join(name.split()), people, priority, needs=needs, **limits
            )
            form.new_sites.append(like_the_others(problem, site, unloading_given=unload is not None))
    except InputError as error:
        st.error(plain(str(error)))
    for site in form.new_sites:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(f"{site.label} at {site.y:g}, {site.x:g}: {text.quantity(problem, site.demand)}")
            st.button("Remove", key=f"remove-{site.id}", on_click=form.new_sites.remove, args=(site,))


def _needs(problem: Problem, people: float | None) -> Units:
    needs, cells = [], st.columns(4) if problem.items else []
    for k, item in enumerate(problem.items):
        unset = "by its people" if item.per_person and problem.has_people else "none"
        typed = cells[k % 4].number_input(f"Its units of {plain(item.name)}", 0, value=None, placeholder=unset)
        needs.append(units_for(item, people or 0.0) if typed is None else typed)
    return tuple(needs)


def _limits(problem: Problem) -> dict[str, Any]:
    """A new site's hours and access, where other sites have such."""
    limits: dict[str, Any] = {}
    departure, cells = problem.settings.departure, st.columns(4) if problem.has_hours or problem.named_kinds else []
    if problem.has_hours and departure:
        times = [cells[k].time_input(label, None) for k, label in enumerate(("It opens at", "It closes at"))]
        opens, closes = (None if time is None else 60 * time.hour + time.minute for time in times)
        if (opens, closes) != (None, None):
            leaves = 60 * departure.hour + departure.minute
            limits = by_the_clock(opens or 0, DAY_MIN if closes is None else closes, leaves)._asdict()
    elif problem.has_hours:
        for k, (name, label) in enumerate((("opens_min", "It opens at minute"), ("closes_min", "It closes at minute"))):
            if (minute := cells[k].number_input(label, 0.0, value=None, format="%.10g")) is not None:
                limits[name] = minute
    if problem.named_kinds:
        kinds = sorted({vehicle.kind or without_number(vehicle.name) for vehicle in problem.vehicles})
        limits["only_vehicles"] = tuple(cells[2].multiselect("It takes only", kinds, placeholder="any vehicle"))
    return limits
