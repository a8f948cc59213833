"""Copying a plan between a thread's state and a solution's rows."""

from ...jit import inlined, kernel, widen
from .goods import choose_given, load_chosen, note_missing, write_units
from .layout import END, RELOAD, UNUSED, Instance, Integers, Reals, State
from .routes import refresh
from .stops import missing_at, set_quantity, spare_stop


@kernel
def read_solution(instance: Instance, state: State, sites: Integers, quantities: Reals, units: Reals) -> None:
    """Read a solution, even one of another instance: quantities are cut to the wants, and stops not allowed go."""
    for j in range(len(state.route_of)):
        state.route_of[j] = UNUSED
    at = 0
    for r in range(len(state.routes)):
        size = 0
        while sites[at] != END:
            s = widen(sites[at])
            j = widen(RELOAD) if s == RELOAD else _take_stop(instance, state, s, quantities[at], units, at)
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
def _take_stop(instance: Instance, state: State, s: int, quantity: float, units: Reals, at: int) -> int:
    site, missing = instance.sites[s], missing_at(instance, state, s)
    j, spare = spare_stop(instance, state, s)
    note_missing(instance.limits, state.tally, instance.first_stop, state.route_of, s)
    quantity = choose_given(instance.limits, state.tally, units, at, min(quantity, missing))
    if spare == 0 or quantity <= 0 or (quantity < site.wanted and not site.divisible):
        return widen(UNUSED)
    set_quantity(instance, state, j, quantity)
    load_chosen(state.tally, j, 0.0, 1.0)
    return j


@kernel
def write_solution(state: State, sites: Integers, quantities: Reals, units: Reals) -> None:
    """With an empty row for the quantities, every stop is a whole site and has that site's number."""
    at = 0
    for r in range(len(state.routes)):
        size = state.routes[r].length
        for k in range(size):
            sites[at + k] = state.visits[r, k]
        for k in range(at, at + size if len(quantities) else at):
            if sites[k] != RELOAD:
                stop = state.stops[sites[k]]
                write_units(state.tally, widen(sites[k]), units, k)
                sites[k], quantities[k] = stop.site, stop.quantity
        sites[at + size] = END
        at += size + 1
