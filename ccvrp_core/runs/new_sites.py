"""Sites that are added to a plan on the road, typed or from a file."""

import itertools
import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from ..intake.findings import Severity, errors_among
from ..intake.formats import File
from ..intake.options import ReadOptions
from ..intake.sites import Reading, read_sites
from ..intake.sites.locating.suspects import check_globe
from ..language import joined, msg
from ..model.cargo import ItemTable, unit_name
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.remarks import Remark
from ..model.sites import Site


def read_new_sites(problem: Problem, file: File, options: ReadOptions) -> Reading:
    """Read with the plan's depot, items and clock. A file with no demands gets the plan's demand for each person."""
    depot, geographic = problem.site_list.depots[0], problem.site_list.geographic
    options = replace(
        options,
        depot=f"{depot.y:.7f},{depot.x:.7f}" if geographic else f"{depot.x:f},{depot.y:f}",
        items=ItemTable(problem.items) if problem.items else None,
        departure=problem.settings.departure,
        weight_by_people=False,
    )
    reading = read_sites(file, options)
    rates = {float(f"{site.demand / site.people:.9g}") for site in problem.sites if site.people}
    is_unsaid = not (problem.items or options.demand or options.demand_per_person or "demand" in reading.columns)
    if is_unsaid and len(rates) == 1 and "people" in reading.columns:
        reading = read_sites(file, replace(options, demand_per_person=rates.pop()))
    return replace(reading, findings=tuple(f for f in reading.findings if f.severity != Severity.NOTICE))


def fitted(problem: Problem, reading: Reading, taken: Collection[str] = ()) -> list[Site]:
    """The sites of a reading with no errors, as sites of the plan. `taken` are the ids of other new sites."""
    site_list, unit = reading.site_list(), problem.site_list.unit
    if site_list.geographic != problem.site_list.geographic:
        if problem.site_list.geographic:
            raise InputError(msg("The plan's sites have latitude and longitude. Give the same for the new ones."))
        raise InputError(msg("The plan's sites have x and y. Give the same for the new ones."))
    if "units" not in (site_list.unit, unit) and site_list.unit.casefold() != unit.casefold():
        message = msg(
            "The new sites' demands are in {new_unit}, but the plan's are in {unit}. Convert them.",
            new_unit=unit_name(site_list.unit),
            unit=unit_name(unit),
        )
        raise InputError(message)
    sites: list[Site] = []
    for site in (site for site in site_list.sites if site.demand):
        if "id" not in reading.columns:
            site = replace(site, id=free_id(problem, [*taken, *(earlier.id for earlier in sites)]))
        elif site.id in problem.index or site.id in taken:
            message = msg("The plan has a site with the id {id} already. Give the new site its own id.", id=site.id)
            raise InputError(message)
        sites.append(like_the_others(problem, site, "unload_min" in reading.columns or site.unload_min > 0))
    return sites


def free_id(problem: Problem, taken: Collection[str]) -> str:
    return next(id_ for k in itertools.count(1) if (id_ := f"new-{k}") not in taken and id_ not in problem.index)


def like_the_others(problem: Problem, site: Site, unloading_given: bool) -> Site:
    """A new site whose people count if the others' do, and that unloads like the one nearest to it in demand."""
    if not unloading_given:
        alike = min(problem.sites, key=lambda other: abs(math.log(other.demand / site.demand)))
        site = replace(site, unload_min=alike.unload_min * site.demand / alike.demand)
    if not problem.counts_people:
        return site
    if not site.people:
        message = msg("This plan counts the wait of each person. Give the people of new site {site}.", site=site.label)
        raise InputError(message)
    return replace(site, priority=site.priority * site.people, own_priority=site.priority)


def check_positions(problem: Problem, sites: Sequence[Site]) -> list[Remark]:
    """Warnings about the new sites' positions. One that is surely wrong is refused."""
    if not sites or not problem.site_list.geographic:
        return []
    for site in sites:
        if abs(site.x) > 180:
            raise InputError(
                msg("New site {site} has longitude {longitude:g}. Give -180 to 180.", site=site.label, longitude=site.x)
            )
    places = [*problem.places, *sites]
    findings = check_globe(dict(enumerate(places)), "", set(range(len(problem.places))))
    if errors := errors_among(findings):
        lines = (msg("New site: {sentence} Check its position, latitude first.", sentence=e.fact) for e in errors)
        raise InputError(joined("\n", lines))
    return [Remark(finding.message, places[finding.row].id, True) for finding in findings if finding.row is not None]
