"""One thread's search: it runs its schedule's legs in short calls to the kernels."""

import math
import threading
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .kernels.anneal import anneal, begin
from .kernels.layout import END, HORIZON_MIN, Instance
from .packing import new_archive, new_state
from .schedule import Aim, Leg, Schedule

CALL_SECONDS = 0.02
CALL_STEPS = 1000
"""A call's length where steps, not seconds, are counted."""


class Worker:
    def __init__(self, instance: Instance, rank: int, seed: int) -> None:
        random = np.random.default_rng([seed, rank])
        self.instance = instance
        self.state = new_state(instance, int(random.integers(2**63)))
        self.archive = new_archive(instance)
        self.schedule = Schedule(instance, self.archive, rank, random)
        self.steps = 0
        self._goal = self.state.goal[0]
        self._leg: Leg | None = None
        self._leg_began = (0, 0.0)
        self._steps_a_second = 5000.0
        self._step_wait = self._step_min = 1.0
        self._unit_price = 1.0
        self._penalties = (0.0, 0.0)
        jobs = instance.jobs
        # Scarce room goes to the highest priority first, and within that to the largest.
        self._by_worth = np.lexsort((-jobs["demand"], -(jobs["worth"] / jobs["demand"]).astype("f4"))).astype(np.int32)

    def construct(self, start: NDArray[np.int32]) -> float | None:
        """Put first valid plans into the archive, and take the scale of temperatures and prices from them.

        Returns the worth that `start` serves as it stands, or None if it is empty or passes a limit.
        """
        jobs, empty = self.instance.jobs, np.full(len(self.instance.vehicles), END, np.int32)
        nearest = np.lexsort((jobs["far_min"], jobs["deadline_min"])).astype(np.int32)
        self._aim(Aim.KEEP_SERVED)
        worth = None
        if len(start) > len(empty):
            begin(self.instance, self.state, self.archive, start, nearest[:0])
            worth = float(self.archive.level[0]["worth"]) if self.archive.level[0]["size"] else None
            begin(self.instance, self.state, self.archive, start, nearest)
        begin(self.instance, self.state, self.archive, empty, nearest)
        self._measure()
        if self.archive.level[0]["jobs"] < len(jobs):
            begin(self.instance, self.state, self.archive, empty, self._by_worth)
            self._aim(Aim.SERVE_MOST)
            begin(self.instance, self.state, self.archive, empty, self._by_worth)
        return worth

    def top_up(self, tour: NDArray[np.int32]) -> None:
        """Add to a partial plan whatever still fits."""
        self._aim(Aim.KEEP_SERVED)
        begin(self.instance, self.state, self.archive, tour, self._by_worth)
        self._leg = None

    def run(self, spent: Callable[[int], float], last_step: float, pause_at: float, stop: threading.Event) -> None:
        """Search until step `last_step` or the time `pause_at`. `spent` turns steps into the budget's share."""
        while self.steps < last_step and (now := time.perf_counter()) < pause_at and not stop.is_set():
            share = spent(self.steps)
            if share >= 1:
                return
            leg = self._leg if self._leg and self._share_of_leg(self._leg, share) < 1 else self._take_next_leg(share)
            steps = CALL_STEPS if math.isinf(pause_at) else self._steps_a_second * min(CALL_SECONDS, pause_at - now)
            steps = max(1, math.ceil(min(steps, last_step - self.steps, self._leg_began[0] + leg.steps - self.steps)))
            scale = self._step_min if leg.aim == Aim.SERVE_MOST else self._step_wait
            temperature = scale * leg.hot * (leg.cold / leg.hot) ** self._share_of_leg(leg, share)
            anneal(self.instance, self.state, self.archive, steps, temperature, (leg.cold / leg.hot) ** (1 / leg.steps))
            self.steps += steps
            if steps > 20:
                self._steps_a_second = steps / max(1e-6, time.perf_counter() - now)
            if leg.aim == Aim.SERVE_ALL:
                self._penalties = self._goal["overload_price"], self._goal["late_price"]

    def _share_of_leg(self, leg: Leg, spent: float) -> float:
        first_step, first_spent = self._leg_began
        return max((self.steps - first_step) / leg.steps, (spent - first_spent) / (leg.until - first_spent))

    def _take_next_leg(self, spent: float) -> Leg:
        leg = self._leg = self.schedule.next_leg(spent)
        self._leg_began = self.steps, spent
        self._aim(leg.aim)
        self._goal["overtime_price"], self._goal["cap"] = leg.overtime_price * self._unit_price, leg.cap
        self.state.routes["frozen"] = leg.frozen
        begin(self.instance, self.state, self.archive, leg.tour, self._by_worth)
        return leg

    def _aim(self, aim: Aim) -> None:
        goal, most = self._goal, aim == Aim.SERVE_MOST
        self.state.routes["frozen"] = False
        goal["strict"] = aim != Aim.SERVE_ALL
        goal["wait_price"], goal["end_price"] = (0.0, 1.0) if most else (1.0, 0.0)
        goal["worth_price"] = 10 * self._step_min / self.instance.jobs["worth"].mean() if most else math.inf
        goal["overtime_price"], goal["cap"], goal["cap_price"] = 0.0, math.inf, self._unit_price
        goal["overload_price"], goal["late_price"] = self._penalties

    def _measure(self) -> None:
        """The scale of a step: how long a typical drive between stops takes, and how much wait it causes."""
        jobs, vehicles, goal = self.instance.jobs, self.instance.vehicles, self._goal
        near = self.instance.neighbours[:, 1:9]
        drives = self.instance.minutes[jobs["place"][:, None], jobs["place"][near]].ravel()
        drives = drives[(drives > 0) & (drives < HORIZON_MIN)]
        drive_min = drives.mean() if len(drives) else jobs["far_min"].clip(1.0, 1e4).mean()
        self._step_min = float(drive_min * vehicles["pace"].mean() + 0.1 * jobs["unload_min"].mean())
        served = max(1, int(self.state.totals[0]["jobs"]))
        weight_behind = (jobs["weight"].mean() or 1.0) * (1 + served / min(served, len(vehicles))) / 2
        self._step_wait = 0.5 * self._step_min * weight_behind
        self._unit_price = weight_behind / (vehicles["rate"].mean() or 1.0)
        goal["usual_cap_price"] = self._unit_price
        goal["usual_overload_price"] = 4 * self._step_wait / jobs["demand"].mean()
        goal["usual_late_price"] = 4 * weight_behind
        self._penalties = goal["usual_overload_price"], goal["usual_late_price"]
