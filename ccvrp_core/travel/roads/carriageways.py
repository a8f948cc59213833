"""Which ways that run side by side are one road. OpenStreetMap draws each carriageway apart, and does not link them."""

from collections.abc import Sequence
from typing import NamedTuple

from .network import Network
from .tags import flow, is_roundabout, level, rank

WIDEST_KM = 0.2
"""A main road's twin bridges or tubes, or a motorway's carriageways, may be this far apart; half that if unnamed."""
_AVENUE_KM = 0.06
"""The two sides of a street may be this far apart. Beyond that, they are one-way streets with houses between them."""
_NARROW_KM = 0.02
"""No house fits between ways that are this close."""
_NEVER = -1.0
_TRUNK_RANK, _TERTIARY_RANK = 1, 4


class Beside(NamedTuple):
    """A spot on a link that runs parallel to another. `sense` is 1 if both are drawn the same way, and else -1."""

    link: int
    spot_km: float
    apart_km: float
    sense: int


class _Way(NamedTuple):
    name: str
    rank: int
    is_ramp: bool
    level: int
    flow: int

    @property
    def is_main(self) -> bool:
        return self.rank <= _TERTIARY_RANK and not self.is_ramp

    def is_namesake_of(self, other: "_Way") -> bool:
        return self.name == other.name != ""

    def may_be_named_as(self, other: "_Way") -> bool:
        """Often only one carriageway has the road's name."""
        return self.name == other.name or not (self.name and other.name)

    @classmethod
    def of(cls, network: Network, link: int, sense: int = 1) -> "_Way":
        tags, name = network.tags[network.link_tags[link]], network.names[network.link_names[link]]
        direction = 0 if is_roundabout(tags) else sense * flow(tags)
        return cls(name.casefold(), rank(tags), tags.get("highway", "").endswith("_link"), level(tags), direction)


def of_the_same_road(network: Network, link: int, parallel: Sequence[Beside]) -> list[Beside]:
    """Return the carriageway that carries a link's oncoming traffic, and any further lanes or decks of its road."""
    own = _Way.of(network, link)
    ways = {beside: _Way.of(network, beside.link, beside.sense) for beside in parallel}
    oncoming = [beside for beside, way in ways.items() if beside.apart_km <= _reach_of_oncoming_km(own, way)]
    oncoming.sort(key=lambda beside: (ways[beside].rank != own.rank, ways[beside].name != own.name, beside.apart_km))
    lanes = [beside for beside, way in ways.items() if beside.apart_km <= _reach_of_lanes_km(own, way)]
    return list(dict.fromkeys([*oncoming[:1], *lanes]))


def _reach_of_oncoming_km(own: _Way, other: _Way) -> float:
    """The more alike two opposed one-way roads are, the farther apart they may be and still be one road."""
    is_namesake, are_twins = own.is_namesake_of(other), own.level == other.level != 0
    is_of_its_class = own.is_ramp == other.is_ramp and abs(own.rank - other.rank) <= (1 if is_namesake else 0)
    if own.flow * other.flow >= 0 or not is_of_its_class:
        return _NEVER
    is_one_main_road = own.is_main and own.may_be_named_as(other)
    if is_one_main_road and (are_twins or own.rank <= _TRUNK_RANK):
        return WIDEST_KM if is_namesake else WIDEST_KM / 2
    if is_one_main_road or is_namesake or are_twins:
        return _AVENUE_KM
    return _NARROW_KM if own.level == other.level else _NEVER


def _reach_of_lanes_km(own: _Way, other: _Way) -> float:
    """Ways of one class and level may be lanes or decks of one road, whichever way they are driven."""
    if (own.rank, own.level) != (other.rank, other.level) or not own.may_be_named_as(other):
        return _NEVER
    if own.level > 0 and own.is_ramp == other.is_ramp and (own.is_namesake_of(other) or own.is_main):
        return _AVENUE_KM
    return _NARROW_KM if own.level or own.is_namesake_of(other) or own.flow == other.flow != 0 else _NEVER
