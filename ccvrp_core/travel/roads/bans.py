"""Taking forbidden series of states out of a graph's arcs."""

from collections.abc import Iterable

import numpy as np

from ..kernels.turns import Arcs, Integers

Series = tuple[int, ...]


def without(arcs: Arcs, forbidden: Iterable[Series]) -> tuple[Arcs, Integers]:
    """Return the arcs with copied states appended, and for each copy the state that it stands for.

    A vehicle that has begun a forbidden series is on a copy of its piece of road, which remembers how it came. So
    series may overlap, and the same road stays open to a vehicle that came another way.
    """
    banned, states = set(forbidden), len(arcs.first) - 1
    beginnings = sorted({series[:length] for series in banned for length in range(2, len(series))})
    copies = {series: states + k for k, series in enumerate(beginnings)}

    def onward(series: Series) -> Iterable[tuple[int, int, float]]:
        """Yield the number, the new target and the seconds of each arc from the series' last state."""
        for arc in range(arcs.first[series[-1]], arcs.first[series[-1] + 1]):
            target = int(arcs.target[arc])
            endings = [(*series[k:], target) for k in range(len(series))]
            seconds = np.inf if banned.intersection(endings) else arcs.seconds[arc]
            yield arc, next((copies[ending] for ending in endings if ending in copies), target), seconds

    added = [list(onward(series)) for series in beginnings]
    for arc, target, seconds in [change for first in {series[0] for series in banned} for change in onward((first,))]:
        arcs.target[arc], arcs.seconds[arc] = target, seconds
    if added:
        rows = np.array([row for copy_arcs in added for row in copy_arcs]).reshape(-1, 3)
        arcs = Arcs(
            np.concatenate([arcs.first, arcs.first[-1] + np.cumsum([*map(len, added)])], dtype=np.int32),
            np.concatenate([arcs.target, rows[:, 1].astype(np.int32)]),
            np.concatenate([arcs.seconds, rows[:, 2].astype(np.float32)]),
        )
    return arcs, np.array([series[-1] for series in beginnings], np.int32)
