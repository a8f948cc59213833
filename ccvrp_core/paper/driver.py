"""Running one of the paper's five algorithms. They differ only in their loop and their local search."""

import itertools
import time

import numpy as np

from ..model.budget import Algorithm, Budget, Report
from ..model.plan import Itinerary, Visit
from ..model.problem import ROUNDING, Problem
from ..model.settings import ShiftEnds
from .kernels import layout
from .kernels.layout import Case, Leaders, Pack, Paths, Sums
from .kernels.neighbourhood import explore
from .kernels.wolves import hunt

WOLVES = 40
ITERATIONS = 4000
MOST_LEADERS = 80
"""The paper's PopSize, MaxIter and MP."""
SEEDED_WOLVES = 4
PATIENCE = 0.5
"""The share of a search time after which a random start that has no valid plan gives up."""
_CALL_SECONDS = 0.02

_RECIPES = {
    Algorithm.DGWO_F2OPT: (hunt, layout.FLOATING_2OPT),
    Algorithm.DGWO_2OPT: (hunt, layout.WAIT_2OPT),
    Algorithm.DGWO: (hunt, layout.NO_SEARCH),
    Algorithm.NS_2OPT: (explore, layout.WAIT_2OPT),
    Algorithm.GWO_2OPT_SO: (hunt, layout.TRAVEL_2OPT),
}


def search(
    problem: Problem, algorithm: Algorithm, budget: Budget, report: Report, start: Itinerary = ()
) -> list[Itinerary]:
    """The routes of the leaders that carry no penalty; for one objective, of the best alone. Uses one thread.

    Some wolves begin at `start`, a valid plan with one stop for each site. It is returned if no leader is valid.
    """
    began = time.perf_counter()
    loop, local_search = _RECIPES[algorithm]
    case, pack = make_case(problem), make_pack(len(problem.sites), len(problem.vehicles), budget.seed)
    all_turns = WOLVES * (budget.iterations or ITERATIONS)
    if start:
        pack.positions[:SEEDED_WOLVES] = position_of(problem, start)

    def itineraries() -> list[Itinerary]:
        leaders = pack.leaders
        members = range(min(leaders.size[0], 1 if algorithm == Algorithm.GWO_2OPT_SO else MOST_LEADERS))
        found = [_itinerary(problem, leaders.nodes[j], leaders.starts[j]) for j in members if leaders.valid[j]]
        return found if found or not start else [start]

    done, turns = 0, 1
    while not (done and budget.stop.is_set()):
        now = time.perf_counter()
        if (now - began >= budget.seconds and done) if budget.seconds else done >= all_turns:
            break
        share = (now - began) / budget.seconds if budget.seconds else 0.0
        if done and share >= PATIENCE and not (start or pack.leaders.valid[: pack.leaders.size[0]].any()):
            break
        turns = turns if budget.seconds else min(turns, all_turns - done)
        loop(case, pack, local_search, done, turns, share, 0.0 if budget.seconds else 1 / all_turns)
        done += turns
        turns = max(1, min(2 * turns, int(turns * _CALL_SECONDS / (time.perf_counter() - now + 1e-9))))
        report(share if budget.seconds else done / all_turns, itineraries)
    return itineraries()


def make_case(problem: Problem) -> Case:
    vehicle, ends = problem.shifts[0], problem.shift_ends
    rows = [problem.index[id_] for id_ in (vehicle.depot, *(site.id for site in problem.sites))]
    minutes = np.ascontiguousarray(problem.travel_of(vehicle).minutes[np.ix_(rows, rows)], np.float64)
    minutes /= vehicle.speed_factor
    demand = np.array([0.0, *(site.demand for site in problem.sites)])
    unload = np.array([0.0, *(problem.stay_min(site, site.demand) for site in problem.sites)])
    closing = {ShiftEnds.ARRIVAL: 0 * unload, ShiftEnds.UNLOADING: unload, ShiftEnds.DEPOT: unload + minutes[:, 0]}
    leeway = 1 + ROUNDING / 2
    limits = vehicle.capacity * leeway, float(vehicle.normal_min), vehicle.max_min * leeway
    return Case(minutes, demand, unload, closing[ends], *limits, float(vehicle.overtime_weight))


def make_pack(sites: int, vehicles: int, seed: int, most_leaders: int = MOST_LEADERS) -> Pack:
    """Step 1: random wolves and an empty set."""
    random, rows = np.random.default_rng(seed), most_leaders + 1
    return Pack(
        positions=random.uniform(layout.LOWER_BOUND, layout.UPPER_BOUND, (WOLVES, sites)),
        chosen=np.zeros((3, sites)),
        paths=Paths(np.zeros(sites, np.int64), np.zeros(vehicles + 1, np.int64), np.zeros(sites)),
        sums=Sums(*np.zeros((4, sites))),
        leaders=Leaders(
            fitness=np.zeros((rows, 2)),
            positions=np.zeros((rows, sites)),
            nodes=np.zeros((rows, sites), np.int64),
            starts=np.zeros((rows, vehicles + 1), np.int64),
            valid=np.zeros(rows, np.bool_),
            size=np.zeros(1, np.int64),
            bins=np.zeros(10, np.int64),
        ),
        random=random.integers(2**63, size=1, dtype=np.uint64),
    )


def position_of(problem: Problem, routes: Itinerary) -> layout.Reals:
    """The position that decodes to these routes: each one's components lie evenly within its vehicle's interval."""
    width = (layout.UPPER_BOUND - layout.LOWER_BOUND) / len(problem.vehicles)
    keys = {
        visit.site: layout.LOWER_BOUND + width * (k + (turn + 0.5) / len(visits))
        for k, visits in enumerate(routes)
        for turn, visit in enumerate(visits)
    }
    return np.array([keys[site.id] for site in problem.sites])


def _itinerary(problem: Problem, nodes: layout.Integers, starts: layout.Integers) -> Itinerary:
    visits = [Visit(site.id, site.demand) for site in (problem.sites[node - 1] for node in nodes.tolist())]
    return [visits[first:end] for first, end in itertools.pairwise(starts.tolist())]
