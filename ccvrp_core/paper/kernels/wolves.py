"""Sections 3.4 and 3.7: the position update and the algorithm's steps."""

from typing import Any

from numpy.typing import NDArray

from ...jit import entry, inlined, kernel
from ...jit.random import below, uniform
from .decoding import decode, write_back
from .fitness import fitness, overload
from .layout import LOWER_BOUND, NO_SEARCH, TRAVEL_2OPT, UPPER_BOUND, Case, Pack, Reals
from .leaders import update_best_three, update_set
from .two_opt import improve


@entry
def hunt(case: Case, pack: Pack, search: int, first_turn: int, turns: int, progress: float, pace: float) -> None:
    """Steps 2 to 7, one wolf a turn so that the caller can stop at any time.

    it / MaxIter is `progress` where time is the budget, and `pace` for each turn made where iterations are.
    """
    wolves = len(pack.positions)
    for turn in range(first_turn, first_turn + turns):
        wolf = turn % wolves
        assess(case, pack, pack.positions[wolf], search)
        if wolf == wolves - 1:
            choose_leaders(pack, search != TRAVEL_2OPT)
            control = 2 - 2 * min(1.0, progress + (turn - wolf) * pace)
            for other in range(wolves):
                update_position(pack.positions[other], pack.chosen, control, pack.random)


@kernel
def assess(case: Case, pack: Pack, position: Reals, search: int) -> None:
    """Steps 2 to 4: decode, search locally if the loads are within capacity, and update the leaders."""
    decode(position, pack.paths)
    if search != NO_SEARCH and overload(case, pack.paths) == 0:
        improve(case, pack, search)
        write_back(position, pack.paths)
    values = fitness(case, pack.paths, search == TRAVEL_2OPT)
    if search == TRAVEL_2OPT:
        update_best_three(pack.leaders, values, position, pack.paths)
    else:
        update_set(pack.leaders, values, position, pack.paths, pack.random)


@inlined
def choose_leaders(pack: Pack, at_random: bool) -> None:
    """Step 5: three different members of the set; with fewer than three, members repeat."""
    size = pack.leaders.size[0]
    alpha, beta, delta = 0, min(1, size - 1), min(2, size - 1)
    if at_random:
        alpha, beta, delta = below(pack.random, size), below(pack.random, size), below(pack.random, size)
        while size >= 2 and beta == alpha:
            beta = below(pack.random, size)
        while size >= 3 and delta in (alpha, beta):
            delta = below(pack.random, size)
    for rank, member in enumerate((alpha, beta, delta)):
        for i in range(pack.chosen.shape[1]):
            pack.chosen[rank, i] = pack.leaders.positions[member, i]


@inlined
def update_position(position: Reals, chosen: Reals, wa: float, random: NDArray[Any]) -> None:
    """Equations 14 to 22, with new r1 and r2 for each component and leader. The result is clipped to the bounds."""
    for i in range(len(position)):
        total = 0.0
        for leader in range(3):
            wc = 2 * uniform(random)  # 14
            wa_k = 2 * wa * uniform(random) - wa  # 15
            distance = abs(wc * chosen[leader, i] - position[i])  # 16 to 18
            total += chosen[leader, i] - wa_k * distance  # 19 to 21
        position[i] = min(UPPER_BOUND, max(LOWER_BOUND, total / 3))  # 22
