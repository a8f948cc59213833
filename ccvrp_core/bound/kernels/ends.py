"""How much the rest of a route can gain at most, with no limits but with a price on load.

Routes grow backwards from their ends, by the units of weight behind a site: a minute's drive before it costs that
many. So the work is a table over sites, memories and weights, with no clock in it.
"""

import numpy as np
from numpy.typing import NDArray

from ...jit import entry, inlined, widen
from .layout import MEMORIES, MOST_UNITS, NEIGHBOURS, TIMES, Reals, Shift


@inlined
def remembered(shift: Shift, site: int, memory: int, members: NDArray[np.int32]) -> int:
    """Put a site and those of its memory into `members`, and return how many they are."""
    members[0], count = site, 1
    for k in range(NEIGHBOURS):
        if memory >> k & 1:
            members[count] = shift.neighbours[site, k]
            count += 1
    return count


@inlined
def memory_at(shift: Shift, site: int, members: NDArray[np.int32], count: int) -> int:
    """The memory after going on to a site, or -1 if that is one of the members."""
    memory = 0
    for k in range(count):
        if members[k] == site:
            return -1
        memory |= shift.bit[site, members[k]]
    return widen(memory)


@entry
def bound_ends(
    shift: Shift,
    prizes: Reals,
    gains: Reals,
    step_min: Reals,
    layers: Reals,
    settled: Reals,
    onward: Reals,
    members: NDArray[np.int32],
    most_work: int,
) -> float:
    """Fill `gains`, by site and time. Returns the least reduced cost of a whole route, or -inf past `most_work`.

    `layers` holds the costs of the ends that wait, by weight, site and memory, as if their first site were reached at
    minute 0. `settled` holds those of lighter ends, reached at the earliest.
    """
    sites, count, ring = shift.sites, len(shift.sites), MOST_UNITS + 1
    for i in range(count):
        for memory in range(MEMORIES):
            settled[i, memory] = np.inf
            for k in range(ring):
                layers[k, i, memory] = np.inf
        for time in range(TIMES):
            gains[i, time] = 0.0
        if prizes[i] > 0:
            layers[sites[i].units, i, 0] = -prizes[i]
    least, last_alive, work = 0.0, 0, 0
    for units in range(1, shift.most_units + 1):
        weight, layer = units * shift.unit, layers[units % ring]
        for i in range(count):
            onward[i] = np.inf
        for j in range(count):
            for memory in range(MEMORIES):
                cost = layer[j, memory]
                if cost == np.inf:
                    continue
                layer[j, memory], earliest = np.inf, cost + weight * sites[j].first_min
                if earliest >= 0 or _is_dominated(settled[j], memory, earliest):
                    continue
                settled[j, memory], least, last_alive = earliest, min(least, earliest), units
                known, minutes_to = remembered(shift, j, memory, members), shift.minutes_to[j]
                work += count
                for i in range(count):
                    longer = cost + weight * minutes_to[i]
                    there = memory_at(shift, i, members, known) if longer + weight * sites[i].first_min < 0 else -1
                    if there >= 0:
                        onward[i] = min(onward[i], longer)
                        if prizes[i] > sites[i].units * shift.unit * sites[i].first_min:
                            waiting = layers[(units + sites[i].units) % ring, i]
                            waiting[there] = min(waiting[there], longer - prizes[i])
        for i in range(count):
            for time in range(TIMES if onward[i] < np.inf else 0):
                gains[i, time] = min(gains[i, time], onward[i] + weight * (sites[i].first_min + time * step_min[i]))
        if work > most_work:
            return -np.inf
        if units - last_alive >= MOST_UNITS:
            break
    return least


@inlined
def _is_dominated(settled: Reals, memory: int, cost: float) -> bool:
    """Whether a settled end is no heavier and no dearer, and remembers no more."""
    part = memory
    while settled[part] > cost:
        if part == 0:
            return False
        part = (part - 1) & memory
    return True
