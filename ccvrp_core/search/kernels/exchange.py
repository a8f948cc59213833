"""Moving long stretches at once: what removing and reinserting a few stops cannot do.

The changed routes are priced by `refresh`, so a reversed stretch is right on an asymmetric matrix too.
"""

import numpy as np
from numpy.typing import NDArray

from ...jit import kernel, outlined, widen
from ...jit.random import below, uniform
from .layout import RELOAD, UNSERVED, Instance, State
from .routes import refresh, touch

PARTNERS = 12


@outlined
def exchange(instance: Instance, state: State, seed: int) -> None:
    """Reverse, move or swap stretches so that job `seed` comes to lie beside one of its neighbours.

    It must be the step's first change.
    """
    random, near = state.random, min(PARTNERS + 1, instance.neighbours.shape[1])
    kind = uniform(random)
    whole_trips = instance.rules[0].reloads != 0 and 0.1 <= kind < 0.6
    partner = widen(instance.neighbours[seed, min(near - 1, 1 + below(random, near - 1))])
    if whole_trips:
        partner = below(random, len(instance.jobs))
    a, b = widen(state.route_of[seed]), widen(state.route_of[partner])
    if kind < 0.1:
        b = below(random, len(state.routes))
    if a == UNSERVED or b == UNSERVED or state.routes[b].frozen or (kind < 0.1 and a == b):
        return

    # The stretches are [a_first, a_end) of route a and [b_first, b_end) of route b: to begin with, their tails.
    a_first, b_first = widen(state.position_of[seed]), widen(state.position_of[partner])
    a_end, b_end = widen(state.routes[a].size), widen(state.routes[b].size)
    if kind < 0.1:  # With any vehicle, an idle one too: whole routes, or tails from the same position.
        a_first *= kind >= 0.05
        b_first = min(a_first, b_end)
    elif whole_trips:
        a_first, a_end = _trip_around(state, a, a_first)
        b_first, b_end = _trip_around(state, b, b_first)
    elif a != b:
        a_first += 1
        if kind > 0.75:  # Stretches of like length instead of the tails.
            length = 1 + below(random, b_end - b_first)
            a_end, b_end = min(a_end, a_first + length + below(random, 3) - 1), b_first + length

    growth = (b_end - b_first) - (a_end - a_first)
    if a != b and max(state.routes[a].size + growth, state.routes[b].size - growth) >= state.visits.shape[1]:
        return
    touch(state, a)
    touch(state, b)
    if a != b:
        _splice(state, a, a_first, a_end, b, b_first, b_end)
        _splice(state, b, b_first, b_end, a, a_first, a_end)
        refresh(instance, state, b)
    elif not whole_trips:
        _rearrange(state, a, min(a_first, b_first), max(a_first, b_first))
    elif a_first != b_first:
        _change_places(
            state.visits[a], min(a_first, b_first), min(a_end, b_end), max(a_first, b_first), max(a_end, b_end)
        )
    refresh(instance, state, a)


@kernel
def _rearrange(state: State, r: int, low: int, high: int) -> None:
    """Within one route: reverse a stretch, or let two adjoining stretches change places."""
    kind, visits, size = uniform(state.random), state.visits[r], widen(state.routes[r].size)
    if kind < 0.6:
        _reverse(visits, low + (kind < 0.3), high + 1 if kind < 0.3 else high if kind < 0.5 else size)
    elif high > low:
        end = size if kind < 0.8 else high + 1 + below(state.random, size - high)
        if uniform(state.random) < 0.5:
            _reverse(visits, low + 1, high)
        _change_places(visits, low + 1, high, high, end)


@outlined
def _change_places(visits: NDArray[np.int32], first: int, early_end: int, late_first: int, end: int) -> None:
    """Swap [first, early_end) with [late_first, end): reverse the whole, then each of its three parts back."""
    _reverse(visits, first, end)
    _reverse(visits, first, first + end - late_first)
    _reverse(visits, first + end - late_first, end - (early_end - first))
    _reverse(visits, end - (early_end - first), end)


@kernel
def _trip_around(state: State, r: int, position: int) -> tuple[int, int]:
    first, end = position, position
    while first > 0 and state.visits[r, first - 1] != RELOAD:
        first -= 1
    while end < state.routes[r].size and state.visits[r, end] != RELOAD:
        end += 1
    return first, end


@outlined
def _reverse(visits: NDArray[np.int32], first: int, end: int) -> None:
    for k in range((end - first) // 2):
        visits[first + k], visits[end - 1 - k] = visits[end - 1 - k], visits[first + k]


@kernel
def _splice(state: State, r: int, first: int, end: int, source: int, source_first: int, source_end: int) -> None:
    """Replace a stretch of route r by one of the saved route `source`."""
    size = first
    for k in range(source_first, source_end):
        state.visits[r, size] = state.saved_visits[source, k]
        size += 1
    for k in range(end, state.saved_size[r]):
        state.visits[r, size] = state.saved_visits[r, k]
        size += 1
    state.routes[r].size = size
