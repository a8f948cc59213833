"""Passing a search's routes through the evaluator, while it runs and at its end."""

import time
from collections.abc import Callable

from ..evaluation.evaluator import evaluate
from ..evaluation.shortage import SMALL_GAIN, serves_as_well
from ..model.budget import IN_PROGRESS, Watcher
from ..model.front import Front, far_enough_apart
from ..model.plan import Itinerary, Plan
from ..model.problem import Problem
from ..model.violations import Violation


class Observer:
    """Evaluates the search's plans for a watcher, but seldom enough to take little of the search's time."""

    def __init__(self, problem: Problem, watch: Watcher | None) -> None:
        self._problem, self._watch = problem, watch
        self._plans: dict[tuple, Plan] = {}
        self._latest: Front | None = None
        locked = [problem.locked.get(k, ()) for k in range(len(problem.shifts))]
        self._overruled = (
            {violation.key for violation in evaluate(problem, locked).violations} if problem.locked else ()
        )
        """The keys of the violations that the user's own locked routes have."""
        self._began = self._next_look = time.perf_counter()

    def report(self, share: float, itineraries: Callable[[], list[Itinerary]]) -> None:
        if self._watch:
            if (now := time.perf_counter()) >= self._next_look:
                self._latest = self.front(itineraries(), IN_PROGRESS)
                pause = min(0.25, 0.3 * (now - self._began))  # Most changes come early.
                self._next_look = now + max(pause, min(3.0, 30 * (time.perf_counter() - now)))
            self._watch(share, self._latest)

    def front(self, itineraries: list[Itinerary], method: str, start: Itinerary = ()) -> Front | None:
        """With a `start` that is valid and serves as well, the front holds it or a plan that beats it."""
        keys = [tuple(map(tuple, itinerary)) for itinerary in itineraries]
        self._plans = {key: self._plans.get(key) or evaluate(self._problem, key) for key in keys}
        for plan in self._plans.values():
            if faults := self._faults(plan):
                message = f"The search proposed a plan that the evaluator refuses: {faults[0]}"  # untranslated
                raise RuntimeError(message)
        plans = [plan for plan in self._plans.values() if plan.load > 0]
        if not plans:
            return None
        if plans[0].partial:  # Every driver then works as long as allowed, and a few minutes are no choice.
            plans = far_enough_apart(Front.of(plans), SMALL_GAIN)
        return Front.of([*plans, *self._if_as_good(start, plans)], method)

    def _faults(self, plan: Plan) -> list[Violation]:
        """A queue changes by how much a locked route is late, so every violation of such a route is overruled."""
        at_fault = {key.shift for key in self._overruled} - {None}
        return [fault for fault in plan.violations if fault.key not in self._overruled and fault.shift not in at_fault]

    def _if_as_good(self, start: Itinerary, found: list[Plan]) -> list[Plan]:
        if not any(start):
            return []
        problem = self._problem
        routes = [() if problem.shifts[k].broken else problem.locked.get(k, visits) for k, visits in enumerate(start)]
        plan = evaluate(problem, routes)
        valid = not self._faults(plan) and _stranded(plan) <= max(map(_stranded, found))
        return [plan] if valid and any(serves_as_well(problem, plan, other) for other in found) else []


def _stranded(plan: Plan) -> int:
    return sum(route.is_stranded for route in plan.routes)
