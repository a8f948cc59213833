"""What to search for next. A run is a series of *legs*: anneals from one plan towards one goal."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from .kernels.layout import END, Archive, Instance
from .regions import neighbouring_routes

HOT, WARM, COLD = 1.5, 0.25, 0.04
"""Temperatures, as multiples of the wait that a typical drive between stops causes."""
SERVICE_UNTIL = 0.45
"""The share of the budget for which a shortage is fought; after it, waits are shortened."""
EXPLORE_UNTIL = 0.35
REGION_JOBS = 30, 110
SWEEP = 0.02, 1.0, 0.02, 0.2, 4.0
"""The prices of overtime for the hot legs, in turn. At 1, a minute of it weighs as a minute's delay in mid-route."""
TIE_BREAK = 0.001


class Aim(Enum):
    SERVE_ALL = auto()
    """Every job is always in the plan; passing a limit is allowed, at a price."""
    SERVE_MOST = auto()
    """Limits are kept; short routes and the worth served count, waits do not."""
    KEEP_SERVED = auto()
    """Limits are kept, and no worth is given up for a shorter wait."""


@dataclass(frozen=True)
class Leg:
    """Ends after `steps`, or when the share `until` of the budget is spent. `cap` bounds the overtime cost."""

    aim: Aim
    tour: NDArray[np.int32]
    steps: float
    until: float
    hot: float
    cold: float = COLD
    overtime_price: float = 0.0
    cap: float = math.inf
    frozen: NDArray[np.bool_] | bool = False


class Schedule:
    """One thread's choice of legs: first hot ones that forget their start, then mostly short ones along the front."""

    def __init__(self, instance: Instance, archive: Archive, rank: int, random: np.random.Generator) -> None:
        self.instance, self.archive, self.rank, self.random = instance, archive, rank, random
        self.jobs = len(instance.jobs)
        room = instance.vehicles["first_load"].sum()
        self.may_fit = bool(instance.rules[0]["reloads"]) or instance.jobs["demand"].sum() <= room
        self.legs = self.hot_legs = 0

    def next_leg(self, spent: float) -> Leg:
        self.legs += 1
        complete = self.archive.level[0]["jobs"] == self.jobs
        if not complete and spent < SERVICE_UNTIL:
            return self._seek_service(spent)
        aim = Aim.SERVE_ALL if complete else Aim.KEEP_SERVED
        # Where a hot leg takes little of the budget, fresh starts go on to the end.
        restarts = spent < 0.8 * EXPLORE_UNTIL or (self.hot_legs >= 4 and spent < 0.9)
        if self.hot_legs == 0 or (restarts and self.random.random() < 0.35):
            return self._explore(aim, spent)
        leg = self._refine(aim, spent)
        divisible = complete and self.jobs > 1.5 * REGION_JOBS[0] and len(self.instance.vehicles) > 3
        return self._in_a_region(leg) if divisible and self.random.random() < 0.85 else leg

    def _seek_service(self, spent: float) -> Leg:
        """No plan serves everyone yet: try by turns to squeeze all in, and to serve the most."""
        steps, until = 100.0 * self.jobs * min(self.legs, 10) + 1000, min(SERVICE_UNTIL, spent + 0.1)
        turn, tour = self.legs + self.rank, self._tour(0)
        if self.may_fit and turn % 2 and (spent < 0.25 or turn % 4 == 1):
            return Leg(Aim.SERVE_ALL, tour, steps, until, 1.0, 0.1, overtime_price=1.0)
        if turn % 4 == 2 and self.legs > 1:
            return Leg(Aim.KEEP_SERVED, tour, steps, until, WARM)
        return Leg(Aim.SERVE_MOST, tour, steps, until, 1.0, 0.02)

    def _explore(self, aim: Aim, spent: float) -> Leg:
        price = SWEEP[(self.rank + self.hot_legs) % len(SWEEP)]
        self.hot_legs += 1
        until = max(EXPLORE_UNTIL, spent + 0.3 * (1 - spent))
        hot = HOT if self.hot_legs == 1 else self._between(HOT, 4 * HOT)
        return Leg(aim, self._tour(0), _steps(30, self.jobs), until, hot, overtime_price=price)

    def _refine(self, aim: Aim, spent: float) -> Leg:
        """Push on an end of the front, or work between two of its plans, more often where they lie far apart."""
        size, random = int(self.archive.level[0]["size"]), self.random
        wait, overtime = self.archive.entries["wait"][:size], self.archive.entries["overtime"][:size]
        hot = self._between(0.05, HOT if self.jobs <= REGION_JOBS[0] else WARM)
        until = min(1.0, spent + (0.2 if size == 1 else 0.03))
        kind, price, cap = random.random(), TIE_BREAK, math.inf
        if kind < 0.15 or overtime[0] == 0:
            start = 0
        elif kind < 0.3 or size == 1:
            start, price = size - 1, self._between(1.0, 300.0)
        else:
            widths = np.sqrt(np.diff(wait) / (wait[-1] - wait[0]) - np.diff(overtime) / (overtime[0] - overtime[-1]))
            k = int(random.choice(size - 1, p=widths / widths.sum()))
            start = k + int(random.integers(2))
            if kind < 0.55:
                price = self._between(0.03, 3.0)
            else:  # A cap reaches the plans inside the convex hull, where no price has its optimum.
                cap = overtime[k] - (overtime[k] - overtime[k + 1]) * random.uniform(0.001, 1.0) ** 2
        return Leg(aim, self._tour(start), _steps(3, self.jobs), until, hot, overtime_price=price, cap=cap)

    def _in_a_region(self, leg: Leg) -> Leg:
        """Melt a few neighbouring routes and leave the rest, so that a gain there is not lost to bad luck elsewhere."""
        wanted = min(0.6 * self.jobs, self._between(*REGION_JOBS))
        region, jobs = neighbouring_routes(self.instance, leg.tour, wanted, self.random)
        return replace(leg, frozen=~region, steps=_steps(10, jobs), hot=self._between(WARM, HOT))

    def _tour(self, k: int) -> NDArray[np.int32]:
        tour = self.archive.tours[self.archive.entries[k]["slot"]]
        return tour[: np.flatnonzero(tour == END)[len(self.instance.vehicles) - 1] + 1].copy()

    def _between(self, low: float, high: float) -> float:
        """Evenly on a logarithmic scale."""
        return math.exp(self.random.uniform(math.log(low), math.log(high)))


def _steps(effort: float, jobs: int) -> float:
    return effort * max(70.0, jobs**1.5)
