"""Removing strings of neighbouring stops, after Christiaens and Vanden Berghe's SISR (2020)."""

from ...jit import kernel, widen
from ...jit.random import below, uniform
from .layout import RELOAD, UNSERVED, Instance, State
from .routes import refresh, touch

MEAN_REMOVED = 10.0
LONGEST_STRING = 10.0
SPLIT_CHANCE = 0.5
"""How often some stops in the middle of a string are left in place."""
MERGE_CHANCE = 0.3
"""How often the reloads within a string go too, which joins their trips."""
MOST_RECALLED = 8


@kernel
def ruin(instance: Instance, state: State, seed: int) -> None:
    """Remove one string from each of a few routes near job `seed`."""
    random, routes = state.random, len(state.routes)
    longest = min(LONGEST_STRING, max(3.0, len(instance.jobs) / routes))
    strings = 1 + int(uniform(random) * (4 * MEAN_REMOVED / (1 + longest) - 1))
    for r in range(routes):
        state.marks[r] = 0
    for j in instance.neighbours[seed]:
        r = widen(state.route_of[j])
        if r == UNSERVED or state.routes[r].frozen:
            continue
        # A route of several trips passes the same area again and again, so it may lose several strings.
        if state.marks[r] and not (instance.rules[0].reloads and uniform(random) < 0.2):
            continue
        state.marks[r] = 1
        _remove_string(instance, state, r, state.position_of[j], longest)
        strings -= 1
        if strings == 0:
            break


@kernel
def _remove_string(instance: Instance, state: State, r: int, position: int, longest: float) -> None:
    random, visits, size, tally = state.random, state.visits[r], state.routes[r].size, state.tally[0]
    length = 1 + int(uniform(random) * min(size, longest))
    spared = 0
    if 1 < length < size and uniform(random) < SPLIT_CHANCE:
        spared = 1 + below(random, size - length)
    span = length + spared
    lowest = max(0, position - span + 1)
    first = lowest + below(random, min(position, size - span) - lowest + 1)
    first_spared = first + 1 + below(random, length - 1)
    merge = instance.rules[0].reloads != 0 and uniform(random) < MERGE_CHANCE

    touch(state, r)
    kept = first
    for k in range(first, size):
        j = visits[k]
        if k >= first + span or first_spared <= k < first_spared + spared or (j == RELOAD and not merge):
            visits[kept] = j
            kept += 1
        elif j != RELOAD:
            state.route_of[j] = UNSERVED
            state.pending[tally.pending] = j
            tally.pending += 1
    state.routes[r].size = kept
    refresh(instance, state, r)


@kernel
def recall_unserved(instance: Instance, state: State, seed: int) -> None:
    """In a shortage, give a few unserved jobs another try: some near `seed`, and one from anywhere."""
    wanted = below(state.random, MOST_RECALLED + 1)
    if wanted == 0:
        return
    tally = state.tally[0]
    anywhere = some_unserved(state)
    state.pending[0], tally.pending = anywhere, 1
    for j in instance.neighbours[seed]:
        if tally.pending < wanted and j != anywhere and state.route_of[j] == UNSERVED and uniform(state.random) < 0.7:
            state.pending[tally.pending] = j
            tally.pending += 1


@kernel
def some_unserved(state: State) -> int:
    """An unserved job; there must be one."""
    j = below(state.random, len(state.route_of))
    while state.route_of[j] != UNSERVED:
        j = j + 1 if j + 1 < len(state.route_of) else 0
    return j
