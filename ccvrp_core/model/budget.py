"""Which search runs, for how long, and how it tells of its progress."""

import math
import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ..language import joined, msg
from .checks import check_numbers, check_type, is_whole
from .errors import InputError
from .front import Front
from .plan import Itinerary

Report = Callable[[float, Callable[[], list[Itinerary]]], None]
"""Takes the share of the budget that is spent, and a function that gives the best routes so far."""
Watcher = Callable[[float, Front | None], None]
"""Takes the share of the search that is done and the best plans so far, if any."""
IN_PROGRESS = msg("search in progress")


class Algorithm(StrEnum):
    """The default engine, the paper's algorithm, and the four that the paper compares it with."""

    DEFAULT = "default"
    DGWO_F2OPT = "dgwo-f2opt"
    DGWO_2OPT = "dgwo-2opt"
    DGWO = "dgwo"
    NS_2OPT = "ns-2opt"
    GWO_2OPT_SO = "gwo-2opt-so"

    @property
    def label(self) -> str:
        return msg("Default engine") if self == Algorithm.DEFAULT else self.value.upper()


def default_seconds(sites: int) -> float:
    """2 s for a few dozen sites, 10 s for 100 to 200, and a minute from 1,000 on."""
    return 2.0 if sites <= 50 else 5.0 if sites < 90 else min(60.0, max(10.0, round(0.06 * sites)))


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Wall `seconds` or `iterations` for each thread; with neither, the algorithm's own default.

    A seed with `iterations` and the same `threads` repeats exactly. Setting `stop` ends the search early.
    """

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 1
    threads: int | None = None
    stop: threading.Event = field(default_factory=threading.Event)

    def __post_init__(self) -> None:
        check_numbers(self, "seconds", "iterations", "threads", optional=True)
        check_numbers(self, "seed")
        if not hasattr(self.stop, "is_set"):  # Any kind of event will do.
            check_type("stop", self.stop, threading.Event, "a threading.Event")
        if self.seconds is not None and self.iterations is not None:
            raise InputError(msg("Give either a search time or a number of iterations, not both."))
        if self.seconds is not None and not 0 < self.seconds <= 86_400:
            message = msg("Search time is {seconds:g} s. Give a number above 0, up to 86,400.", seconds=self.seconds)
            raise InputError(message)
        if self.iterations is not None and not 1 <= self.iterations < math.inf:
            message = msg("Iterations is {iterations}. Give a whole number of 1 or more.", iterations=self.iterations)
            raise InputError(message)
        if self.threads is not None and not is_whole(self.threads, 1, 256):
            raise InputError(msg("Threads is {threads}. Give a whole number from 1 to 256.", threads=self.threads))
        if not 0 <= self.seed < math.inf or self.seed != int(self.seed):
            raise InputError(msg("Seed is {seed}. Give a whole number of 0 or more.", seed=self.seed))


def part_of(budget: Budget, share: float, seconds: float) -> Budget:
    """That share of a budget's iterations or, if it counts none, of its `seconds`."""
    if budget.iterations:
        return replace(budget, iterations=math.ceil(share * budget.iterations))
    return replace(budget, seconds=share * seconds)


def method_of(algorithm: Algorithm, budget: Budget, seconds: float) -> str:
    words = msg(
        "{algorithm}, seed {seed}, {seconds:.1f} s", algorithm=algorithm.label, seed=budget.seed, seconds=seconds
    )
    return joined(", ", [words, msg("stopped early")]) if budget.stop.is_set() else words
