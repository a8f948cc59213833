"""Between a thread's state and a solution's two rows."""

from ...jit import inlined, kernel, widen
from .layout import END, RELOAD, UNUSED, Instance, Integers, Reals, State
from .routes import refresh
from .stops import missing_at, set_quantity, spare_stop


@kernel
def read_solution(instance: Instance, state: State, sites: Integers, quantities: Reals) -> None:
    """It may be from another instance: what passes a site's want is cut, and a stop not allowed is left out."""
    for j in range(len(state.route_of)):
        state.route_of[j] = UNUSED
    at = 0
    for r in range(len(state.routes)):
        size = 0
        while sites[at] != END:
            s = widen(sites[at])
            j = widen(RELOAD) if s == RELOAD else _take_stop(instance, state, s, quantities[at])
            if (s == RELOAD or j != UNUSED) and size + 1 < state.visits.shape[1]:
                state.visits[r, size] = j
                size += 1
                if s != RELOAD:
                    state.route_of[j] = r
            at += 1
        at += 1
        state.routes[r].length = size
        refresh(instance, state, r)


@inlined
def _take_stop(instance: Instance, state: State, s: int, quantity: float) -> int:
    site, missing = instance.sites[s], missing_at(instance, state, s)
    j, spare = spare_stop(instance, state, s)
    if spare == 0 or min(quantity, missing) <= 0 or (quantity < site.wanted and not site.divisible):
        return widen(UNUSED)
    set_quantity(instance, state, j, min(quantity, missing))
    return j


@kernel
def write_solution(state: State, sites: Integers, quantities: Reals) -> None:
    """With an empty row for the quantities, every stop is a whole site and has that site's number."""
    at = 0
    for r in range(len(state.routes)):
        size = state.routes[r].length
        for k in range(size):
            sites[at + k] = state.visits[r, k]
        for k in range(at, at + size if len(quantities) else at):
            if sites[k] != RELOAD:
                stop = state.stops[sites[k]]
                sites[k], quantities[k] = stop.site, stop.quantity
        sites[at + size] = END
        at += size + 1
