"""The driver: one worker for each core, in rounds after which they pool their archives."""

import math
import time
from concurrent.futures import ThreadPoolExecutor

from ..model.budget import Budget, Report, default_seconds, usable_cores
from ..model.front import READABLE, thin
from ..model.plan import Itinerary
from ..model.problem import Problem
from .kernels.archive import SAME, absorb
from .kernels.layout import END, Archive
from .packing import Packing, new_archive
from .worker import Worker

ROUND_SECONDS = 0.1
ROUND_STEPS = 10_000


def search(problem: Problem, budget: Budget, report: Report, start: Itinerary = ()) -> list[Itinerary]:
    """The routes of the best plans found. With a `start` that is valid, none is worse than it on both counts."""
    began = time.perf_counter()
    packing = Packing(problem, start)
    if not packing.parts:
        return [packing.itinerary([END] * len(packing.free))]
    instance = packing.instance()
    workers = [Worker(instance, rank, budget.seed) for rank in range(budget.threads or usable_cores())]
    best = new_archive(instance)
    seconds = budget.seconds or default_seconds(len(problem.sites))

    def spent(steps: int) -> float:
        return steps / budget.iterations if budget.iterations else (time.perf_counter() - began) / seconds

    def itineraries() -> list[Itinerary]:
        entries = best.entries[: best.level[0]["size"]]
        # Thinning might drop the one plan that beats the start, so the start itself stands in for that.
        fallback = [packing.start_tour()] if start_worth and start_worth >= best.level[0]["worth"] * (1 - SAME) else []
        kept = thin(entries[["wait", "overtime"]].tolist(), READABLE - len(fallback))
        return [packing.itinerary(tour.tolist()) for tour in [*best.tours[entries["slot"][kept]], *fallback]]

    with ThreadPoolExecutor(len(workers), "search") as pool:
        start_worth, *_ = pool.map(Worker.construct, workers, [packing.start_tour()] * len(workers))
        _pool_archives(best, workers)
        improved_at = 0
        while (share := spent(steps := workers[0].steps)) < 1 and not budget.stop.is_set():
            last_step, pause_at = math.inf, math.inf
            if budget.iterations:
                last_step = min(steps + ROUND_STEPS, budget.iterations)
            elif _has_stalled(len(instance.jobs), steps, improved_at):
                break
            else:
                pause_at = min(time.perf_counter() + ROUND_SECONDS, began + seconds)
            round_ = [pool.submit(worker.run, spent, last_step, pause_at, budget.stop) for worker in workers]
            report(share, itineraries)
            for future in round_:
                future.result()
            if _pool_archives(best, workers):
                improved_at = workers[0].steps
    _top_up(best, workers[0])
    return itineraries()


def _pool_archives(best: Archive, workers: list[Worker]) -> bool:
    """Give every worker every plan, and say whether any was new."""
    changes = int(best.level[0]["changes"])
    for worker in workers:
        absorb(best, worker.archive)
    for worker in workers:
        absorb(worker.archive, best)
    return bool(best.level[0]["changes"] != changes)


def _has_stalled(jobs: int, steps: int, improved_at: int) -> bool:
    return steps - improved_at > max(150_000, 400 * jobs**2, 2 * improved_at)


def _top_up(best: Archive, worker: Worker) -> None:
    """Make sure that nothing which a partial plan leaves out would still fit into it."""
    level, worth = best.level[0], -1.0
    while level["jobs"] < len(worker.instance.jobs) and level["worth"] > worth:
        worth = float(level["worth"])
        for slot in best.entries["slot"][: level["size"]]:
            worker.top_up(best.tours[slot])
        absorb(best, worker.archive)
