"""The policy `most` with a ration: bring the whole ration to as many people as possible.

The kernels pay for every unit, but half a ration counts for nothing here. So a first search, which may cut any ration
short, only shows which sites are worth splitting among trips. Those are then *promised* theirs, at a higher prize, and
the others get all or nothing.
"""

import functools

import numpy as np
from numpy.typing import NDArray

from ..model.ration import worth
from ..search.instance import new_instance, with_wants
from ..search.kernels.layout import Instance, Reals
from ..search.parallel import ParallelSearch
from ..search.residual import ResidualInstance
from ..search.solution import Solution, starts_from
from ..search.splitting import Splitting, must_split
from ..search.strategies import FillIn, ServeMore
from ..search.worker import NO_SITES, Worker
from .most import DeliverMost

Flags = NDArray[np.bool_]

REACH_UNTIL = 0.75
"""The share of the budget for reaching people. The rest is for the waits."""
LOOSE_SHARE = 0.55
"""The first search takes this part of the time for reaching people."""
PROMISE = 10.0
"""By how much a promised site's prize is multiplied."""
ROUNDS = 0.25, 0.3, 0.4, 0.5, 1.0
"""Each round's share of the time that is left. A promise that is not kept in two rounds running is taken back."""
LARGE = 0.2
"""A ration that fills this share of the largest vehicle is worth splitting."""
MATTERS = 0.02
"""The share of all the people from which one site is worth a search of its own."""
FEW_SITES, MOST_TRIES = 60, 150
"""Up to FEW_SITES, single sites matter, and other choices of them are tried one by one."""
_KNAPSACK_STEPS = 20_000


class WholeRations(DeliverMost):
    """Where every site can get its ration, it is routed like any demand."""

    def front(self) -> list[Solution]:
        self.start = self._reach_most(REACH_UNTIL)
        if (self.start.delivered(len(self.capped.sites)) < self.capped.wanted).any():
            return self.filled_front(_prizes_by_people(self.capped), self.start)
        return super().front()

    def fullest_plan(self) -> Solution:
        return self._reach_most(1.0)

    def _reach_most(self, until: float) -> Solution:
        """The plan that brings the ration to the most people. It is no worse than the start, if that is valid."""
        reaching = _Reaching(self.search, self.capped, self.start)
        loose = reaching.search_loosely(until * LOOSE_SHARE)
        if not reaching.has_all:
            reaching.promise_from(loose, until)
        return reaching.best


def _prizes_by_people(residual: ResidualInstance) -> Instance:
    """A unit's prize goes by the ration before rounding, or the smallest sites would seem the best and come first."""
    unrounded = (residual.problem.settings.ration or 1.0) * residual.demand - residual.given
    prize_a_unit = worth(residual.problem)[residual.rows] / np.maximum(1.0, unrounded)
    prize_a_unit = prize_a_unit.astype(np.float32).astype(float)  # So that equal prizes are not told apart by noise.
    return with_wants(new_instance(residual, Splitting.FREE), residual.wanted_units, prize_a_unit)


class _Reaching:
    """The search for the sites to serve. `best` is always a valid plan."""

    def __init__(self, search: ParallelSearch, residual: ResidualInstance, start: Solution) -> None:
        self._search, self._residual, self._splittable = search, residual, _prizes_by_people(residual)
        self._wanted, self._must_split = residual.wanted, must_split(residual)
        self._worth = np.where(self._wanted > 0, worth(residual.problem)[residual.rows], 0.0)
        self._random, self._tried = np.random.default_rng(0), set[bytes]()
        self.best = Solution.empty(self._splittable)
        checker = Worker(self._splittable, self._random)
        checker.repair(start, NO_SITES)
        self._start = checker.solution()
        if checker.is_valid:
            self.best = self._start

    @property
    def has_all(self) -> bool:
        return bool(self._served(self.best).all())

    def _got(self, solution: Solution) -> Reals:
        return solution.delivered(len(self._wanted))

    def _served(self, solution: Solution) -> Flags:
        return self._got(solution) >= self._wanted

    def _note(self, solution: Solution) -> None:
        is_better = self._worth[self._served(solution)].sum() > self._worth[self._served(self.best)].sum()
        if is_better or self.best.idle.all():
            self.best = solution

    def search_loosely(self, until: float) -> Solution:
        search = self._search
        search.restart(self._splittable, starts_from(self._start), from_scratch=True)
        search.run(ServeMore, until, to_complete=True)
        self._note(loose := search.best)
        return loose

    def promise_from(self, loose: Solution, until: float) -> None:
        search, few = self._search, np.count_nonzero(self._wanted) <= FEW_SITES
        is_large = self._must_split | (self._wanted >= LARGE * self._splittable.vehicles["capacity"].max())
        is_split = loose.stop_counts(len(is_large)) > 1
        promised = (is_large | is_split) & (2 * self._got(loose) >= self._wanted) & (self._wanted > 0)
        if few:
            self._attempt(promised, loose, search.spent + 0.15 * (until - search.spent))
            self._try_other_choices(float(self._got(loose).sum()), loose, until)
            return
        found, was_unkept = loose, False
        if (hopeful := self._with_the_largest(promised)) is not None:
            self._attempt(promised, loose, search.spent + ROUNDS[0] * (until - search.spent))
            before = self.best
            self._attempt(hopeful, Solution.empty(self._splittable), search.spent + ROUNDS[1] * (until - search.spent))
            found, promised = self.best, promised if self.best is before else hopeful
        for share_of_the_rest in ROUNDS:
            found = self._attempt(promised, found, search.spent + share_of_the_rest * (until - search.spent))
            is_unkept = (promised & ~self._served(found)).any()
            promised, was_unkept = self._kept(promised, found) if is_unkept and was_unkept else promised, is_unkept
            if self.has_all or not search.has_time(until):
                return

    def _with_the_largest(self, promised: Flags) -> Flags | None:
        """A site that takes several whole trips is hard to fit into a full day, so it may get a plan built round it."""
        left_out = np.where(self._must_split & ~promised, self._worth, 0.0)
        if left_out.max() < MATTERS * self._worth.sum():
            return None
        return promised | (np.arange(len(promised)) == left_out.argmax())

    def _kept(self, promised: Flags, found: Solution) -> Flags:
        """The promises without the one that is furthest from being kept."""
        shares = np.where(promised, self._got(found) / np.maximum(1.0, self._wanted), np.inf)
        return promised & (np.arange(len(shares)) != shares.argmin())

    def _try_other_choices(self, room: float, loose: Solution, until: float) -> None:
        """Try the best choice if only the load counted, then swap a few unserved sites for some that are worth less."""
        search, choices = self._search, [self._packed(room), self._served(loose), self._got(loose) > 0]
        for _ in range(MOST_TRIES):
            if self.has_all or not search.has_time(until):
                return
            promised = (choices.pop(0) if choices else self._exchanged()) & (self._wanted > 0)
            if promised.tobytes() not in self._tried:
                self._tried.add(promised.tobytes())
                self._attempt(promised, self.best, min(until, search.spent + 0.04), 300 + 30 * int(promised.sum()))

    def _packed(self, room: float) -> Flags:
        """The sites of the greatest worth whose rations fit into `room`: a knapsack, by dynamic programming."""
        unit = max(1.0, room / _KNAPSACK_STEPS)
        sizes, most = np.ceil(self._wanted / unit).astype(int), int(room / unit)
        value, taken = np.zeros(most + 1), np.zeros((len(sizes), most + 1), dtype=bool)
        for s in np.flatnonzero((sizes > 0) & (sizes <= most)):
            with_it = value[: most + 1 - sizes[s]] + self._worth[s]
            taken[s, sizes[s] :] = with_it > value[sizes[s] :]
            value[sizes[s] :] = np.maximum(value[sizes[s] :], with_it)
        chosen = np.zeros(len(sizes), dtype=bool)
        for site in reversed(range(len(sizes))):
            chosen[site] = taken[site, most]
            most -= sizes[site] * chosen[site]
        return chosen

    def _exchanged(self) -> Flags:
        chosen, random = self._served(self.best), self._random
        added = random.permutation(np.flatnonzero(~chosen))[: random.integers(1, 4)]
        gain = self._worth[added].sum() * random.choice([0.0, 1.0, 1.0, random.random()])
        for s in random.permutation(np.flatnonzero(chosen)):
            if self._worth[s] < gain:
                chosen[s], gain = False, gain - self._worth[s]
        chosen[added] = True
        return chosen

    def _attempt(self, promised: Flags, start: Solution, until: float, most_steps: float = np.inf) -> Solution:
        search, residual = self._search, self._residual
        wanted = promised | ~self._must_split
        prize_a_unit = self._splittable.sites["prize_a_unit"] * np.where(promised, PROMISE, 1.0)
        instance = with_wants(self._splittable, residual.wanted_units * wanted[:, None], prize_a_unit)
        instance.sites["divisible"] &= promised
        if not instance.sites["wanted"].any():
            return start
        search.restart(instance, [start], from_scratch=np.isfinite(most_steps))
        true_prize = max(1e-9, float(self._got(search.best) @ self._splittable.sites["prize_a_unit"]))
        filling = functools.partial(FillIn, 1 - true_prize / self._worth.sum(), search.prize / true_prize)
        search.run(filling, until, to_complete=True, most_steps=most_steps, shown=lambda: [self.best])
        self._note(found := search.best)
        return found
