"""Which goods a stop brings, in whole units. Where no goods are tracked, these functions change nothing.

The stop's goods are first put together in a row of the tally's `work`, and loaded from there.
"""

import numpy as np
from numpy.typing import NDArray

from ...jit import inlined, widen
from ...jit.random import below
from .layout import AVAILABLE, CHOSEN, MISSING, TRIED, UNUSED, Integers, Limits, Reals, Tally
from .load import ANY_SOURCE, Space


@inlined
def note_missing(limits: Limits | None, tally: Tally | None, first_stop: Integers, route_of: Integers, s: int) -> None:
    if limits is None or tally is None:
        return
    for i in range(len(limits.goods)):
        missing = limits.wanted[s, i]
        for j in range(first_stop[s], first_stop[s + 1]):
            if route_of[j] != UNUSED:
                missing -= tally.units[j, i]
        tally.work[MISSING, i] = missing


@inlined
def is_out_of_stock(limits: Limits | None, tally: Tally | None, r: int) -> bool:
    """Whether route r can get none of what is missing."""
    if limits is None or tally is None:
        return False
    vehicle = limits.vehicles[r]
    for i in range(len(limits.goods)):
        if tally.work[MISSING, i] > 0 and max(tally.left[vehicle.first_source, i], tally.left[vehicle.source, i]) > 0:
            return False
    return len(limits.goods) > 0


@inlined
def pack(
    limits: Limits | None, tally: Tally | None, s: int, space: Space, most: float, row: int, random: NDArray[np.uint64]
) -> float:
    """Put into `row` the same share of all that site s misses and the source has, and return its weight."""
    if limits is None or tally is None:
        return most
    goods, vehicle, work = limits.goods, limits.vehicles[space.route], tally.work
    weight = m3 = 0.0
    for i in range(len(goods)):
        units = work[MISSING, i] if goods[i].weight <= vehicle.capacity and goods[i].m3 <= vehicle.m3 else 0.0
        if space.source != ANY_SOURCE:
            units = min(units, max(0.0, tally.left[space.source, i]))
        work[AVAILABLE, i] = work[row, i] = units
        weight += units * goods[i].weight
        m3 += units * goods[i].m3
    if len(goods) == 0 or most < 1:
        return most
    if weight <= most and m3 <= max(0.0, space.m3):
        return weight
    share = min(1.0, most / weight, max(0.0, space.m3) / m3 if m3 > 0 else 1.0)
    room, room_m3, lowest, grain = most, max(0.0, space.m3), 1.0, 0.0
    for i in range(len(goods)):
        work[row, i] = np.floor(share * work[AVAILABLE, i])
        room -= work[row, i] * goods[i].weight
        room_m3 -= work[row, i] * goods[i].m3
        if work[row, i] < work[AVAILABLE, i]:
            lowest = min(lowest, 1 - (work[MISSING, i] - work[row, i]) / limits.wanted[s, i])
            grain = max(grain, 1 / limits.wanted[s, i])

    # Rounding has left some room. No good may fill it beyond one unit of the coarsest ahead of the others' share.
    first = below(random, len(goods))
    for turn in range(len(goods)):
        i = (first + turn) % len(goods)
        got = limits.wanted[s, i] - work[MISSING, i] + work[row, i]
        more = min(work[AVAILABLE, i] - work[row, i], (lowest + grain) * limits.wanted[s, i] - got + 1e-6)
        more = np.floor(max(0.0, min(more, room / goods[i].weight, room_m3 / goods[i].m3 if goods[i].m3 else np.inf)))
        work[row, i] += more
        room -= more * goods[i].weight
        room_m3 -= more * goods[i].m3
    return most - room


@inlined
def copy_row(tally: Tally | None, source: int, target: int) -> None:
    if tally is None:
        return
    for i in range(tally.work.shape[1]):
        tally.work[target, i] = tally.work[source, i]


@inlined
def choose_tried(tally: Tally | None) -> None:
    copy_row(tally, widen(TRIED), widen(CHOSEN))


@inlined
def choose_least(limits: Limits | None, tally: Tally | None, whole: bool, quantity: float) -> float:
    """Choose all that is missing, or one unit of it. Returns its weight, or `quantity` if no goods are tracked."""
    if limits is None or tally is None:
        return quantity
    weight = 0.0
    for i in range(len(limits.goods)):
        missing = tally.work[MISSING, i]
        tally.work[CHOSEN, i] = missing if whole else 0.0 if weight > 0 else min(1.0, missing)
        weight += tally.work[CHOSEN, i] * limits.goods[i].weight
    return weight if len(limits.goods) else quantity


@inlined
def choose_share(limits: Limits | None, tally: Tally | None, j: int, share: float, quantity: float) -> float:
    """Choose that share of each of stop j's goods, but at least one unit. Returns the weight, as `choose_least`."""
    if limits is None or tally is None:
        return quantity
    weight, some = 0.0, 0
    for i in range(len(limits.goods)):
        tally.work[CHOSEN, i] = np.floor(share * tally.units[j, i] + 0.5)
        weight += tally.work[CHOSEN, i] * limits.goods[i].weight
        some = i if tally.units[j, i] > 0 else some
    if len(limits.goods) and weight == 0:
        tally.work[CHOSEN, some], weight = 1.0, limits.goods[some].weight
    return weight if len(limits.goods) else quantity


@inlined
def choose_given(limits: Limits | None, tally: Tally | None, units: Reals, at: int, quantity: float) -> float:
    """Choose the goods of a solution's entry, as far as they are missing. Returns the weight, as `choose_least`."""
    if limits is None or tally is None:
        return quantity
    weight = 0.0
    for i in range(len(limits.goods)):
        tally.work[CHOSEN, i] = min(units[at, i], tally.work[MISSING, i])
        weight += tally.work[CHOSEN, i] * limits.goods[i].weight
    return weight if len(limits.goods) else quantity


@inlined
def load_chosen(tally: Tally | None, j: int, kept: float, added: float) -> None:
    """Stop j gets `kept` times its goods and `added` times the chosen ones."""
    if tally is None:
        return
    for i in range(tally.units.shape[1]):
        tally.units[j, i] = kept * tally.units[j, i] + added * tally.work[CHOSEN, i]


@inlined
def save_units(tally: Tally | None, j: int) -> None:
    if tally is None:
        return
    for i in range(tally.units.shape[1]):
        tally.saved_units[j, i] = tally.units[j, i]


@inlined
def restore_units(tally: Tally | None, j: int) -> None:
    if tally is None:
        return
    for i in range(tally.units.shape[1]):
        tally.units[j, i] = tally.saved_units[j, i]


@inlined
def write_units(tally: Tally | None, j: int, units: Reals, at: int) -> None:
    if tally is None:
        return
    for i in range(units.shape[1]):
        units[at, i] = tally.units[j, i]
