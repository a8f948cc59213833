"""Moving long stretches at once: what removing and reinserting a few stops cannot do.

The changed routes are priced by `refresh`, so a reversed stretch is right on an asymmetric matrix too.
"""

from ...jit import kernel, outlined, widen
from ...jit.random import below, uniform
from .layout import RELOAD, UNSERVED, Instance, State
from .routes import refresh, touch

PARTNERS = 12


@kernel
def exchange(instance: Instance, state: State, seed: int) -> None:
    """Reverse, move or swap stretches so that job `seed` comes to lie beside one of its neighbours."""
    random, near = state.random, min(PARTNERS + 1, instance.neighbours.shape[1])
    partner = instance.neighbours[seed, min(near - 1, 1 + below(random, near - 1))]
    a, b = widen(state.route_of[seed]), widen(state.route_of[partner])
    if a == UNSERVED or b == UNSERVED:
        return
    i, k = widen(state.position_of[seed]), widen(state.position_of[partner])
    kind = uniform(random)
    if kind < 0.1:  # With any vehicle, an idle one too: whole routes, or this tail for one as long.
        b = below(random, len(state.routes))
        i = 0 if kind < 0.05 else i
        k = min(i, state.routes[b].size)
        if a != b:
            _swap(instance, state, a, i, state.routes[a].size, b, k, state.routes[b].size)
    elif instance.rules[0].reloads and kind < 0.6:
        _swap_trips(instance, state, a, i)
    elif a == b:
        _rearrange(instance, state, a, min(i, k), max(i, k))
    else:
        a_end, b_end = widen(state.routes[a].size), widen(state.routes[b].size)
        if kind > 0.75:  # Stretches of like length instead of the tails.
            length = 1 + below(random, b_end - k)
            a_end, b_end = min(a_end, i + length + below(random, 3)), k + length
        _swap(instance, state, a, i + 1, a_end, b, k, b_end)


@kernel
def _rearrange(instance: Instance, state: State, r: int, low: int, high: int) -> None:
    """Within one route: reverse a stretch, or let two adjoining stretches change places."""
    kind, size = uniform(state.random), widen(state.routes[r].size)
    touch(state, r)
    if kind < 0.3:
        _reverse(state, r, low + 1, high + 1)
    elif kind < 0.5:
        _reverse(state, r, low, high)
    elif kind < 0.6:
        _reverse(state, r, low, size)
    elif high > low:
        end = size if kind < 0.8 else high + 1 + below(state.random, size - high)
        _reverse(state, r, low + 1, end)
        _reverse(state, r, low + 1, low + 1 + end - high)
        if uniform(state.random) < 0.5:
            _reverse(state, r, low + 1 + end - high, end)
    refresh(instance, state, r)


@kernel
def _swap_trips(instance: Instance, state: State, a: int, position: int) -> None:
    """Exchange the trip at a position of route a with any other trip."""
    other = below(state.random, len(instance.jobs))
    b = widen(state.route_of[other])
    if b == UNSERVED:
        return
    a_first, a_end = _trip_around(state, a, position)
    b_first, b_end = _trip_around(state, b, widen(state.position_of[other]))
    if a != b:
        _swap(instance, state, a, a_first, a_end, b, b_first, b_end)
    elif a_first != b_first:
        first, end = min(a_first, b_first), max(a_end, b_end)
        early_length, late_length = min(a_end, b_end) - first, end - max(a_first, b_first)
        touch(state, a)
        _reverse(state, a, first, end)
        _reverse(state, a, first, first + late_length)
        _reverse(state, a, first + late_length, end - early_length)
        _reverse(state, a, end - early_length, end)
        refresh(instance, state, a)


@kernel
def _trip_around(state: State, r: int, position: int) -> tuple[int, int]:
    first, end = position, position
    while first > 0 and state.visits[r, first - 1] != RELOAD:
        first -= 1
    while end < state.routes[r].size and state.visits[r, end] != RELOAD:
        end += 1
    return first, end


@kernel
def _reverse(state: State, r: int, first: int, end: int) -> None:
    visits = state.visits[r]
    for k in range((end - first) // 2):
        visits[first + k], visits[end - 1 - k] = visits[end - 1 - k], visits[first + k]


@outlined
def _swap(instance: Instance, state: State, a: int, a_first: int, a_end: int, b: int, b_first: int, b_end: int) -> None:
    """Exchange a stretch of route a with one of route b. It must be the step's first change to either."""
    growth = (b_end - b_first) - (a_end - a_first)
    if state.routes[b].frozen:
        return
    if max(state.routes[a].size + growth, state.routes[b].size - growth) >= state.visits.shape[1]:
        return
    touch(state, a)
    touch(state, b)
    _splice(state, a, a_first, a_end, b, b_first, b_end)
    _splice(state, b, b_first, b_end, a, a_first, a_end)
    refresh(instance, state, a)
    refresh(instance, state, b)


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
