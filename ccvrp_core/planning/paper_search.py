"""A run of one of the paper's algorithms, and a second run from a valid plan if its random start finds none."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from ..language import msg
from ..model.budget import Algorithm, Budget, method_of
from ..model.errors import NoPlanError
from ..model.front import Front
from ..model.plan import Itinerary
from ..model.problem import Problem
from .engines import run_search, warm_up
from .observer import Observer

VALID_PLAN_STEPS, STEPS_AFTER_A_STOP = 500_000, 5_000
"""The most steps that are spent on a valid plan. They do not depend on the search time, which may be very short."""
_LEAST_ROUND_STEPS = 50


class SeededFront(Front):
    """A front that was found with some wolves started from a valid plan, which is not the paper's start."""


def paper_front(problem: Problem, algorithm: Algorithm, budget: Budget, observer: Observer) -> Front:
    """The first run is the paper's in every respect, so that its results stand wherever it finds a plan."""
    began, has_plan = time.perf_counter(), False

    def report_first(share: float, itineraries: Callable[[], list[Itinerary]]) -> None:
        nonlocal has_plan
        has_plan = has_plan or bool(itineraries())
        observer.report(share if has_plan or budget.seconds else share / 2, itineraries)

    def report_second(share: float, itineraries: Callable[[], list[Itinerary]]) -> None:
        observer.report(0.5 + share / 2, itineraries)

    found = run_search(problem, algorithm, budget, report=report_first)
    if front := observer.front(found, method_of(algorithm, budget, time.perf_counter() - began)):
        return front
    if start := first_valid_plan(problem, budget):
        seconds = budget.seconds and max(budget.seconds - (time.perf_counter() - began), budget.seconds / 10)
        found = run_search(problem, algorithm, replace(budget, seconds=seconds), start, report_second)
        method = msg(
            "{method}; its random start found no plan within the limits, so part of the search started from a "
            "simple valid plan",
            method=method_of(algorithm, budget, time.perf_counter() - began),
        )
        if front := observer.front(found, method):
            return SeededFront(front.plans, method)
    message = msg(
        "{algorithm} found no plan within the limits, though one may exist. Try the default engine.",
        algorithm=algorithm.label,
    )
    raise NoPlanError(message)


def first_valid_plan(problem: Problem, budget: Budget) -> Itinerary:
    """A plan that serves each site at one stop, or no routes if none is found.

    It is the default engine's greedy insertion. Where that leaves a site out, the engine searches until all fit, and
    no further.
    """
    from ..search.instance import new_instance
    from ..search.parallel import ParallelSearch
    from ..search.residual import ResidualInstance
    from ..search.strategies import ServeMore

    warm_up()
    if budget.stop.is_set():
        budget = Budget(iterations=STEPS_AFTER_A_STOP, seed=budget.seed)
    else:
        budget = replace(budget, seconds=None, iterations=VALID_PLAN_STEPS)
    with ThreadPoolExecutor(1, "search") as pool:
        search = ParallelSearch(pool, 1, budget, math.inf, lambda *_: None)
        residual = ResidualInstance.of(problem)
        search.restart(new_instance(residual), [], from_scratch=True)
        search.adopt(ServeMore)
        while search.has_time(1.0) and not search.archive.complete:
            search.run(None, 1.0, most_steps=max(_LEAST_ROUND_STEPS, search.steps // 10))
    routes = residual.itinerary(search.best)
    return routes if search.archive.complete and sum(map(len, routes)) == len(problem.sites) else ()
