"""NS-2OPT. The paper only names it: neighbourhood search, greedy swap, 2-opt. This is a plain reading of that."""

import math

from ...jit import entry, inlined
from ...jit.random import below, uniform
from .decoding import decode
from .fitness import fitness
from .layout import LOWER_BOUND, UPPER_BOUND, Case, Pack, Reals
from .wolves import assess


@entry
def explore(case: Case, pack: Pack, search: int, first_turn: int, turns: int, progress: float, pace: float) -> None:
    """Start from the pack's random positions. Then, each iteration: take a member of the non-dominated set, move one
    site to a random place, make the best swap of another site among as many tries as there are wolves, and apply 2-opt.

    An iteration thus decodes as many plans as one of the wolves' does.
    """
    wolves, position = len(pack.positions), pack.chosen[0]
    for turn in range(first_turn, first_turn + turns):
        if turn < wolves:
            assess(case, pack, pack.positions[turn], search)
        elif turn % wolves == 0:
            member = below(pack.random, pack.leaders.size[0])
            for i in range(len(position)):
                position[i] = pack.leaders.positions[member, i]
            moved = below(pack.random, len(position))
            position[moved] = LOWER_BOUND + (UPPER_BOUND - LOWER_BOUND) * uniform(pack.random)
            _greedy_swap(case, pack, position, wolves)
            assess(case, pack, position, search)


@inlined
def _greedy_swap(case: Case, pack: Pack, position: Reals, tries: int) -> None:
    """Make the best of some swaps, by the sum of both fitness values. The first try is no swap at all."""
    site = below(pack.random, len(position))
    best, partner = math.inf, site
    for attempt in range(tries):
        other = below(pack.random, len(position)) if attempt else site
        position[site], position[other] = position[other], position[site]
        decode(position, pack.paths)
        first, second, _ = fitness(case, pack.paths, False)
        position[site], position[other] = position[other], position[site]
        if first + second < best:
            best, partner = first + second, other
    position[site], position[partner] = position[partner], position[site]
