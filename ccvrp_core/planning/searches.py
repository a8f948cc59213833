"""Calling a search. numba is imported only then, so that commands which do not search start quickly."""

import threading

from ..model.budget import Algorithm, Budget, Report
from ..model.plan import Itinerary
from ..model.problem import Problem
from ..model.settings import Settings
from ..model.sites import Site, SiteList
from .problems import make_problem

_warm: set[tuple[Algorithm, bool]] = set()
_compiling = threading.Lock()


def run_search(
    problem: Problem, algorithm: Algorithm, budget: Budget, report: Report, start: Itinerary = ()
) -> list[Itinerary]:
    if algorithm == Algorithm.DEFAULT:
        from ..search import engine

        return engine.search(problem, budget, report, start)
    from ..paper import driver

    return driver.search(problem, algorithm, budget, report)


def serve_most(problem: Problem, budget: Budget, report: Report, start: Itinerary) -> Itinerary:
    """One plan that delivers as much as can be found, whatever its wait. It ends as soon as that is everything."""
    from ..search import engine

    return engine.serve_most(problem, budget, report, start)


def warm_up(algorithm: Algorithm = Algorithm.DEFAULT, further_limits: bool = False) -> None:
    """Compile a search, or load it from the cache, so that none of its time is spent on that.

    The default engine is compiled apart for problems with further limits.
    """
    if not is_warm(algorithm, further_limits):
        with _compiling:
            sites = Site("1", 1, 0, 1), Site("2", 0, 1, 1, opens_min=float(further_limits))
            tiny = make_problem(SiteList((Site("0", 0, 0),), sites, geographic=False), Settings(vehicles=1, capacity=2))
            run_search(tiny, algorithm, Budget(iterations=1, threads=1), lambda *_: None)
            _warm.add((algorithm, further_limits))


def is_warm(algorithm: Algorithm = Algorithm.DEFAULT, further_limits: bool = False) -> bool:
    return (algorithm, further_limits) in _warm
