"""What to search for next. A run is a series of *legs*: anneals from one plan towards one goal."""

import json
import math
import os
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from .kernels.layout import Archive, Instance

P = dict(hot=1.0, cold=0.02, steps=30.0, power=1.5, explore=0.6, warm=0.25, wlow=0.05, short=0.1, hotshare=0.35)
P.update(json.loads(os.environ.get("TUNE", "{}")))


class Aim(Enum):
    SERVE_ALL = auto()
    """Every job is always in the plan; passing a limit is allowed, at a price."""
    SERVE_MOST = auto()
    """Limits are kept; short routes and the worth served count, waits do not."""
    KEEP_SERVED = auto()
    """Limits are kept, and no worth is given up for a shorter wait."""


@dataclass(frozen=True)
class Leg:
    """Ends after `steps`, or when the share `until` of the budget is spent.

    Temperatures and prices are multiples of the instance's own scale. `cap` bounds the overtime cost.
    """

    aim: Aim
    tour: NDArray[np.int32]
    steps: float
    until: float
    hot: float
    cold: float
    overtime_price: float = 0.0
    cap: float = math.inf


class Schedule:
    """One thread's choice of legs: first hot ones that forget their start, then mostly short ones along the front."""

    def __init__(self, instance: Instance, archive: Archive, rank: int, random: np.random.Generator) -> None:
        self.archive, self.rank, self.random = archive, rank, random
        self.jobs = len(instance.jobs)
        self.full_steps = max(2000.0, P["steps"] * self.jobs ** P["power"])
        self.may_fit = bool(instance.rules[0]["reloads"]) or (
            instance.jobs["demand"].sum() <= instance.vehicles["first_load"].sum()
        )
        self.legs = self.hot_legs = 0

    def next_leg(self, spent: float) -> Leg:
        self.legs += 1
        level = self.archive.level[0]
        complete = level["jobs"] == self.jobs
        if not complete and spent < 0.45:
            return self._seek_service(spent)
        aim = Aim.SERVE_ALL if complete else Aim.KEEP_SERVED
        if self.hot_legs == 0 or (spent < P["explore"] * 0.8 and self.random.random() < P["hotshare"]):
            return self._explore(aim, spent)
        return self._refine(aim, spent)

    def _seek_service(self, spent: float) -> Leg:
        """No plan serves everyone yet: try by turns to squeeze all in, and to serve the most."""
        steps, until = 100.0 * self.jobs * min(self.legs, 10) + 1000, min(0.45, spent + 0.1)
        turn = self.legs + self.rank
        if self.may_fit and turn % 2 and (spent < 0.25 or turn % 4 == 1):
            return Leg(Aim.SERVE_ALL, self._tour(0), steps, until, P["hot"], 0.1, overtime_price=1.0)
        if turn % 4 == 2 and self.legs > 1:
            return Leg(Aim.KEEP_SERVED, self._tour(0), steps, until, P["warm"], P["cold"])
        return Leg(Aim.SERVE_MOST, self._tour(0), steps, until, 1.0, 0.02)

    def _explore(self, aim: Aim, spent: float) -> Leg:
        prices = (0.02, 1.0, 0.2, 4.0)
        price = prices[(self.rank + self.hot_legs) % len(prices)]
        self.hot_legs += 1
        until = max(P["explore"], spent + 0.5 * (1 - spent))
        return Leg(aim, self._tour(0), self.full_steps, until, P["hot"], P["cold"], price)

    def _refine(self, aim: Aim, spent: float) -> Leg:
        size, random = int(self.archive.level[0]["size"]), self.random
        overtime = self.archive.entries["overtime"][:size]
        hot = _log_uniform(random, P["wlow"], P["warm"])
        steps, until = self.full_steps * P["short"], min(1.0, spent + (0.2 if size == 1 else 0.03))
        kind = random.random()
        if kind < 0.15 or overtime[0] == 0:
            return Leg(aim, self._tour(0), steps, until, hot, P["cold"], 0.001)
        if kind < 0.3 or size == 1:
            return Leg(aim, self._tour(size - 1), steps, until, hot, P["cold"], _log_uniform(random, 1.0, 30.0))
        # Between two plans, more often where they lie far apart.
        wait = self.archive.entries["wait"][:size]
        widths = np.diff(wait) / (wait[-1] - wait[0]) - np.diff(overtime) / (overtime[0] - overtime[-1])
        k = int(random.choice(size - 1, p=np.sqrt(widths) / np.sqrt(widths).sum()))
        start = self._tour(k + int(random.integers(2)))
        if kind < 0.55:
            return Leg(aim, start, steps, until, hot, P["cold"], _log_uniform(random, 0.03, 3.0))
        cap = overtime[k] - (overtime[k] - overtime[k + 1]) * random.uniform(0.001, 1.0) ** 2
        return Leg(aim, start, steps, until, hot, P["cold"], 0.001, cap)

    def _tour(self, k: int) -> NDArray[np.int32]:
        return self.archive.tours[self.archive.entries[k]["slot"]].copy()


def _log_uniform(random: np.random.Generator, low: float, high: float) -> float:
    return math.exp(random.uniform(math.log(low), math.log(high)))
