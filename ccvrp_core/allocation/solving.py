"""Searching under a problem's allocation policy."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from ..model.allocation import Allocation, allocation_of
from ..model.budget import Budget, Report, default_seconds, usable_cores
from ..model.plan import Itinerary
from ..model.problem import Problem
from ..search.kernels.layout import END
from ..search.parallel import ParallelSearch
from ..search.residual import ResidualInstance
from ..search.solution import Solution
from ..search.ways_home import forbid_dead_ends
from .even import EvenShares
from .most import DeliverMost, ProbeForShortage
from .policy import Policy
from .turn_taking import TakeTurns
from .whole_rations import WholeRations


def find_front(problem: Problem, budget: Budget, report: Report, start: Itinerary = ()) -> list[Itinerary]:
    """The routes of the best plans found, by improving on `start` among others."""
    return _solve(lambda policy: policy.front(), problem, budget, report, start)


def find_fullest(problem: Problem, budget: Budget, report: Report, start: Itinerary) -> Itinerary:
    """The first plan that serves every site in reach, or else the one that serves the most."""
    return _solve(lambda policy: [policy.fullest_plan()], problem, budget, report, start)[0]


def _policy_for(allocation: Allocation) -> type[Policy]:
    if allocation.shares_evenly:
        return EvenShares
    if allocation.takes_turns:
        return TakeTurns
    if allocation.is_range:
        return ProbeForShortage
    return WholeRations if allocation.counts_rations else DeliverMost


def _solve(
    task: Callable[[Policy], list[Solution]], problem: Problem, budget: Budget, report: Report, start: Itinerary
) -> list[Itinerary]:
    threads, seconds = int(budget.threads or usable_cores()), budget.seconds or default_seconds(len(problem.sites))
    new_policy = _policy_for(allocation_of(problem.settings))

    def show(spent: float, solutions: Callable[[], list[Solution]]) -> None:
        report(spent, lambda: [residual.itinerary(solution) for solution in solutions()])

    with ThreadPoolExecutor(threads, "search") as pool:
        search, residual = ParallelSearch(pool, threads, budget, seconds, show), ResidualInstance.of(problem)
        first = residual.solution(start)
        if not residual.sites:
            return [residual.itinerary(first)]
        forbidden_ends, first = forbid_dead_ends(search, new_policy(search, residual, first).quotas, first)
        policy = new_policy(search, replace(residual, forbidden_ends=forbidden_ends), first)
        solutions = task(policy) if policy.quotas.wanted.any() else [first.without(np.flatnonzero(first.sites != END))]
    return [residual.itinerary(solution) for solution in solutions]
