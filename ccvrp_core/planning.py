"""From sites and settings to a front: the steps that the page, the command line and the API share."""

import threading
import time
from collections.abc import Callable, Sequence

from .model.budget import Budget
from .model.errors import InputError, NoPlanError
from .model.evaluate import evaluate
from .model.fleet import Vehicle
from .model.front import Front
from .model.plan import Itinerary, Plan
from .model.problem import Problem
from .model.settings import Settings
from .model.shortage import remedies
from .model.sites import MAX_SITES, Site, SiteList
from .model.travel import Travel
from .travel.straight import straight_lines

Watcher = Callable[[float, Front | None], None]
"""Takes the share of the search that is done and the best plans so far, if any."""

_warm = threading.Event()
_compiling = threading.Lock()


def make_problem(
    site_list: SiteList, settings: Settings, *, fleet: Sequence[Vehicle] | None = None, travel: Travel | None = None
) -> Problem:
    """Without a `fleet`, the settings' V vehicles are dealt to the depots. Without `travel`, lines are straight."""
    check_size(site_list)
    vehicles = settings.fleet(site_list.depots) if fleet is None else tuple(fleet)
    return Problem(site_list, vehicles, travel or straight_lines(site_list, settings), settings)


def check_size(site_list: SiteList) -> None:
    if len(site_list.sites) > MAX_SITES:
        raise InputError(
            f"There are {len(site_list.sites):,} sites; one solve takes at most {MAX_SITES:,}. "
            "Filter the list, to one district for example."
        )
    if not any(site.demand > 0 for site in site_list.sites):
        raise InputError("No site needs anything. Add at least one site with a demand above 0.")


def solve(
    problem: Problem, budget: Budget | None = None, *, watch: Watcher | None = None, start: Itinerary = ()
) -> Front:
    """Search for the front. Where not all can be served, its plans are partial.

    `start` is a plan to improve on. Raises NoPlanError if nothing at all can be served.
    """
    from .search.engine import search

    budget = budget or Budget()
    warm_up()
    began = time.perf_counter()
    observer = _Observer(problem, watch)
    found = search(problem, budget, observer.report, start)
    method = f"default engine, seed {budget.seed}, {time.perf_counter() - began:.1f} s"
    front = observer.front(found, method)
    if front is None:
        raise NoPlanError(_why_no_plan(problem))
    return front


def warm_up() -> None:
    """Compile the search, or load it from the cache, so that no search's time is spent on that."""
    with _compiling:
        if not _warm.is_set():
            from .search.engine import search

            places = SiteList((Site("0", 0, 0),), (Site("1", 1, 0, 1), Site("2", 0, 1, 1)), geographic=False)
            search(make_problem(places, Settings(vehicles=1, capacity=2)), Budget(iterations=1), lambda *_: None)
            _warm.set()


def is_warm() -> bool:
    return _warm.is_set()


class _Observer:
    """Passes a search's routes through the evaluator, without letting that take much of the search's time."""

    def __init__(self, problem: Problem, watch: Watcher | None) -> None:
        self._problem, self._watch = problem, watch
        self._plans: dict[tuple, Plan] = {}
        self._latest: Front | None = None
        self._next_look = 0.0

    def report(self, share: float, itineraries: Callable[[], list[Itinerary]]) -> None:
        if self._watch:
            if (now := time.perf_counter()) >= self._next_look:
                self._latest = self.front(itineraries(), "search in progress")
                self._next_look = now + max(0.25, 30 * (time.perf_counter() - now))
            self._watch(share, self._latest)

    def front(self, itineraries: list[Itinerary], method: str) -> Front | None:
        keys = [tuple(map(tuple, itinerary)) for itinerary in itineraries]
        self._plans = {key: self._plans.get(key) or evaluate(self._problem, key) for key in keys}
        for plan in self._plans.values():
            if plan.breaches:
                raise RuntimeError(f"The search proposed a plan that the evaluator refuses: {plan.breaches[0]}")
        serving = [plan for plan in self._plans.values() if plan.load > 0]
        return Front.of(serving, method) if serving else None


def _why_no_plan(problem: Problem) -> str:
    nothing = evaluate(problem, ())
    examples = [f"{problem.place(case.site).label}: {case.reason}" for case in nothing.unserved[:3]]
    return "\n".join(["No plan was found that serves any site.", *examples, *remedies(problem, nothing)])
