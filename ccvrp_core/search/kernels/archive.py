"""Keeping every valid plan that no other beats."""

import numpy as np

from ...jit import entry, kernel, outlined, widen
from .layout import Archive, State
from .routes import write_tour

SAME = 1e-10
"""Figures closer than this share differ only by rounding."""


@kernel
def offer(archive: Archive, state: State) -> None:
    totals = state.totals[0]
    if totals.overload == 0 and totals.late_min == 0:
        slot = _admit(archive, totals.worth, widen(totals.jobs), totals.wait, totals.overtime)
        if slot >= 0:
            write_tour(state, archive.tours[slot])


@entry
def absorb(archive: Archive, other: Archive) -> None:
    level = other.level[0]
    for k in range(level.size):
        theirs = other.entries[k]
        slot = _admit(archive, level.worth, widen(level.jobs), theirs.wait, theirs.overtime)
        if slot >= 0:
            for at in range(archive.tours.shape[1]):
                archive.tours[slot, at] = other.tours[theirs.slot, at]


@outlined
def _admit(archive: Archive, worth: float, jobs: int, wait: float, overtime: float) -> int:
    """Make room for a plan and return the slot for its tour, or -1 if it is beaten."""
    level, entries = archive.level[0], archive.entries
    if worth < level.worth * (1 - SAME):
        return -1
    if worth > level.worth * (1 + SAME) or level.size == 0:
        level.size, level.worth, level.jobs = 0, worth, jobs

    at, high = 0, widen(level.size)
    while at < high:
        middle = (at + high) // 2
        if entries[middle].wait <= wait * (1 + SAME):
            at = middle + 1
        else:
            high = middle
    if at > 0 and entries[at - 1].overtime <= overtime + SAME * max(1.0, overtime):
        return -1
    while at > 0 and entries[at - 1].wait >= wait * (1 - SAME):
        at -= 1
    while at < level.size and entries[at].overtime >= overtime * (1 - SAME):
        _remove(archive, at)

    slot = entries[level.size].slot
    for k in range(level.size, at, -1):
        entries[k] = entries[k - 1]
    entries[at].slot, entries[at].wait, entries[at].overtime = slot, wait, overtime
    level.size += 1
    level.changes += 1
    if level.size == len(entries):
        _remove(archive, _most_crowded(archive))
    return widen(slot)


@kernel
def _remove(archive: Archive, at: int) -> None:
    level, entries = archive.level[0], archive.entries
    slot = entries[at].slot
    level.size -= 1
    for k in range(at, level.size):
        entries[k] = entries[k + 1]
    entries[level.size].slot = slot


@kernel
def _most_crowded(archive: Archive) -> int:
    """The inner plan that alone dominates the smallest area."""
    entries, least, crowded = archive.entries, np.inf, 1
    for k in range(1, archive.level[0].size - 1):
        area = (entries[k + 1].wait - entries[k].wait) * (entries[k - 1].overtime - entries[k].overtime)
        if area < least:
            least, crowded = area, k
    return crowded
