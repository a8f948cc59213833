"""The range of a shortage, as a sweep over policies: a glance at every ration, then a longer search for the best."""

import contextlib
import math
import time
from collections.abc import Callable, Sequence

from ..evaluation.shortage import SMALL_GAIN, falls_short, lacking
from ..evaluation.upper_bound import proves_a_shortage
from ..model.allocation import Allocation, allocation_of
from ..model.budget import IN_PROGRESS, Algorithm, Budget, Watcher, default_seconds, method_of, part_of
from ..model.errors import NoPlanError
from ..model.front import Front, thin
from ..model.plan import Itinerary, Plan
from ..model.problem import Problem
from ..model.settings import Share
from ..model.shortage_range import Range, RangePoint, unbeaten

Search = Callable[[Problem, Budget, Watcher | None, Itinerary], Front]

MOST_POINTS = 7
GLANCES, SEARCHES = 0.1, 0.84
"""The shares of the budget for all glances, and for all longer searches. The rest goes to the recommended point."""
FEW_SITES = 40
"""With so few sites the curve has steps, and a glance is taken at more rations to find their corners."""
ROOM_FOR_EVEN = 0.15
"""By about so much of itself, the longer search raises the even share that a glance has found."""
NEARLY_ALL = 0.003
"""Once a ration leaves out no more of the people than this, the next smaller one is `even`."""
TOKEN = 0.1
"""An even plan that delivers less than this share of the fullest one is a round of visits, and is not offered."""
LEAST_LEFT = 0.4
"""The share of the budget that is left where it took an ordinary search to show the shortage."""


def solve_range(search: Search, problem: Problem, budget: Budget, watch: Watcher | None, start: Itinerary) -> Front:
    """A `Range` where the fleet or the stock falls short, and else the ordinary front."""
    sweep = _Sweep(search, problem, budget, watch)
    if not proves_a_shortage(problem):
        front = search(problem, budget, watch, start)
        if not falls_short(front.plans[0]) or budget.stop.is_set():
            return front
        sweep.go_on_after_a_search()
        start = front.plans[0].itinerary
    return sweep.run(start)


def curve_beside(search: Search, problem: Problem, known: Range, budget: Budget, watch: Watcher | None) -> Range:
    """The range within the normal shift, at the rations of the `known` one, so that the two can be compared."""
    problem = problem.answered(Share.RANGE, None, no_overtime=True)
    rations = [point.ration for point in known.points if point.ration and point.ration < 1]
    return _Sweep(search, problem, budget, watch, rations).run(())


def with_the_most(known: Range, most: RangePoint, need: float) -> Range:
    """The range with the plan that delivers the most, if that is noticeably more than the whole ration does."""
    if most.plan.load - known.plans[0].load <= SMALL_GAIN * need:
        return known
    return Range.through([*known.points, most], known.method)


def rations_above(least: float, count: int) -> list[float]:
    """About `count` round rations below 1, falling, and clear of `least`."""
    step = next((step for step in (1, 2, 5, 10, 20) if 100 * (1 - least) / step <= count + 1.7), 25)
    return [percent / 100 for percent in range(100 - step, 0, -step) if percent >= 100 * least + 0.4 * step]


class _Sweep:
    def __init__(
        self, search: Search, problem: Problem, budget: Budget, watch: Watcher | None, rations: Sequence[float] = ()
    ) -> None:
        self._search, self._problem, self._budget, self._watch, self._rations = search, problem, budget, watch, rations
        self._seconds, self._began = budget.seconds or default_seconds(len(problem.sites)), time.perf_counter()
        self._steps_spent, self._scale = 0.0, 1.0
        self._found: dict[float | None, RangePoint] = {}
        """The best point so far for each ration. The even share's key is None."""

    def go_on_after_a_search(self) -> None:
        self._scale = LEAST_LEFT if self._budget.iterations else max(LEAST_LEFT, 1 - self._spent)
        self._steps_spent = 1 - self._scale
        self._began = time.perf_counter() - self._steps_spent * self._seconds

    @property
    def _spent(self) -> float:
        return self._steps_spent if self._budget.iterations else (time.perf_counter() - self._began) / self._seconds

    def run(self, start: Itinerary) -> Range:
        glance = self._scale * GLANCES / MOST_POINTS
        self._try(1.0, start, glance, must_succeed=True)
        if not self._problem.has_history:  # With a ledger, `even` levels the share to date and brings no one ration.
            self._try(None, (), glance)
        even = self._found[None].plan.ration if None in self._found else 0.0
        if len(self._problem.sites) > FEW_SITES:
            even += min(ROOM_FOR_EVEN * even, (1 - even) / 4)
        count = 19 if len(self._problem.sites) <= FEW_SITES else MOST_POINTS
        rations = [ration for ration in self._rations if ration > even]
        rations += [ration for ration in rations_above(even, count) if ration < min(rations, default=1.0) - 0.01]
        for ration in rations:
            reached = max(point.plan.with_ration for point in self._found.values() if point.ration)
            if reached < self._most_people - NEARLY_ALL:
                self._try(ration, self._neighbour(ration), glance * (MOST_POINTS - 2) / len(rations))
        self._found = {point.ration: point for point in self._worth_a_search()}
        self._search_longer(until=1 - self._scale * (1 - GLANCES - SEARCHES))
        so_far = self._range(IN_PROGRESS)
        best = so_far.points[so_far.recommended]
        self._try(best.ration, best.plan.itinerary, 1 - self._spent)
        return self._range(method_of(Algorithm.DEFAULT, self._budget, time.perf_counter() - self._began))

    def _search_longer(self, until: float) -> None:
        """Search the rations from both ends inwards, each from its neighbour's better plan.

        The large rations hand down tightly packed trips, and the small ones hand up the trips to far sites, which a
        search drops more easily than it adds them. Little is gained at a ration that nearly everyone gets.
        """
        left_out = {ration: 1 - point.plan.with_ration / self._most_people for ration, point in self._found.items()}
        rations = sorted((ration for ration in self._found if ration), reverse=True)
        large = max(1, sum(left_out[ration] > left_out[1.0] / 2.1 for ration in rations))
        chains: list[Sequence[float | None]] = [rations[:large], rations[large:][::-1], [None] * (None in left_out)]
        efforts = {ration: min(1.0, 0.1 + 3 * math.sqrt(max(0.0, share))) for ration, share in left_out.items()}
        efforts |= {1.0: 1.7 * efforts[1.0]} | ({None: 0.8} if None in efforts else {})
        for chain in chains:
            for neighbour, ration in zip([*chain[:1], *chain], chain, strict=False):
                share = (until - self._spent) * efforts[ration] / sum(efforts.values())
                self._try(ration, self._found[neighbour].plan.itinerary, share)
                del efforts[ration]

    @property
    def _most_people(self) -> float:
        return (self._found[None].plan.with_ration if None in self._found else 1.0) or 1.0

    def _worth_a_search(self) -> list[RangePoint]:
        """A glance is too short to rule a ration out, unless it was taken at more than can be kept."""
        points = sorted(self._found.values(), key=lambda point: -(point.ration or 0.0))
        if len(points) <= MOST_POINTS + 2:
            return points
        best = unbeaten(points)
        curve = [(-top.plan.rounded_ration, -top.plan.with_ration) for top in best]
        kept = [best[k] for k in thin(curve, MOST_POINTS)]
        return [point for point in points if point.ration in (1.0, None) or any(point is top for top in kept)]

    def _neighbour(self, ration: float) -> Itinerary:
        """The plan for the next larger ration, which is still valid once its stops are cut to this one."""
        return self._found[min(other for other in self._found if other and other > ration)].plan.itinerary

    def _try(self, ration: float | None, start: Itinerary, share: float, must_succeed: bool = False) -> None:
        """Search at a ration, or with None for the even share, and keep the result unless a better one is known."""
        budget, is_an_end = self._budget, ration in (1.0, None) and ration not in self._found
        if not must_succeed and (budget.stop.is_set() or share <= 0 or (self._spent >= 1 and not is_an_end)):
            return
        budget, asked = part_of(budget, share, self._seconds), allocation_of(self._problem.settings)
        allocation = asked.with_ration(ration) if ration else Allocation(Share.EVEN, None, asked.no_overtime)
        with contextlib.suppress(*(() if must_succeed else (NoPlanError,))):
            front = self._search(self._problem.answered(*allocation), budget, self._watcher(), start)
            found = RangePoint(*allocation, front)
            if ration not in self._found or self._score(found) >= self._score(self._found[ration]):
                self._found[ration] = found
        self._steps_spent += share

    def _watcher(self) -> Watcher | None:
        watch, shown = self._watch, self._range(IN_PROGRESS) if self._found else None
        return watch and (lambda _, front: watch(min(1.0, self._spent), shown or front))

    def _points(self) -> list[RangePoint]:
        """`even` also gives out what a ration for everyone would leave over, and so stands in for that one."""
        points, even = [point for point in self._found.values() if point.ration], self._found.get(None)
        if even is None or even.plan.load < TOKEN * self._found[1.0].plan.load:
            return unbeaten(points)

        def is_wasteful(plan: Plan) -> bool:
            return plan.with_ration >= even.plan.with_ration and plan.load < even.plan.load

        return unbeaten([even, *(point for point in points if point.ration == 1 or not is_wasteful(point.plan))])

    def _range(self, method: str) -> Range:
        points = (point._replace(front=Front(point.front.plans, method)) for point in self._points())
        return Range.through(points, method)

    def _score(self, point: RangePoint) -> tuple[float, float]:
        """More is better: the people who get the ration, by priority; for `even`, those reached and then the share."""
        if point.ration:
            return -round(lacking(point.problem(self._problem), point.plan), 6), 0.0
        return round(point.plan.with_ration, 9), point.plan.ration
