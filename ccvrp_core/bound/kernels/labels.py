"""The cheapest route under the limits, by labels that grow forwards in the order of their times."""

import numpy as np
from numpy.typing import NDArray

from ...jit import entry, inlined, widen
from .ends import memory_at, remembered
from .layout import MEMORIES, NONE, TIMES, Ends, Labels, Reals, Shift


@entry
def cheapest_routes(
    shift: Shift,
    prizes: Reals,
    worth_until: Reals,
    ends: Ends,
    cutoff: float,
    store: Labels,
    members: NDArray[np.int32],
) -> int:
    """Find every site's cheapest route that costs under `cutoff`, as far as one of these is the cheapest of all.

    Returns how many labels were made, or NONE if there was no room for all: the routes are then no proof.
    """
    sites, labels, count = shift.sites, store.labels, len(shift.sites)
    made = waiting = rows = 0
    for i in range(count):
        store.best[i] = NONE
        for memory in range(MEMORIES):
            store.row_of[i, memory] = NONE
    for i in range(count):
        start = max(sites[i].first_min, sites[i].opens_min)
        if start <= worth_until[i]:
            _set(store, made, start, sites[i].weight * start - prizes[i], i, sites[i].load, 0, NONE)
            _push(store, waiting, made, start)
            made, waiting = made + 1, waiting + 1
    while waiting:
        at, waiting = _pop(store, waiting), waiting - 1
        label = labels[at]
        i, clock, cost, load = widen(label.site), label.start_min, label.cost, widen(label.load)
        if _is_dominated(store, i, widen(label.memory), load, cost):
            continue
        if store.row_of[i, label.memory] == NONE:
            if rows == len(store.least):
                return NONE
            store.row_of[i, label.memory], rows = rows, rows + 1
            for more in range(shift.capacity + 1):
                store.least[rows - 1, more] = np.inf
        least = store.least[store.row_of[i, label.memory]]
        for more in range(load, shift.capacity + 1):
            if least[more] <= cost:
                break
            least[more] = cost
        if cost < cutoff and (store.best[i] == NONE or cost < labels[store.best[i]].cost):
            store.best[i] = at
        known, minutes = remembered(shift, i, widen(label.memory), members), shift.minutes[i]
        for j in range(count):
            if clock + minutes[j] > worth_until[j]:
                continue
            site = sites[j]
            start, room = max(clock + minutes[j], site.opens_min), shift.capacity - load - site.load
            longer = cost + site.weight * start - prizes[j]
            if (
                room < 0
                or start > worth_until[j]
                or _cannot_reach(ends, j, start - site.first_min, room, cutoff - longer)
            ):
                continue
            memory = memory_at(shift, j, members, known)
            if memory >= 0 and not _is_dominated(store, j, memory, load + site.load, longer):
                if made == len(labels):
                    return NONE
                _set(store, made, start, longer, j, load + site.load, memory, at)
                _push(store, waiting, made, start)
                made, waiting = made + 1, waiting + 1
    return made


@inlined
def _cannot_reach(ends: Ends, site: int, after_min: float, room: int, gain: float) -> bool:
    """Whether no end gains so much. The gain is concave in the time, so a line between two times lies below it."""
    steps = min(after_min / ends.step_min[site], TIMES - 1.0)
    time = min(int(steps), TIMES - 2)
    for k in range(len(ends.prices)):
        gains = ends.gains[k, site]
        if gains[time] + (steps - time) * (gains[time + 1] - gains[time]) - ends.prices[k] * room >= gain:
            return True
    return False


@inlined
def _is_dominated(store: Labels, site: int, memory: int, load: int, cost: float) -> bool:
    """Whether a settled label, which is no later, has no more load, no more cost and no more in its memory."""
    part = memory
    while True:
        row = store.row_of[site, part]
        if row != NONE and store.least[row, load] <= cost:
            return True
        if part == 0:
            return False
        part = (part - 1) & memory


@inlined
def _set(store: Labels, at: int, start: float, cost: float, site: int, load: int, memory: int, parent: int) -> None:
    label = store.labels[at]
    label.start_min, label.cost, label.site = start, cost, site
    label.load, label.memory, label.parent = load, memory, parent


@inlined
def _push(store: Labels, size: int, label: int, start: float) -> None:
    heap, keys, at = store.heap, store.heap_min, size
    while at and keys[(at - 1) >> 1] > start:
        heap[at], keys[at] = heap[(at - 1) >> 1], keys[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap[at], keys[at] = label, start


@inlined
def _pop(store: Labels, size: int) -> int:
    heap, keys, at, size = store.heap, store.heap_min, 0, size - 1
    first = widen(heap[0])
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += 1 if child + 1 < size and keys[child + 1] < keys[child] else 0
        if keys[child] >= keys[size]:
            break
        heap[at], keys[at], at = heap[child], keys[child], child
    heap[at], keys[at] = heap[size], keys[size]
    return first
