"""From sites and settings to a front: the steps that the page, the command line and the API share."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from .model.budget import Algorithm, Budget, Report, default_seconds
from .model.checks import as_tuple, check_type
from .model.errors import InputError, NoPlanError
from .model.evaluate import evaluate
from .model.fleet import Vehicle
from .model.front import Front, far_enough_apart
from .model.plan import Itinerary, Plan
from .model.problem import Problem
from .model.settings import Settings
from .model.shortage import SMALL_GAIN, remedies, serves_as_well
from .model.sites import MAX_SITES, Site, SiteList
from .model.travel import Travel
from .paper.scope import check_scope
from .travel.straight import straight_lines

Watcher = Callable[[float, Front | None], None]
"""Takes the share of the search that is done and the best plans so far, if any."""

_warm: set[Algorithm] = set()
_compiling = threading.Lock()


def make_problem(
    site_list: SiteList, settings: Settings, *, fleet: Sequence[Vehicle] | None = None, travel: Travel | None = None
) -> Problem:
    """Without a `fleet`, the settings' V vehicles are dealt to the depots. Without `travel`, lines are straight."""
    check_type("site_list", site_list, SiteList, "a SiteList, such as read_sites(file).site_list()")
    check_type("settings", settings, Settings)
    check_size(site_list)
    vehicles = settings.fleet(site_list.depots) if fleet is None else as_tuple("fleet", fleet, Vehicle)
    return Problem(site_list, vehicles, straight_lines(site_list, settings) if travel is None else travel, settings)


def check_size(site_list: SiteList) -> None:
    if len(site_list.sites) > MAX_SITES:
        raise InputError(
            f"There are {len(site_list.sites):,} sites; one solve takes at most {MAX_SITES:,}. "
            "Filter the list, to one district for example."
        )
    if not any(site.demand > 0 for site in site_list.sites):
        raise InputError("No site needs anything. Add at least one site with a demand above 0.")


def solve(
    problem: Problem,
    budget: Budget | None = None,
    *,
    algorithm: str = Algorithm.DEFAULT,
    watch: Watcher | None = None,
    start: Itinerary = (),
) -> Front:
    """Search for the front. Where not all can be served, its plans are partial.

    `start` is a plan for the default engine to improve on. Raises NoPlanError if no plan is found.
    """
    check_type("problem", problem, Problem, "a Problem, from make_problem")
    check_type("budget", budget, Budget | None, "a Budget, such as Budget(seconds=10)")
    check_type("watch", watch, Callable | None, "a function of the share done and the front so far")
    start = _checked_start(problem, start)
    if algorithm not in tuple(Algorithm):
        raise InputError(f"There is no algorithm “{algorithm}”. Choose from {', '.join(Algorithm)}.")
    algorithm, budget = Algorithm(algorithm), budget or Budget()
    if algorithm != Algorithm.DEFAULT:
        check_scope(problem, algorithm.label)
    warm_up(algorithm)
    began = time.perf_counter()
    observer = _Observer(problem, watch)
    found = _search(problem, algorithm, budget, observer.report, start)
    method = f"{algorithm.label}, seed {budget.seed}, {time.perf_counter() - began:.1f} s"
    if front := observer.front(
        found,
        f"{method}, stopped early" if budget.stop.is_set() else method,
        start if algorithm == Algorithm.DEFAULT else (),
    ):
        return front
    if algorithm != Algorithm.DEFAULT:
        raise NoPlanError(
            f"{algorithm.label} found no plan within the limits, though one may exist. Try the default engine."
        )
    raise NoPlanError(_why_no_plan(problem))


def _checked_start(problem: Problem, start: Itinerary) -> Itinerary:
    """It may pass limits, as a plan changed by hand does, but it must be a plan for this problem."""
    routes = problem.checked("start", start)
    if problem.settings.reload_min is None and any(visit.reload_first for visits in routes for visit in visits):
        raise InputError("start has a reload, but this problem allows none. Set reload_min, or leave start out.")
    return routes


def fastest_with(travel: Travel, problem: Problem, front: Front, budget: Budget) -> Plan:
    """The fastest plan under quicker travel times, by a shorter search that starts from the front's fastest."""
    if not budget.iterations:
        budget = replace(budget, seconds=(budget.seconds or default_seconds(len(problem.sites))) / 3)
    return solve(replace(problem, travel=travel), budget, start=front.plans[0].itinerary).plans[0]


def _search(
    problem: Problem, algorithm: Algorithm, budget: Budget, report: Report, start: Itinerary
) -> list[Itinerary]:
    """numba is imported here, so that commands which do not search start quickly."""
    if algorithm == Algorithm.DEFAULT:
        from .search import engine

        return engine.search(problem, budget, report, start)
    from .paper import driver

    return driver.search(problem, algorithm, budget, report)


def warm_up(algorithm: Algorithm = Algorithm.DEFAULT) -> None:
    """Compile a search, or load it from the cache, so that none of its time is spent on that."""
    if not is_warm(algorithm):
        with _compiling:
            places = SiteList((Site("0", 0, 0),), (Site("1", 1, 0, 1), Site("2", 0, 1, 1)), geographic=False)
            tiny = make_problem(places, Settings(vehicles=1, capacity=2))
            _search(tiny, algorithm, Budget(iterations=1, threads=1), lambda *_: None, ())
            _warm.add(algorithm)


def is_warm(algorithm: Algorithm = Algorithm.DEFAULT) -> bool:
    return algorithm in _warm


class _Observer:
    """Passes a search's routes through the evaluator, without letting that take much of the search's time."""

    def __init__(self, problem: Problem, watch: Watcher | None) -> None:
        self._problem, self._watch = problem, watch
        self._plans: dict[tuple, Plan] = {}
        self._latest: Front | None = None
        locked = [problem.locked.get(k, ()) for k in range(len(problem.vehicles))]
        self._overruled = set(evaluate(problem, locked).breaches if problem.locked else ())
        """The limits that the user's own locked routes break."""
        self._began = self._next_look = time.perf_counter()

    def report(self, share: float, itineraries: Callable[[], list[Itinerary]]) -> None:
        if self._watch:
            if (now := time.perf_counter()) >= self._next_look:
                self._latest = self.front(itineraries(), "search in progress")
                pause = min(0.25, 0.3 * (now - self._began))  # Most changes come early.
                self._next_look = now + max(pause, min(3.0, 30 * (time.perf_counter() - now)))
            self._watch(share, self._latest)

    def front(self, itineraries: list[Itinerary], method: str, start: Itinerary = ()) -> Front | None:
        """With a `start` that is valid and serves as well, the front holds it or a plan that beats it."""
        keys = [tuple(map(tuple, itinerary)) for itinerary in itineraries]
        self._plans = {key: self._plans.get(key) or evaluate(self._problem, key) for key in keys}
        for plan in self._plans.values():
            if faults := set(plan.breaches) - self._overruled:
                raise RuntimeError(f"The search proposed a plan that the evaluator refuses: {faults.pop()}")
        plans = [plan for plan in self._plans.values() if plan.load > 0]
        if not plans:
            return None
        if plans[0].partial:  # Every driver then works as long as allowed, and a few minutes are no choice.
            plans = far_enough_apart(Front.of(plans), SMALL_GAIN)
        return Front.of([*plans, *self._if_as_good(start, plans)], method)

    def _if_as_good(self, start: Itinerary, found: list[Plan]) -> list[Plan]:
        if not any(start):
            return []
        problem = self._problem
        routes = [() if problem.vehicles[k].broken else problem.locked.get(k, visits) for k, visits in enumerate(start)]
        plan = evaluate(problem, routes)
        valid = set(plan.breaches) <= self._overruled
        return [plan] if valid and any(serves_as_well(problem, plan, other) for other in found) else []


def _why_no_plan(problem: Problem) -> str:
    nothing = evaluate(problem, ())
    examples = [f"{problem.place(case.site).label}: {case.reason}" for case in nothing.unserved[:3]]
    return "\n".join(["No plan was found that serves any site.", *examples, *remedies(problem, nothing)])
