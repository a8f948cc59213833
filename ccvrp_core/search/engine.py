"""The stages of a search: serve as much as can be, split no more than is needed, then shorten the waits."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from ..model.budget import Budget, Report, default_seconds, usable_cores
from ..model.plan import Itinerary
from ..model.problem import Problem
from ..model.settings import Share
from . import even, most
from .instance import new_instance, with_splitting
from .kernels.layout import Instance
from .schedule import OnlyServeMore, ServeMore, ShortenWaits
from .solution import Solution
from .splitting import Splitting, must_split
from .team import Team
from .workload import Workload

SERVICE_UNTIL = 0.6
"""The share of the budget for which a shortage is fought."""
WHOLE_UNTIL = 0.45
"""The share for which a plan without needless splits is sought, once a plan with them serves everyone."""

Stages = Callable[[Team, Workload, Solution], list[Solution]]


def search(problem: Problem, budget: Budget, report: Report, start: Itinerary = ()) -> list[Itinerary]:
    """The routes of the best plans found, by improving on `start` among others."""
    return _with_a_team(_stages, problem, budget, report, start)


def serve_most(problem: Problem, budget: Budget, report: Report, start: Itinerary) -> Itinerary:
    """The first plan that serves every site in reach, or else the one that delivers the most."""
    return _with_a_team(_only_serve, problem, budget, report, start)[0]


def _with_a_team(stages: Stages, problem: Problem, budget: Budget, report: Report, start: Itinerary) -> list[Itinerary]:
    threads, seconds = int(budget.threads or usable_cores()), budget.seconds or default_seconds(len(problem.sites))

    def show(spent: float, solutions: Callable[[], list[Solution]]) -> None:
        report(spent, lambda: [workload.itinerary(solution) for solution in solutions()])

    with ThreadPoolExecutor(threads, "search") as pool:
        team, workload = Team(pool, threads, budget, seconds, show), Workload(problem)
        first = workload.solution(start)
        solutions = stages(team, workload, first) if workload.sites else [first]
    return [workload.itinerary(solution) for solution in solutions]


def _only_serve(team: Team, workload: Workload, start: Solution) -> list[Solution]:
    team.take_up(with_splitting(new_instance(workload), workload, Splitting.FREE), [start], afresh=True)
    team.run(team.schedules(OnlyServeMore), 1.0, to_complete=True)
    return team.front()


def _stages(team: Team, workload: Workload, start: Solution) -> list[Solution]:
    whole = new_instance(workload)
    starts = [] if start.idle.all() else [start]
    if not team.take_up(whole, starts, afresh=True).complete:
        free = with_splitting(whole, workload, Splitting.FREE)
        team.take_up(free, [*starts, team.archive.solution(0)])
        if workload.problem.settings.share == Share.EVEN and not team.archive.complete:
            shared = even.share_out(team, workload, free, start)
            if (shared.delivered(len(free.sites)) < workload.wanted).any():
                return even.front(team, workload, free, shared)
            team.take_up(free, [shared])
        team.run(team.schedules(ServeMore), SERVICE_UNTIL, to_complete=True)
        if not team.archive.complete:
            return most.front(team, workload, free)
        _avoid_splits(team, workload, whole, free)
    team.run(team.schedules(ShortenWaits), 1.0)
    return team.front()


def _avoid_splits(team: Team, workload: Workload, whole: Instance, free: Instance) -> None:
    """From complete plans that may split any site, seek one that does not. The team keeps to whichever it has."""
    split = team.front()
    fewest = min(split, key=lambda solution: (solution.stop_counts(len(whole.sites)) > 1)[~must_split(workload)].sum())
    team.take_up(whole, [fewest])
    team.run(team.schedules(ServeMore), max(WHOLE_UNTIL, team.spent + 0.1), to_complete=True, shown=lambda: split)
    if not team.archive.complete:
        team.take_up(free, split)
