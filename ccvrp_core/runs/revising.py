"""New runs from an earlier one, which is kept: round locked routes, or from some minute on."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from ..intake.findings import errors_among
from ..intake.sites.suspects import check_globe
from ..model.budget import Algorithm
from ..model.edit import with_locks
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.replan import StopKey, remainder
from ..model.sites import Site
from ..model.travel import Closure
from ..present import text
from .jobs import Job
from .run import Run
from .solving import first_name, keep, prepare, solve_problem


@dataclass(frozen=True)
class Situation:
    """How things stand at `minute`. `closures` are all that now hold; `broken` are indices into the fleet."""

    minute: float
    delivered: Collection[StopKey]
    broken: Collection[int] = ()
    new_sites: Sequence[Site] = ()
    closures: tuple[Closure, ...] = ()
    reload_min: float | None = None


def solve_the_rest(job: Job, run: Run, locked: Sequence[int]) -> Run:
    problem = with_locks(run.problem, run.plan, locked)
    numbers = sorted({run.plan.routes[k].number for k in locked})
    name = f"{first_name(run)}: {', '.join(f'V{number}' for number in numbers)} locked"
    request = replace(run.request, algorithm=Algorithm.DEFAULT)
    return solve_problem(job, name, request, problem, start=run.plan.itinerary, as_of_min=run.as_of_min)


def replan(job: Job, run: Run, now: Situation) -> Run:
    old, plan = run.problem, run.plan
    if now.minute < run.as_of_min:
        raise InputError(f"This plan was made at {text.moment(old, run.as_of_min)}. Give that time or a later one.")
    if any(route.end_min == float("inf") for route in plan.routes):
        raise InputError("This plan has a leg with no road. Undo that change before you replan.")
    request = replace(
        run.request,
        site_list=replace(old.site_list, sites=(*old.site_list.sites, *now.new_sites)),
        settings=replace(old.settings, reload_min=now.reload_min),
        travel=replace(run.request.travel, closures=now.closures),
        algorithm=Algorithm.DEFAULT,
    )
    notes = _check_new_sites(run, now.new_sites)
    if now.new_sites or request.travel != run.request.travel:
        new, _ = prepare(job, request)
    else:
        new = replace(old, settings=request.settings)
    problem, start = remainder(old, plan, new, now.minute, now.delivered, now.broken)
    when = text.moment(old, now.minute)
    if now.reload_min is None and any(visit.reload_first for visits in start for visit in visits):
        start = ()
    result = solve_problem(
        job, f"{first_name(run)}: replanned at {when}", request, problem, start=start, as_of_min=now.minute
    )

    # Where one of the new plans is as good as the old on both counts, that is the least surprising choice.
    plans, leeway = result.front.plans, 1 + 1e-9
    no_worse = [
        k
        for k, other in enumerate(plans)
        if other.total_wait_min <= plan.total_wait_min * leeway and other.overtime_cost <= plan.overtime_cost * leeway
    ]
    result.chosen = min(no_worse, key=lambda k: abs(k - result.chosen), default=result.chosen)
    result.notes += [f"Replanned at {when}. Waits and shifts still count from the first departure.", *notes]
    keep(job, result)
    return result


def like_the_others(problem: Problem, site: Site, unloading_given: bool) -> Site:
    """A new site whose people count if the others' do, and that unloads like the one nearest to it in demand."""
    if not unloading_given:
        alike = min(problem.sites, key=lambda other: abs(math.log(other.demand / site.demand)))
        site = replace(site, unload_min=alike.unload_min * site.demand / alike.demand)
    if not problem.counts_people:
        return site
    if not site.people:
        raise InputError("This plan counts the wait of each person. Give the new site's people.")
    return replace(site, priority=site.priority * site.people, own_priority=site.priority)


def _check_new_sites(run: Run, sites: Sequence[Site]) -> list[str]:
    """Warnings about their positions; what is surely wrong is refused."""
    if not sites or not run.problem.site_list.geographic:
        return []
    for site in sites:
        if abs(site.x) > 180:
            raise InputError(f"New site {site.label} has longitude {site.x:g}. Give -180 to 180.")
    known = len(run.problem.places)
    findings = check_globe(dict(enumerate([*run.problem.places, *sites])), "", set(range(known)))
    if errors := errors_among(findings):
        raise InputError("\n".join(f"New site {error.fact} Check its position, latitude first." for error in errors))
    return [finding.message for finding in findings if finding.row is not None]
