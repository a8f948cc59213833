"""Which sites of a newer list are those of the operation: by id, else by name and position, and never by row."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..model.names import folded
from ..model.sites import Site, SiteList

NEAR_KM, SAME_SPOT_KM = 0.5, 0.05
_KM_A_DEGREE = 111.2


class Pair(NamedTuple):
    old: Site
    new: Site


@dataclass(frozen=True)
class Matches:
    """`doubtful` pairs share an id, a name or a spot, but nothing that bears it out. `new` sites share none."""

    sure: tuple[Pair, ...]
    doubtful: tuple[Pair, ...]
    new: tuple[Site, ...]


def km_apart(site_list: SiteList, first: Site, second: Site) -> float:
    """On the globe this is a flat approximation, which is good for short distances."""
    if not site_list.geographic:
        return math.dist(first.point, second.point)
    east = ((first.x - second.x + 180) % 360 - 180) * math.cos(math.radians(first.y))
    return _KM_A_DEGREE * math.hypot(east, first.y - second.y)


def match(known: SiteList, newer: Sequence[Site], by_id: bool) -> Matches:
    """`by_id` says that both lists have ids of their own. Even so, an id may be a row number that has changed."""
    old, new = {site.id: site for site in known.sites}, {site.id: site for site in newer}

    def apart(pair: Pair) -> float:
        return km_apart(known, *pair) if known.placed else 0.0

    def is_free(pair: Pair) -> bool:
        return pair.old.id in old and pair.new.id in new

    def take(key: Callable[[Site], Hashable], fits: Callable[[Pair], bool], only_alone: bool = False) -> list[Pair]:
        """Pair off sites with equal keys, the nearest first.

        With `only_alone`, a pair must be clearly nearer than any other that either site is in.
        """
        groups: dict[Hashable, list[Site]] = defaultdict(list)
        for site in old.values():
            groups[key(site)].append(site)
        pairs = (Pair(was, site) for site in new.values() if key(site) for was in groups.get(key(site), ()))
        ranked, taken = sorted(filter(fits, pairs), key=apart), []
        rivals = defaultdict(list)
        for pair, side in itertools.product(ranked, (0, 1)):
            rivals[side, pair[side].id].append(pair)
        for pair in ranked:
            others = (rival for side, site in enumerate(pair) for rival in rivals[side, site.id] if rival is not pair)
            is_alone = all(apart(rival) > 2 * apart(pair) + 0.001 for rival in others if is_free(rival))
            if is_free(pair) and (is_alone or not only_alone):
                taken.append(Pair(old.pop(pair.old.id), new.pop(pair.new.id)))
        return taken

    def id_(site: Site) -> str:
        return site.id if by_id else ""

    def name(site: Site) -> str:
        return folded(site.name)

    def spot(site: Site) -> Hashable:
        return known.placed and (round(site.x, 4), round(site.y, 4))

    def is_borne_out(pair: Pair) -> bool:
        return name(pair.old) == name(pair.new) != "" or apart(pair) <= (SAME_SPOT_KM if name(pair.old) else NEAR_KM)

    sure = take(id_, lambda pair: name(pair.old) == name(pair.new) and apart(pair) <= NEAR_KM)
    sure += take(name, lambda pair: apart(pair) <= NEAR_KM, only_alone=True)
    sure += take(id_, is_borne_out)
    sure += take(spot, lambda pair: not name(pair.old) and not name(pair.new), only_alone=True)
    doubtful = [*take(name, lambda pair: apart(pair) <= 20 * NEAR_KM), *take(spot, lambda _: True)]
    doubtful += take(id_, lambda _: True)
    doubtful += take(name, lambda _: True, only_alone=True)
    if known.placed and len(old) * len(new) <= 250_000:
        doubtful += take(lambda _: True, lambda pair: apart(pair) <= SAME_SPOT_KM)
    return Matches(tuple(sure), tuple(doubtful), tuple(new.values()))


def settled_ids(known: SiteList, matches: Matches, same: Iterable[Pair]) -> dict[str, str]:
    """By its id in the newer list, each site's id in the operation. `same` are the doubtful pairs that are one site.

    A known site keeps its id, and no new site gets an id that another has ever had.
    """
    ids, taken = {pair.new.id: pair.old.id for pair in (*matches.sure, *same)}, {place.id for place in known.places}
    for site in (*matches.new, *(pair.new for pair in matches.doubtful if pair.new.id not in ids)):
        tried = itertools.chain([site.id], (f"{site.id}-{k}" for k in itertools.count(2)))
        ids[site.id] = next(id_ for id_ in tried if id_ not in taken)
        taken.add(ids[site.id])
    return ids


def has_changed(site_list: SiteList, pair: Pair) -> bool:
    """Whether a site's name, position, people, need or priority differs in the newer list."""

    def facts(site: Site) -> Site:
        return Site("", 0, 0, site.demand, 0, site.name, site.people, site.share_priority, needs=site.needs)

    return facts(pair.old) != facts(pair.new) or km_apart(site_list, *pair) > SAME_SPOT_KM
