"""The stages of a search: serve as much as can be, split no more than is needed, then shorten the waits."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ..allocation import even, finishing, most, turn_taking, whole_rations
from ..evaluation.upper_bound import proves_a_shortage
from ..model.budget import Budget, Report, default_seconds, usable_cores
from ..model.plan import Itinerary
from ..model.problem import Problem
from ..model.settings import Share
from .instance import new_instance, with_splitting
from .kernels.admission import SAME
from .kernels.layout import END, Instance
from .parallel import ParallelSearch
from .residual import ResidualInstance
from .solution import Solution
from .splitting import Splitting, must_split
from .strategies import OnlyServeMore, ServeMore, ShortenWaits
from .ways_home import forbid_dead_ends

SERVICE_UNTIL = 0.6
"""The share of the budget for which a shortage is fought."""
WHOLE_UNTIL, WHOLE_WITH_HOURS_UNTIL = 0.45, 0.7
"""The share for which a plan without needless splits is sought, once a plan with them serves everyone."""
RATION_UNTIL, CHOOSE_AGAIN_FROM = 0.25, 0.65
"""A short stock is first rationed by a rule, which the search is freed of: early if the fleet falls short too."""

Stages = Callable[[ParallelSearch, ResidualInstance, Solution], list[Solution]]


def search(problem: Problem, budget: Budget, report: Report, start: Itinerary = ()) -> list[Itinerary]:
    """The routes of the best plans found, by improving on `start` among others."""
    return _with_a_team(_stages, problem, budget, report, start)


def serve_most(problem: Problem, budget: Budget, report: Report, start: Itinerary) -> Itinerary:
    """The first plan that serves every site in reach, or else the one that delivers the most."""
    return _with_a_team(_only_serve, problem, budget, report, start)[0]


def _with_a_team(stages: Stages, problem: Problem, budget: Budget, report: Report, start: Itinerary) -> list[Itinerary]:
    threads, seconds = int(budget.threads or usable_cores()), budget.seconds or default_seconds(len(problem.sites))

    def show(spent: float, solutions: Callable[[], list[Solution]]) -> None:
        report(spent, lambda: [residual.itinerary(solution) for solution in solutions()])

    with ThreadPoolExecutor(threads, "search") as pool:
        search, residual = ParallelSearch(pool, threads, budget, seconds, show), ResidualInstance(problem)
        first = residual.solution(start)
        solutions = stages(search, *forbid_dead_ends(search, residual, first)) if residual.sites else [first]
    return [residual.itinerary(solution) for solution in solutions]


def _only_serve(search: ParallelSearch, residual: ResidualInstance, start: Solution) -> list[Solution]:
    settings = residual.problem.settings
    residual = residual.within_ration()
    if not residual.wanted.any():
        return [_no_stops(start)]
    if settings.counts_rations:
        return [whole_rations.reach_most(search, residual, start, 1.0)]
    residual = residual.within_stock() if residual.is_short_of_stock else residual
    search.restart(with_splitting(new_instance(residual), residual, Splitting.FREE), [start], from_scratch=True)
    search.run(search.strategies(OnlyServeMore), 1.0, to_complete=True)
    return search.front()


def _stages(search: ParallelSearch, residual: ResidualInstance, start: Solution) -> list[Solution]:
    settings = residual.problem.settings
    residual = residual.within_ration()
    shares_evenly = settings.share == Share.EVEN
    rationed = residual.within_stock() if residual.is_short_of_stock else residual
    if not rationed.wanted.any():
        return [_no_stops(start)]
    if settings.counts_rations:
        start = whole_rations.reach_most(search, residual, start, whole_rations.REACH_UNTIL)
        if (start.delivered(len(residual.sites)) < residual.wanted).any():
            return finishing.front(search, residual, whole_rations.with_prizes(residual), start)
    may_choose_again = rationed is not residual and settings.share not in (Share.EVEN, Share.TURNS)
    whole = new_instance(rationed)
    starts = [] if start.idle.all() else [start]
    if not search.restart(whole, starts, from_scratch=True).complete:
        free = with_splitting(whole, rationed, Splitting.FREE)
        search.restart(free, [*starts, search.archive.solution(0)])
        if shares_evenly and not search.archive.complete:
            shared = even.share_out(search, rationed.to_date(), free, start)
            if (shared.delivered(len(free.sites)) < rationed.wanted).any():
                return even.front(search, rationed.to_date(), free, shared)
            search.restart(free, [shared])
        if settings.share == Share.TURNS and not search.archive.complete:
            if not proves_a_shortage(residual.problem):
                search.run(search.strategies(ServeMore), SERVICE_UNTIL / 2, to_complete=True)
            if not search.archive.complete:
                return turn_taking.front(search, rationed, free)
        search.run(search.strategies(ServeMore), RATION_UNTIL if may_choose_again else SERVICE_UNTIL, to_complete=True)
        if may_choose_again and not search.archive.complete:
            free = with_splitting(new_instance(residual), residual, Splitting.FREE)
            search.restart(free, [*starts, *search.front()], from_scratch=True)
            search.run(search.strategies(ServeMore), SERVICE_UNTIL, to_complete=True)
        if not search.archive.complete and settings.share == Share.RANGE:  # The rest of the time is for other rations.
            return search.front()
        if not search.archive.complete:
            return most.front(search, residual if may_choose_again else rationed, free)
        _avoid_splits(search, rationed, whole, free)
    if may_choose_again:
        search.run(search.strategies(ShortenWaits), CHOOSE_AGAIN_FROM)
        _choose_again(search, residual, starts)
    search.run(search.strategies(ShortenWaits), 1.0)
    return search.front()


def _no_stops(solution: Solution) -> Solution:
    return solution.without(np.flatnonzero(solution.sites != END))


def _choose_again(search: ParallelSearch, residual: ResidualInstance, starts: list[Solution]) -> None:
    """All the stock is given out. Let the search move it between sites of like priority, where that saves wait."""
    found, prize, whole = search.front(), float(search.archive.threshold.prize), new_instance(residual)
    for splitting in (Splitting.ONE_STOP, Splitting.FREE):
        search.restart(with_splitting(whole, residual, splitting), [*found, *starts])
        if search.archive.threshold.prize >= prize * (1 - SAME):
            return


def _avoid_splits(search: ParallelSearch, residual: ResidualInstance, whole: Instance, free: Instance) -> None:
    """From complete plans that may split any site, seek one that does not. The team keeps to whichever it has."""
    split = search.front()
    fewest = min(split, key=lambda solution: (solution.stop_counts(len(whole.sites)) > 1)[~must_split(residual)].sum())
    search.restart(whole, [fewest])
    until = max(WHOLE_WITH_HOURS_UNTIL if residual.problem.has_hours else WHOLE_UNTIL, search.spent + 0.1)
    search.run(search.strategies(ServeMore), until, to_complete=True, shown=lambda: split)
    if not search.archive.complete:
        search.restart(free, split)
