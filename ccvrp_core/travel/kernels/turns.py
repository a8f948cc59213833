"""Which turns there are, and the quickest ways over them.

A *state* is a piece of road driven in one direction. An *arc* leads from a state to one that may follow it, and takes
the seconds of the turn and of that next piece.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import entry, inlined, widen
from ...jit.prefetch import prefetch

Integers = NDArray[np.int32]
Singles = NDArray[np.float32]
Doubles = NDArray[np.float64]
NONE = -1


class States(NamedTuple):
    """The states are ordered by the vertex that they leave. Those of vertex v begin at `first_out[v]`."""

    first_out: Integers
    head: Integers
    reverse: Integers
    """The same piece in the other direction, or NONE."""
    drive_s: Singles
    leaving_angle: Singles
    arriving_angle: Singles
    """Both angles are measured in right angles, from 0 to 4."""
    rank: NDArray[np.uint8]
    boarding_s: Singles
    """The seconds that it costs to enter a ferry or a ford from another kind of road."""


class Vertices(NamedTuple):
    through_s: Singles
    """The seconds that it costs to pass the vertex: infinite at a barrier that is shut."""
    roads: NDArray[np.uint8]
    """How many roads meet at the vertex."""
    best_rank: NDArray[np.uint8]


class TurnCosts(NamedTuple):
    junction_s: float
    giving_way_s: float
    right_angle_s: float
    u_turn_s: float


class Arcs(NamedTuple):
    """The arcs that leave state s begin at `first[s]`."""

    first: Integers
    target: Integers
    seconds: Singles


class Queue(NamedTuple):
    """A ring of buckets, each a linked list of entries. The entries that are free form a list too."""

    buckets: Integers
    state: Integers
    key: Singles
    following: Integers
    batch: Integers
    """The states of the bucket that is being worked off."""


@entry
def list_turns(states: States, vertices: Vertices, costs: TurnCosts, sink: Integers, arcs: Arcs) -> int:
    """Fill in the arcs, and return their number. A state that ends at a vertex with a `sink` leads there too.

    A vehicle turns round only at a junction or a dead end.
    """
    count = 0
    for s in range(len(states.head)):
        arcs.first[s], v = count, states.head[s]
        if sink[v] != NONE:
            arcs.target[count], arcs.seconds[count] = sink[v], 0.0
            count += 1
        for t in range(states.first_out[v], states.first_out[v + 1]):
            seconds = np.float64(vertices.through_s[v]) + states.drive_s[t]
            if states.boarding_s[s] == 0:
                seconds += states.boarding_s[t]
            if t == states.reverse[s]:
                seconds += np.inf if vertices.roads[v] == 2 else costs.u_turn_s
            elif vertices.roads[v] > 2:
                bend = abs(states.leaving_angle[t] - states.arriving_angle[s])
                seconds += costs.junction_s + costs.right_angle_s * min(bend, 4 - bend) ** 1.5
                if states.rank[s] > vertices.best_rank[v]:
                    seconds += costs.giving_way_s
            if seconds < np.inf:
                arcs.target[count], arcs.seconds[count] = t, seconds
                count += 1
    arcs.first[len(states.head)] = count
    return count


@entry
def sweep(
    arcs: Arcs, source: int, targets: Integers, bucket_s: float, seconds: Singles, before: Integers, queue: Queue
) -> bool:
    """Find the seconds from `source` to each state, until the targets' are final. Return False if the queue overflows.

    States wait in buckets of `bucket_s`, in no order within one, and enter again when they are reached sooner. That
    is exact, and spares a heap. The ring must span the longest arc. `before` gets each state's predecessor.
    """
    seconds[:] = np.inf
    queue.buckets[:] = NONE
    mask, per_second = len(queue.buckets) - 1, 1.0 / bucket_s
    seconds[source], queue.state[0], queue.key[0], queue.following[0], queue.buckets[0] = 0.0, source, 0.0, NONE, 0
    used, free, waiting, bucket, final = 1, NONE, 1, 0, 0
    while waiting and final < len(targets):
        size = 0
        while queue.buckets[bucket & mask] != NONE:
            at = np.uint32(queue.buckets[bucket & mask])
            queue.buckets[bucket & mask], queue.following[at] = queue.following[at], free
            free, waiting, queue.batch[size] = widen(at), waiting - 1, queue.state[at]
            size += queue.key[at] <= seconds[np.uint32(queue.state[at])]
        for k in range(size):
            _look_ahead(arcs, seconds, queue.batch, k, size)
            s = np.uint32(queue.batch[k])
            now = seconds[s]
            for arc in range(np.uint32(arcs.first[s]), np.uint32(arcs.first[s + np.uint32(1)])):
                t, then = np.uint32(arcs.target[arc]), now + arcs.seconds[arc]
                if then < seconds[t]:
                    seconds[t], before[t] = then, s
                    if free != NONE:
                        new, free = np.uint32(free), widen(queue.following[np.uint32(free)])
                    elif used < len(queue.state):
                        new, used = np.uint32(used), used + 1
                    else:
                        return False
                    slot = np.uint32(np.int64(then * per_second) & mask)
                    queue.state[new], queue.key[new], queue.following[new] = t, then, queue.buckets[slot]
                    queue.buckets[slot], waiting = new, waiting + 1
        bucket += queue.buckets[bucket & mask] == NONE
        while final < len(targets) and seconds[targets[final]] * per_second < bucket:
            final += 1
    return True


@entry
def measure_paths(before: Integers, length_km: Singles, source: int, targets: Integers, km: Doubles) -> None:
    """Write into `km` the length of the path that a sweep found to each of the `targets`, which it must have reached.

    Each walk back along `before` ends at the first state that is already measured, so a road that many paths share is
    walked only twice: once to add it up, and once to write its states' km.
    """
    km[:] = NONE
    km[source] = 0.0
    for target in targets:
        s, total_km = target, 0.0
        while km[s] == NONE:
            s, total_km = before[s], total_km + length_km[s]
        s, total_km = target, total_km + km[s]
        while km[s] == NONE:
            km[s] = total_km
            s, total_km = before[s], total_km - length_km[s]


@inlined
def _look_ahead(arcs: Arcs, seconds: Singles, batch: Integers, k: int, size: int) -> None:
    """Prefetch for later states, or a large network spends half its time on memory. Each fetch needs the one before."""
    if k + 16 < size:
        prefetch(arcs.first, batch[k + 16])
        prefetch(arcs.target, arcs.first[np.uint32(batch[k + 8])])
        prefetch(arcs.seconds, arcs.first[np.uint32(batch[k + 8])])
        prefetch(seconds, arcs.target[min(arcs.first[np.uint32(batch[k + 3])], len(arcs.target) - 1)])
