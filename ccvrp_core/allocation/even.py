"""The answer to a shortage that gives every site the same share, times its priority.

The *level* is that share. It is raised for as long as the search finds a plan that reaches it; what room and time are
then left go to the lowest shares first.
"""

import functools

import numpy as np

from ..search.instance import with_wants
from ..search.kernels.layout import Instance, Integers, Reals
from ..search.parallel import ParallelSearch, patience
from ..search.residual import ResidualInstance
from ..search.solution import Solution
from ..search.strategies import Aim, MakeRoom, ServeMore, ShortenWaits
from ..search.worker import NO_SITES, Worker

VISIT_UNTIL, LEVEL_UNTIL, LEFTOVER_UNTIL = 0.3, 0.6, 0.67
"""The shares of the budget by which each stage ends."""
LARGEST_STEP, FINEST_STEP = 1.0, 0.001
LEFTOVER_STEP, HURRIED_LEFTOVER_STEP = 0.02, 0.15
"""By how much the level rises at a time, as a share of itself."""
FRESH_LEVELS = 0.97, 0.8, 0.55, 0.35, 0.2
"""Tried in turn, as shares of the level at which as much would be delivered as with no regard to shares."""
ROUNDING_UP = 0.005
"""The share of all that is delivered which rounding up may take."""


def share_out(search: ParallelSearch, residual: ResidualInstance, free: Instance, start: Solution) -> Solution:
    """A plan with the final quantity for each site. It is no less even than `start`, if that is valid."""
    sharing = _Sharing(search, residual, free)
    most = search.archive.solution(0).quantities.sum()
    sharing.visit_everyone(start)
    sharing.build_afresh(most)
    sharing.raise_greedily()
    sharing.raise_by_search()
    sharing.give_out_leftovers()
    return sharing.best


def front(search: ParallelSearch, residual: ResidualInstance, free: Instance, shared: Solution) -> list[Solution]:
    """The front of the plans that bring each site what `shared` does."""
    if shared.idle.all():
        return [shared]
    search.restart(
        with_wants(free, shared.delivered(len(free.sites)), shared.delivered_units(len(free.sites))), [shared]
    )
    search.run(search.strategies(ShortenWaits), 1.0)
    sharing = _Sharing(search, residual, free)
    return [sharing.with_idle_vehicles_used(solution) for solution in search.front()]


class _Sharing:
    """`best` is always a valid plan. Levels count what a site was given before, and only `rising` sites follow them."""

    def __init__(self, search: ParallelSearch, residual: ResidualInstance, free: Instance) -> None:
        self._search, self._residual, self._free = search, residual, free
        self._claim = residual.priority * residual.demand
        self._rising = np.ones(len(free.sites), dtype=bool)
        self._filler = Worker(free, np.random.default_rng(0))
        self.best = Solution.empty(free)

    @property
    def _got(self) -> Reals:
        return self.best.delivered(len(self._claim))

    @property
    def _short(self) -> np.ndarray:
        return self._rising & (self._got < self._residual.wanted)

    def _level(self) -> float:
        """The lowest level that `best` does not reach."""
        return float(((self._residual.given + self._got + 1) / self._claim)[self._short].min())

    def _wanted_at(self, level: float) -> Reals:
        """Rounded down; but up where that costs next to nothing, since a unit is a large share of a small site."""
        residual, exact = self._residual, np.minimum(level * self._claim, self._residual.demand)
        share = np.maximum(1.0, np.floor(exact * (1 + 1e-12)))
        if np.ceil(exact).sum() - share.sum() < ROUNDING_UP * share.sum():
            share = np.maximum(share, np.ceil(exact * (1 - 1e-12)))
        return np.where(self._rising, (share - residual.given).clip(0.0, residual.wanted), self._got)

    def visit_everyone(self, start: Solution) -> None:
        """One unit for every site that has had nothing; or for as many people as can be reached, else sites."""
        search, residual, wanted = self._search, self._residual, self._wanted_at(0.0)
        self._filler.repair(start, NO_SITES)
        if self._filler.is_valid:
            self.best = self._filler.solution()
        if (self._got >= wanted).all():
            return
        people = np.array([site.people or 0.0 for site in residual.sites], dtype=float)
        search.restart(self._wanting(wanted, people + 1 / (len(people) + 1)), [self.best], from_scratch=True)
        first = search.archive.solution(0)
        squeezing = search.strategies(functools.partial(MakeRoom, lambda: first))
        search.run(squeezing, VISIT_UNTIL / 3, to_complete=True, most_steps=30 * len(people), shown=self._preview)
        search.restart(search.workers[0].instance, search.front())
        search.run(search.strategies(ServeMore), VISIT_UNTIL, to_complete=True, shown=self._preview)
        self._go_on_from_visits()

    def _go_on_from_visits(self) -> None:
        self.best = self._search.archive.solution(0)
        self._rising = self._residual.given + self._got > 0

    def _preview(self) -> list[Solution]:
        """What would come of the visits found so far. One unit each is no plan to show."""
        preview = _Sharing(self._search, self._residual, self._free)
        preview._go_on_from_visits()
        preview.raise_greedily()
        return [preview.best]

    def build_afresh(self, most: float) -> None:
        """Routes that were made for one unit each suit real loads badly. No even plan delivers more than `most`."""
        empty, sites = Solution.empty(self._free), self._free.sites
        farthest = (-sites["far_min"]).argsort(kind="stable").astype(np.int32)
        level = (most + self._residual.given.sum()) / self._claim.sum()
        for share in FRESH_LEVELS:
            if not self._short.any() or share * level <= self._level():
                return
            self._filler.set_instance(self._instance(self._wanted_at(share * level)))
            self._filler.repair(empty, farthest, Aim.SERVE_MOST, give_up=True)
            if self._filler.archive.complete:
                self.best = self._filler.solution()
                return

    def raise_greedily(self) -> None:
        """By insertions alone, in steps that double while they succeed and then shrink."""
        step, doubling = 1.0, True
        while self._short.any() and step > 10 * FINEST_STEP:
            wanted = self._wanted_at(self._level() * (1 + step))
            filled = self._filled(wanted, self._largest_first(wanted), give_up=True)
            if self._filler.archive.complete:
                self.best = filled
            else:
                doubling = False
            step = min(2 * step, 8.0) if doubling else step / 2

    def raise_by_search(self) -> None:
        """The workers anneal without a break. Whenever one reaches the level, all go on to a higher one."""
        search, step = self._search, LARGEST_STEP
        if not self._short.any() or not search.has_time(LEVEL_UNTIL):
            return
        search.restart(self._instance(self._wanted_at(self._level() * (1 + step))), [self.best])
        strategies = search.strategies(functools.partial(MakeRoom, lambda: self.best))
        stops, raised_at = strategies[0].stops, search.steps
        while search.has_time(LEVEL_UNTIL) and search.steps - raised_at < max(patience(stops), raised_at):
            effort = 200 + stops * (2 if step > 0.1 else 10)  # A large step that does not succeed at once is too large.
            search.run(strategies, LEVEL_UNTIL, to_complete=True, most_steps=effort, shown=lambda: [self.best])
            if search.archive.complete:
                self.best, step, raised_at = (
                    search.archive.solution(0),
                    min(LARGEST_STEP, max(2 * step, FINEST_STEP)),
                    search.steps,
                )
                if not self._short.any():
                    return
            elif step == 0:
                continue
            else:
                step = step / 4 if step > FINEST_STEP else 0.0
            search.retarget(self._instance(self._wanted_at(self._level() * (1 + step))))

    def give_out_leftovers(self, search: bool = True) -> None:
        """Let the lowest shares rise. A site that can get no more drops out, and the others go on."""
        residual, search, level = self._residual, self._search, 0.0
        self._rising[:] = True
        while (short := self._short).any():
            shares = (residual.given + self._got) / self._claim
            step = LEFTOVER_STEP if search.has_time(1.0) and len(shares) <= 1000 else HURRIED_LEFTOVER_STEP
            level = max(level, shares[short].min()) * (1 + step)
            share = np.floor(level * self._claim) + 1 - residual.given
            wanted = np.where(short, share.clip(self._got, residual.wanted), self._got)
            filled = self._filled(wanted, shares.argsort(kind="stable").astype(np.int32))
            if search and not self._filler.archive.complete and search.has_time(LEFTOVER_UNTIL):
                filled = self._rearranged(wanted, filled)
            self.best = filled
            self._rising &= self._got >= wanted

    def with_idle_vehicles_used(self, solution: Solution) -> Solution:
        self.best = solution
        if solution.idle.any():
            self.give_out_leftovers(search=False)
        return self.best

    def _rearranged(self, wanted: Reals, filled: Solution) -> Solution:
        """A plan that brings all that is wanted, if a short search finds one; else `filled`."""
        search = self._search
        search.restart(self._instance(wanted), [filled])
        strategies = search.strategies(functools.partial(MakeRoom, lambda: filled))
        until = min(LEFTOVER_UNTIL, search.spent + 0.01)
        search.run(
            strategies, until, to_complete=True, most_steps=100 * strategies[0].stops + 2000, shown=lambda: [filled]
        )
        return search.archive.solution(0) if search.archive.complete else filled

    def _filled(self, wanted: Reals, order: Integers, give_up: bool = False) -> Solution:
        """`best`, with as much more of what is wanted as insertions can add: first at the stops that it has."""
        filler = self._filler
        filler.set_instance(self._instance(wanted))
        filler.repair(self.best, order, Aim.SERVE_MOST, new_stops=not give_up)
        if give_up:
            filler.repair(filler.solution(), order, Aim.SERVE_MOST, give_up=True)
        return filler.solution() if filler.is_valid else self.best

    def _instance(self, wanted: Reals) -> Instance:
        """Small sites count for as much as large ones, or a search would drop them for the time that they take."""
        return self._wanting(wanted, 1 / np.maximum(1.0, wanted) + 1 / max(1.0, wanted.mean()), self._rising)

    def _wanting(self, wanted: Reals, prize_a_unit: Reals, of_each: np.ndarray | None = None) -> Instance:
        """The sites `of_each` want that share of every item, so that heavy units do not crowd out light ones."""
        least = self.best.delivered_units(len(wanted))
        if of_each is not None:
            least = np.maximum(least, self._residual.share_of_each(wanted) * of_each[:, None])
        units = self._residual.units_weighing(wanted, least)
        if self._residual.problem.items:  # A site's prize stays the same, however its goods are rounded up.
            prize_a_unit = prize_a_unit * wanted / np.maximum(1.0, units @ self._residual.supplies.weight)
        return with_wants(self._free, wanted, units, prize_a_unit)

    @staticmethod
    def _largest_first(wanted: Reals) -> Integers:
        return (-wanted).argsort(kind="stable").astype(np.int32)
