"""Sites that are added in a replan. What is typed counts, whether or not its button has been pressed."""

import datetime
import functools
import itertools
import statistics
from collections.abc import Collection
from typing import Any

import streamlit as st

from ...intake.cells.numbers import CellError
from ...intake.options import ReadOptions
from ...intake.sites.opening_hours import by_the_clock
from ...language import msg
from ...model.cargo import unit_name, units_for
from ...model.errors import InputError
from ...model.fleet import without_number
from ...model.problem import Problem
from ...model.sites import DAY_MIN, LARGEST_NUMBER, Point, Site, minute_of_day
from ...present import text
from ...present.colours import ALERT
from ...present.scene import Mark, site_scene
from ...run_model.run import Run
from ...runs.new_sites import check_positions, fitted, free_id, like_the_others, read_new_sites
from ..maps import show_map
from ..parts import bound, number, number_field, plain, say, uploader
from ..state import NewSite, ReplanForm


def render(form: ReplanForm, run: Run, known: Collection[str]) -> None:
    """`known` are the ids that the operation has ever used."""
    problem = run.problem
    if run.request.travel.matrix is not None:
        st.info(
            say("Your own table of minutes has no times for new sites. Add them to it and to the list, and solve anew.")
        )
        return
    for site in form.new_sites:
        with st.container(horizontal=True, vertical_alignment="center"):
            position, quantity = f"{site.y:g}, {site.x:g}", text.quantity(problem, site.demand)
            st.text(say("{site} at {position}: {quantity}", site=site.label, position=position, quantity=quantity))
            st.button(say("Remove"), key=f"remove-{site.id}", on_click=form.new_sites.remove, args=(site,))
    _fields(problem, form.typing)
    if problem.site_list.placed and st.toggle(say("Click its position on a map")):
        _map(problem, form)
    if st.button(say("Add it and type another")) and take(form, run, known):
        st.rerun()

    def uploaded(_: str, data: bytes) -> None:
        sites = fitted(problem, read_new_sites(problem, data, ReadOptions()), _taken(form, known))
        check_positions(problem, sites)
        form.new_sites += sites

    uploader(msg("Or upload a list of new sites"), "new-sites", uploaded)


def _map(problem: Problem, form: ReplanForm) -> None:
    def place(point: Point) -> None:
        form.typing.east, form.typing.north = round(point[0], 5), round(point[1], 5)

    site_list, typed = problem.site_list, form.typing
    scene = site_scene(site_list.depots, (*site_list.sites, *form.new_sites), site_list.geographic, site_list.unit)
    if typed.east is not None and typed.north is not None and abs(typed.north) < 85:
        scene.marks.insert(0, Mark("suspect", (typed.east, typed.north), ALERT, msg("The new site"), "+"))
    show_map(scene, "new-site-map", 340, False, problem.frame, place)


def _taken(form: ReplanForm, known: Collection[str]) -> set[str]:
    return {*known, *(site.id for site in form.new_sites)}


def take(form: ReplanForm, run: Run, known: Collection[str]) -> bool:
    """Add the site that is being typed. If it cannot be used, set the form's `fault` and return False."""
    form.fault = ""
    if form.typing.is_blank:
        return True
    try:
        site = _site(run.problem, form.typing, free_id(run.problem, _taken(form, known)))
        check_positions(run.problem, [site])
    except (InputError, CellError) as error:
        form.fault = str(error)
        return False
    form.new_sites.append(site)
    form.typing = NewSite()
    return True


def _fields(problem: Problem, typed: NewSite) -> None:
    geographic, cells = problem.site_list.geographic, itertools.cycle(st.columns(4))
    next(cells).text_input(say("New site's name"), **bound(typed, "name"))
    for name, label, most in (
        ("north", msg("Its latitude"), 90) if geographic else ("north", msg("Its y, km"), LARGEST_NUMBER),
        ("east", msg("Its longitude"), 180) if geographic else ("east", msg("Its x, km"), LARGEST_NUMBER),
    ):
        with next(cells):
            number(typed, name, label, least=-most, most=most)
    numbers = {} if problem.items else {"demand": msg("Its demand, {unit}", unit=unit_name(problem.site_list.unit))}
    numbers |= {"people": msg("Its people")} if problem.has_people else {}
    for name, label in numbers.items():
        with next(cells):
            number(typed, name, label)
    for k, item in enumerate(problem.items):
        unset = (
            msg("by its people")
            if item.per_person and problem.has_people
            else msg("none", meaning="no units of an item")
        )
        label, change = msg("Its units of {item}", item=item.name), functools.partial(typed.units.__setitem__, k)
        with next(cells):
            number_field(label, f"new-units-{k}", typed.units.get(k), change, whole=True, placeholder=unset)
    for name, label in (("unload_min", msg("Its unloading, min")), ("priority", msg("Its priority"))):
        with next(cells):
            number(typed, name, label, placeholder=msg("as others", meaning="the same as for the other sites"))
    next(cells).text_input(say("Its contact"), **bound(typed, "contact"))
    hours = (
        ("opens", msg("It opens at"), msg("It opens at minute")),
        ("closes", msg("It closes at"), msg("It closes at minute")),
    )
    for name, on_the_clock, in_minutes in hours if problem.has_hours else ():
        with next(cells):
            if problem.settings.departure:
                st.time_input(plain(on_the_clock), None, **bound(typed, name))
            else:
                number(typed, name, in_minutes)
    if problem.named_kinds:
        kinds = sorted({vehicle.kind or without_number(vehicle.name) for vehicle in problem.vehicles})
        choice = bound(typed, "only_vehicles")
        next(cells).multiselect(say("It takes only"), kinds, placeholder=say("any vehicle"), **choice)


def _site(problem: Problem, typed: NewSite, id_: str) -> Site:
    needs = tuple(
        units_for(item, typed.people or 0.0) if typed.units.get(k) is None else typed.units[k] or 0
        for k, item in enumerate(problem.items)
    )
    demand, name = problem.cargo.weight(needs) if problem.items else typed.demand, " ".join(typed.name.split())
    if typed.north is None or typed.east is None or not demand:
        raise InputError(_lacking(name, None not in (typed.north, typed.east), bool(demand)))
    usual = float(statistics.median_low(site.share_priority for site in problem.sites))
    site = Site(
        id_,
        typed.east,
        typed.north,
        demand,
        typed.unload_min or 0.0,
        name,
        typed.people,
        usual if typed.priority is None else typed.priority,
        needs=needs,
        only_vehicles=tuple(typed.only_vehicles),
        contact=" ".join(typed.contact.split()),
        **_hours(problem, typed),
    )
    return like_the_others(problem, site, unloading_given=typed.unload_min is not None)


def _lacking(name: str, has_position: bool, has_demand: bool) -> str:
    site = msg("The new site “{name}”", name=name) if name else msg("The new site")
    if has_demand:
        return msg("{site} needs a position. Complete it, or empty its fields.", site=site)
    if has_position:
        return msg("{site} needs a demand above 0. Complete it, or empty its fields.", site=site)
    return msg("{site} needs a position and a demand above 0. Complete it, or empty its fields.", site=site)


def _hours(problem: Problem, typed: NewSite) -> dict[str, Any]:
    def minutes(time: datetime.time | float) -> float:
        return minute_of_day(time) if isinstance(time, datetime.time) else time

    given = {
        name: minutes(time)
        for name, time in (("opens_min", typed.opens), ("closes_min", typed.closes))
        if time is not None
    }
    if not given or (departure := problem.settings.departure) is None:
        return given
    return by_the_clock(given.get("opens_min", 0), given.get("closes_min", DAY_MIN), minutes(departure))._asdict()
