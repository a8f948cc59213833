"""Turn restrictions, by a node or by ways, as the series of moves that they forbid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .access import Tags
from .network import Indices
from .osm_files import Contents, Relation
from .tags import turn_rule

_MOST_VIA_LINKS = 40


class Links(NamedTuple):
    """The extract's ids of each link's way, and of the nodes at its tail and its head."""

    ways: Indices
    tails: Indices
    heads: Indices


def banned_moves(contents: Contents, links: Links) -> Iterator[tuple[Tags, list[int]]]:
    ways = {id_ for relation in contents.restrictions for kind, id_, _ in relation.members if kind == "w"}
    moves = _Moves(links, ways)
    for relation in contents.restrictions:
        rule, targets = turn_rule(relation.tags), _members(relation, "w", "to")
        # Where the only way on was cut from the extract, nothing is known.
        if rule.startswith("no_") or (rule and contents.highway_ids.intersection(targets)):
            for approach in moves.approaches(relation):
                for series in _forbidden(moves, approach, rule, targets):
                    yield relation.tags, series


def _members(relation: Relation, kind: str, role: str) -> list[int]:
    return [id_ for member_kind, id_, member_role in relation.members if (member_kind, member_role) == (kind, role)]


def _forbidden(moves: "_Moves", approach: list[int], rule: str, targets: list[int]) -> Iterator[list[int]]:
    last = approach[-1]
    exits = [move for move in moves.leaving[moves.end(last)] if moves.way(move) in targets]
    # Where a way leads on as itself, the rule's name tells whether turning back or going on is meant.
    if moves.way(last) in targets:
        exits = [move for move in exits if (move == last ^ 1) == rule.endswith("u_turn")]
    if rule.startswith("no_"):
        yield from ([*approach, move] for move in exits)
    elif exits or len(approach) == 1:
        for k, move in enumerate(approach, start=1):
            allowed = approach[k : k + 1] or exits
            yield from ([*approach[:k], other] for other in moves.leaving[moves.end(move)] if other not in allowed)


class _Moves:
    """An index of the moves that begin or end at the junctions of some ways."""

    def __init__(self, links: Links, ways: set[int]) -> None:
        self._links, on_ways = links, np.isin(links.ways, [*ways])
        nodes = np.concatenate([links.tails[on_ways], links.heads[on_ways]])
        self.leaving: dict[int, list[int]] = defaultdict(list)
        self._along: dict[int, list[int]] = defaultdict(list)
        for link in np.flatnonzero(np.isin(links.tails, nodes) | np.isin(links.heads, nodes)).tolist():
            for move in (2 * link, 2 * link + 1):
                self.leaving[self.end(move ^ 1)].append(move)
                self._along[self.way(move)].append(move)

    def way(self, move: int) -> int:
        return int(self._links.ways[move // 2])

    def end(self, move: int) -> int:
        return int((self._links.tails if move % 2 else self._links.heads)[move // 2])

    def approaches(self, relation: Relation) -> Iterator[list[int]]:
        """Yield each series of moves from a `from` way to the `via` node, or to the end of the `via` ways."""
        nodes, ways = _members(relation, "n", "via"), _members(relation, "w", "via")
        for way in _members(relation, "w", "from"):
            for move in self._along[way]:
                if self.end(move) in nodes:
                    yield [move]
                elif ways:
                    yield from self._through([move], ways, _members(relation, "w", "to"))

    def _through(self, series: list[int], ways: Sequence[int], targets: Sequence[int]) -> Iterator[list[int]]:
        onward = self.leaving[self.end(series[-1])]
        if {self.way(move) for move in series[1:]} == set(ways) and any(self.way(move) in targets for move in onward):
            yield series
        elif len(series) <= _MOST_VIA_LINKS:
            for move in onward:
                if self.way(move) in ways and self.end(move) not in map(self.end, series):
                    yield from self._through([*series, move], ways, targets)
