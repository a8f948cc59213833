"""The network as one kind of vehicle drives it, with a vertex at each site and without the closed stretches."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..kernels import turns
from ..kernels.turns import NONE, Arcs, Integers, Queue, Singles, States, TurnCosts, Vertices
from .bans import Series, without
from .network import Indices, Reals
from .rules import Rules
from .speeds import CLASS_KMH, GIVING_WAY_S, JUNCTION_S, RIGHT_ANGLE_S, U_TURN_S

_MOST_BUCKETS = 2**16


class Stretches(NamedTuple):
    """Stretches of road as rows of first and last km, and the speed limit on them, which is 0 if they are closed."""

    km: Reals
    kmh: float


class Trail(NamedTuple):
    """A way from one place to another, piece by piece. `junctions` is NONE where a piece ends within a link."""

    moves: Indices
    from_km: Reals
    to_km: Reals
    junctions: Indices


class Graph:
    """Links are cut into pieces at the sites' `spots` and at the ends of the `limited` stretches.

    A site before a closure on the same link can thus still be reached from its own side. Each site's vertex has a
    source and a sink after the states of the pieces, so a vehicle may leave a site in either direction.
    """

    def __init__(self, rules: Rules, spots: Reals, limited: Sequence[Stretches] = ()) -> None:
        self.network = network = rules.network
        spots, limited = self._on_links(spots), [Stretches(self._on_links(km), kmh) for km, kmh in limited]
        ends = [network.begins_km, network.ends_km, spots, *(km.ravel() for km, _ in limited)]
        self._cuts = cuts = np.unique(np.concatenate(ends))
        self._link = link = np.searchsorted(network.begins_km, cuts, side="right") - 1
        at_begin, at_end = cuts == network.begins_km[link], cuts == network.ends_km[link]
        inner = len(network.junction_tags) + np.cumsum(~at_begin & ~at_end) - 1
        self._vertex = np.where(at_begin, network.tail[link], np.where(at_end, network.head[link], inner))
        vertices, self._stop_of = np.unique(self._vertex[np.searchsorted(cuts, spots)], return_inverse=True)

        states = self._states(rules, np.flatnonzero(~at_end), limited, int(inner[-1]) + 1)
        arcs = self._list_arcs(rules, states, vertices)
        self._sinks = (len(states.head) + np.arange(len(vertices))).astype(np.int32)
        self._sources = self._sinks + len(vertices)
        self._arcs, self._copied = without(arcs, self._forbidden(rules.bans))
        self._first_copy = len(arcs.first) - 1
        length_km = np.concatenate([np.diff(cuts)[self._driven // 2], np.zeros(2 * len(vertices))], dtype=np.float32)
        self._length_km = np.concatenate([length_km, length_km[self._copied]])
        finite = self._arcs.seconds[np.isfinite(self._arcs.seconds)]
        longest, usual = float(finite.max(initial=1.0)), float(np.median(finite[::50])) if len(finite) else 1.0
        self._bucket_s = max(usual / 2, longest / (_MOST_BUCKETS - 3), 0.01)
        self._buckets = 2 ** int(np.ceil(np.log2(longest / self._bucket_s + 3)))
        self._slowness = rules.speeds.slowness

    def _on_links(self, km: Reals) -> Reals:
        """Rounding may have carried a spot a hair past its link's end."""
        begins, ends = self.network.begins_km, self.network.ends_km
        link = np.searchsorted(begins, km + 1e-6, side="right") - 1
        km = np.where(km - begins[link] < 1e-6, begins[link], km)
        return np.where(ends[link] - km < 1e-6, ends[link], km)

    def _states(self, rules: Rules, pieces: Indices, limited: Sequence[Stretches], vertices: int) -> States:
        """Piece p lies between cuts p and p + 1. It is driven forwards as 2p, and backwards as 2p + 1."""
        cuts, link, network = self._cuts, self._link, self.network
        most_kmh = np.full(len(cuts), np.inf, np.float32)
        for stretches in limited:
            for first, end in np.searchsorted(cuts, stretches.km).tolist():
                most_kmh[first:end] = np.minimum(most_kmh[first:end], stretches.kmh)
        driven = (2 * pieces[:, None] + (0, 1)).ravel()
        kmh = np.minimum(rules.kmh.reshape(-1, 2)[link[pieces]], most_kmh[pieces, None]).ravel()
        driven, kmh = driven[kmh > 0], kmh[kmh > 0]
        tail = self._vertex[(driven + 1) // 2]
        order = tail.argsort(kind="stable")
        self._driven, kmh = driven[order], kmh[order]
        self._state_of = np.full(2 * len(cuts), NONE, np.int32)
        self._state_of[self._driven] = np.arange(len(order))
        piece, backwards = self._driven // 2, self._driven & 1
        moves, first, stretch = 2 * link[piece] + backwards, network.first, np.cos(np.radians(network.points[0, 1]))
        steps = network.points[np.column_stack([first[:-1] + 1, first[1:] - 2]).ravel()]
        steps -= network.points[np.column_stack([first[:-1], first[1:] - 1]).ravel()]
        leaving = (np.arctan2(steps[:, 1], steps[:, 0] * stretch) / (np.pi / 2) % 4).astype(np.float32)
        return States(
            first_out=np.concatenate([[0], np.bincount(tail, minlength=vertices).cumsum()], dtype=np.int32),
            head=self._vertex[piece + 1 - backwards].astype(np.int32),
            reverse=self._state_of[self._driven ^ 1],
            drive_s=(np.diff(cuts)[piece] * 3600 / kmh).astype(np.float32),
            leaving_angle=leaving[moves],
            arriving_angle=((leaving + 2) % 4)[moves ^ 1],
            rank=rules.ranks[link[piece]],
            boarding_s=rules.boarding_s(moves),
        )

    def _list_arcs(self, rules: Rules, states: States, stops: Indices) -> Arcs:
        network, size, factor = self.network, len(states.first_out) - 1, rules.speeds.junctions
        is_usable = (rules.kmh > 0).reshape(-1, 2).any(axis=1)
        ends = np.concatenate([network.tail[is_usable], network.head[is_usable]])
        roads, best_rank = np.bincount(ends, minlength=size).clip(0, 9), np.full(size, len(CLASS_KMH), np.uint8)
        roads[len(network.junction_tags) :] = 2
        np.minimum.at(best_rank, ends, np.tile(rules.ranks[is_usable], 2))
        through_s = np.concatenate([rules.through_s, np.zeros(size - len(rules.through_s), np.float32)])
        sink, count = np.full(size, NONE, np.int32), len(states.head)
        sink[stops] = count + np.arange(len(stops))
        outs = np.diff(states.first_out)
        most = int((outs + (sink != NONE))[states.head].sum() + outs[stops].sum())
        arcs = Arcs(
            np.zeros(count + 2 * len(stops) + 1, np.int32), np.zeros(most, np.int32), np.zeros(most, np.float32)
        )
        costs = TurnCosts(*(float(factor * seconds) for seconds in (JUNCTION_S, GIVING_WAY_S, RIGHT_ANGLE_S, U_TURN_S)))
        used = turns.list_turns(states, Vertices(through_s, roads.astype(np.uint8), best_rank), costs, sink, arcs)
        starts = np.concatenate([np.arange(states.first_out[v], states.first_out[v + 1]) for v in stops])
        arcs.first[count:] = used + np.concatenate([np.zeros(len(stops) + 1, int), outs[stops].cumsum()])
        end = used + len(starts)
        arcs.target[used:end], arcs.seconds[used:end] = starts, states.drive_s[starts] + states.boarding_s[starts]
        return Arcs(arcs.first, arcs.target[:end], arcs.seconds[:end])

    def _forbidden(self, bans: list[list[int]]) -> Iterator[Series]:
        """Yield each ban as states, from the last piece of its first move to the first piece of its last move."""
        first_cut = np.searchsorted(self._link, np.arange(len(self.network.tail) + 1)) if bans else np.zeros(0, int)
        for moves in bans:
            along = []
            for move in moves:
                pieces = range(first_cut[move // 2], first_cut[move // 2 + 1] - 1)
                along.append([int(self._state_of[2 * piece + move % 2]) for piece in pieces[:: -1 if move % 2 else 1]])
            series = (along[0][-1], *(state for states in along[1:-1] for state in states), along[-1][0])
            if NONE not in series:
                yield series

    def _sweep(self, place: int, targets: Integers) -> tuple[Singles, Integers]:
        states = len(self._arcs.first) - 1
        seconds, before = np.empty(states, np.float32), np.empty(states, np.int32)
        source, entries = int(self._sources[self._stop_of[place]]), 1000 + states // 8
        while True:
            indices, keys = np.empty((3, entries), np.int32), np.empty(entries, np.float32)
            queue = Queue(np.empty(self._buckets, np.int32), indices[0], keys, indices[1], indices[2])
            if turns.sweep(self._arcs, source, targets, self._bucket_s, seconds, before, queue):
                return seconds, before
            entries *= 4

    def minutes_and_km_from(self, place: int) -> tuple[Reals, Reals]:
        """Return the time and the length of the quickest way to every place. Both are infinite where there is none."""
        seconds, before = self._sweep(place, self._sinks)
        stop, seconds, km = self._stop_of[place], seconds[self._sinks], np.empty(len(before))
        turns.measure_paths(before, self._length_km, int(self._sources[stop]), self._sinks[np.isfinite(seconds)], km)
        km = np.where(np.isfinite(seconds), km[self._sinks], np.inf)
        seconds[stop] = km[stop] = 0.0
        return seconds[self._stop_of].astype(np.float64) * (self._slowness / 60), km[self._stop_of]

    def trails(self, origin: int, targets: Sequence[int]) -> list[Trail | None]:
        """Return the quickest way from one place to each of some others, or None where there is none."""
        sinks = self._sinks[self._stop_of[list(targets)]]
        seconds, before = self._sweep(origin, sinks)
        source, trails = self._sources[self._stop_of[origin]], list[Trail | None]()
        for target, sink in zip(targets, sinks, strict=True):
            is_there = self._stop_of[target] == self._stop_of[origin]
            path = [] if is_there or np.isinf(seconds[sink]) else [before[sink]]
            while path and path[-1] != source:
                path.append(before[path[-1]])
            trails.append(self._trail(np.array(path[-2::-1], dtype=int)) if path or is_there else None)
        return trails

    def _trail(self, states: NDArray[np.int64]) -> Trail:
        is_copy = states >= self._first_copy
        states[is_copy] = self._copied[states[is_copy] - self._first_copy]
        piece, backwards = np.divmod(self._driven[states], 2)
        head = self._vertex[piece + 1 - backwards]
        junctions = np.where(head < len(self.network.junction_tags), head, NONE)
        km = self._cuts[piece + backwards], self._cuts[piece + 1 - backwards]
        return Trail(2 * self._link[piece] + backwards, *km, junctions)
