"""A solve as a background job: travel times, the search, and saving on the way."""

import contextlib
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..intake.travel.matrix import read_matrix
from ..model.budget import Algorithm, Budget
from ..model.errors import StoppedError
from ..model.front import Front
from ..model.plan import Itinerary
from ..model.problem import Problem, problem_of
from ..model.sites import SiteList
from ..model.travel import Travel
from ..planning import Watcher, check_size, fastest_with, is_warm, make_problem, solve, warm_up
from ..present.comparison import closure_cost
from . import store
from .jobs import Job
from .map_files import road_file
from .run import Request, Run

if TYPE_CHECKING:
    from ..travel.roads.router import Router

SAVE_SECONDS = 3.0


def solve_request(job: Job, name: str, request: Request) -> Run:
    problem, open_roads = prepare(job, request)
    run = solve_problem(job, name, request, problem)
    if open_roads and request.algorithm == Algorithm.DEFAULT and not job.stop.is_set():
        job.stage = "Working out what the closures cost"
        with contextlib.suppress(StoppedError):
            budget = Budget(seconds=request.seconds, seed=request.seed, stop=job.stop)
            without = fastest_with(open_roads(), run.problem, run.front, budget)
            run.notes.append(closure_cost(run.problem, run.front.plans[0], without))
            keep(job, run)
    return run


def prepare(job: Job, request: Request) -> tuple[Problem, Callable[[], Travel] | None]:
    """The problem, and where roads are closed, a function that gives the travel times without the closures."""
    check_size(request.site_list)
    job.stage, choice = "Working out travel times", request.travel
    travel = open_roads = None
    if choice.road_file:
        router, vehicles = open_router(job, choice.road_file, request.site_list), request.vehicles
        travel, open_roads = router.for_fleet(choice.speeds, choice.closures, vehicles, request.settings.emergency)
    elif choice.matrix is not None:
        travel = read_matrix(
            choice.matrix, request.site_list, choice.other_ids, choice.matrix_options, choice.matrix_order
        )
    return make_problem(request.site_list, request.settings, fleet=request.fleet, travel=travel), open_roads


def open_router(job: Job, name: str, site_list: SiteList) -> "Router":
    from ..travel.roads.router import Router

    def progress(share: float, stage: str) -> None:
        job.share, job.stage = share, stage

    return Router(road_file(name), site_list, progress, job.stop)


def solve_problem(
    job: Job,
    name: str,
    request: Request,
    problem: Problem,
    *,
    start: Itinerary = (),
    stage: str = "Searching",
    as_of_min: float = 0.0,
) -> Run:
    """Search, saving the best so far every few seconds and the finished run at the end."""
    draft = Run(name, request, problem, Front(()), 0, finished=False, as_of_min=as_of_min)
    save_at = time.perf_counter() + 1

    def watch(_: float, front: Front | None) -> None:
        nonlocal save_at
        job.best = (problem.with_routes(len(front.plans[0].routes)), front) if front else None
        if front and (now := time.perf_counter()) >= save_at:
            keep(job, with_front(draft, front))
            save_at = now + max(SAVE_SECONDS, 20 * (time.perf_counter() - now))

    front = search(job, problem, request, stage, watch, start)
    run = replace(with_front(draft, front), finished=True)
    job.stage = "Saving"
    keep(job, run)
    return run


def first_name(run: Run) -> str:
    """Without what a revision or an answer has added to it."""
    return run.name.partition(": ")[0]


def with_front(run: Run, front: Front) -> Run:
    return replace(run, problem=problem_of(run.problem, front.plans[0]), front=front, chosen=front.recommended)


def keep(job: Job, run: Run) -> None:
    """A run that cannot be saved is still shown, with the reason."""
    try:
        store.save(run)
        job.unsaved = None
    except store.StoreError as error:
        job.unsaved = str(error)


def search(
    job: Job, problem: Problem, request: Request, stage: str, watch: Watcher | None = None, start: Itinerary = ()
) -> Front:
    """Only the request's algorithm, time and seed are used."""
    compile_for(job, request.algorithm, problem)
    job.stage, job.share = stage, 0.0

    def report(share: float, front: Front | None) -> None:
        job.share = share
        if watch:
            watch(share, front)

    budget = Budget(seconds=request.seconds, seed=request.seed, stop=job.stop)
    return solve(problem, budget, algorithm=request.algorithm, watch=report, start=start)


def compile_for(job: Job, algorithm: Algorithm, problem: Problem) -> None:
    """Compiling cannot be interrupted, so it goes on in its own thread after a Stop."""
    further_limits = algorithm == Algorithm.DEFAULT and problem.has_further_limits
    if not is_warm(algorithm, further_limits):
        job.stage = "Preparing the search for this computer. The first time, this takes about half a minute"
        compiling = threading.Thread(target=warm_up, args=(algorithm, further_limits), daemon=True)
        compiling.start()
        while compiling.is_alive():
            if job.stop.wait(0.05):
                raise StoppedError
