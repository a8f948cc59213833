"""One worker for each core, in rounds after which they pool their archives. The team keeps the search's clock."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor

import numpy as np

from ..model.budget import Budget
from ..model.front import READABLE
from .archive import NO_BAND, Archive, Band
from .kernels.layout import Instance
from .solution import Solution
from .strategies import Strategy
from .worker import Worker

ROUND_SECONDS, ROUND_STEPS = 0.1, 10_000
SHORT_ROUNDS = 300
"""While a stage waits for its first complete plan, the budget has at least so many rounds."""

Show = Callable[[float, Callable[[], list[Solution]]], None]
"""Takes the share of the budget that is spent, and a function that gives the best plans so far."""


class ParallelSearch:
    def __init__(self, pool: Executor, threads: int, budget: Budget, seconds: float, show: Show) -> None:
        self._pool, self._budget, self._seconds, self._show = pool, budget, seconds, show
        self._randoms = [np.random.default_rng([int(budget.seed), rank]) for rank in range(threads)]
        self._began = time.perf_counter()
        self.steps = 0
        self.workers: list[Worker] = []

    @property
    def spent(self) -> float:
        return self._spent(self.steps)

    def has_time(self, until: float) -> bool:
        return self.spent < min(until, 1.0) and not self._budget.stop.is_set()

    def _spent(self, steps: int) -> float:
        if self._budget.iterations:
            return steps / self._budget.iterations
        return (time.perf_counter() - self._began) / self._seconds

    def restart(
        self, instance: Instance, starts: Sequence[Solution], from_scratch: bool = False, band: Band = NO_BAND
    ) -> Archive:
        """Turn to an instance, with first plans from `starts`, and with `from_scratch` from nothing too."""

        def ready(random: np.random.Generator) -> Worker:
            worker = Worker(instance, random, band)
            worker.construct(starts, from_scratch)
            return worker

        self.workers = list(self._pool.map(ready, self._randoms))
        self.archive = Archive(instance, band.width)
        self._pool_archives()
        return self.archive

    def retarget(self, instance: Instance) -> Archive:
        """Let every worker go on from where it is, now that the sites want other quantities."""
        list(self._pool.map(Worker.retarget, self.workers, [instance] * len(self.workers)))
        self.archive = Archive(instance)
        self._pool_archives()
        return self.archive

    def strategies(self, kind: Callable[..., Strategy]) -> list[Strategy]:
        return [kind(worker.instance, worker.archive, rank, worker.random) for rank, worker in enumerate(self.workers)]

    def run(
        self,
        strategies: Sequence[Strategy],
        until: float,
        *,
        to_complete: bool = False,
        most_steps: float = math.inf,
        shown: Callable[[], list[Solution]] | None = None,
    ) -> None:
        """Search until that share of the budget is spent, or `most_steps` are made, or nothing improves any more.

        With `to_complete`, the first plan that delivers all that is wanted ends it too. Meanwhile the plans of the
        archive are shown, or those that `shown` gives.
        """
        budget, first_step, improved_at = self._budget, self.steps, self.steps
        while self.has_time(until) and self.steps - first_step < most_steps:
            stalled = self.steps - improved_at > max(patience(strategies[0].stops), 2 * (improved_at - first_step))
            if (to_complete and self.archive.complete) or (stalled and (to_complete or not budget.iterations)):
                return
            last_step, pause_at = first_step + most_steps, math.inf
            if budget.iterations:
                length = min(ROUND_STEPS, budget.iterations // SHORT_ROUNDS + 20) if to_complete else ROUND_STEPS
                stage_ends = max(self.steps + 1, math.ceil(until * budget.iterations))  # However `until` was rounded.
                last_step = min(last_step, self.steps + length, stage_ends)
            else:
                length_s = min(ROUND_SECONDS, self._seconds / SHORT_ROUNDS + 0.003) if to_complete else ROUND_SECONDS
                pause_at = min(time.perf_counter() + length_s, self._began + self._seconds)
            round_ = [
                self._pool.submit(
                    worker.run, strategy, self._spent, until, self.steps, last_step, pause_at, budget.stop
                )
                for worker, strategy in zip(self.workers, strategies, strict=True)
            ]
            self._show(self.spent, shown or self.front)
            self.steps = max(future.result() for future in round_)
            if self._pool_archives():
                improved_at = self.steps

    def front(self) -> list[Solution]:
        """One fewer than a front may hold, which leaves room for the plan that the search started from."""
        return self.archive.solutions(READABLE - 1)

    def _pool_archives(self) -> bool:
        """Give every worker every plan, and say whether any was new."""
        changes = int(self.archive.threshold.changes)
        for worker in self.workers:
            self.archive.absorb(worker.archive)
        for worker in self.workers:
            worker.archive.absorb(self.archive)
        return bool(self.archive.threshold.changes != changes)


def patience(stops: int) -> int:
    """After so many steps without a gain, more will hardly help."""
    return max(150_000, 400 * stops**2)
