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


def _policy_for(allocation: Allocation) -> type[Policy]:
    if allocation.shares_evenly:
        return EvenShares
    if allocation.takes_turns:
        return TakeTurns
    if allocation.is_range:
        return ProbeForShortage
    return WholeRations if allocation.counts_rations else DeliverMost


def find_plans(
    problem: Problem, budget: Budget, report: Report, start: Itinerary, only_fullest: bool = False
) -> list[Itinerary]:
    """The routes of the front, or only of the plan that serves the most. It improves on `start` among others."""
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
        if not policy.quotas.wanted.any():
            return [residual.itinerary(first.without(np.flatnonzero(first.sites != END)))]
        solutions = [policy.fullest_plan()] if only_fullest else policy.front()
    return [residual.itinerary(solution) for solution in solutions]
