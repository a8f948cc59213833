"""Sites on a road network: the travel times of each kind of vehicle, and why some sites cannot be reached."""

import functools
import math
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...language import joined, msg, plural, sentences
from ...model.budget import usable_cores
from ...model.errors import InputError, StoppedError
from ...model.fleet import RoutingProfile, Vehicle
from ...model.frame import Frame
from ...model.sites import Point, SiteList
from ...model.travel import Closure, Effect, MarkedRoads, RoadMap, Travel, check_kinds
from ..kernels.turns import Singles
from .access import Driver
from .backdrop import backdrop_in, barrier_junctions
from .courses import Courses, passages
from .extract import clip_frame, open_network
from .graph import Graph, Stretches, Trail
from .locator import Locator
from .network import Network, Reals
from .osm_files import Progress
from .rules import Rules
from .speeds import OFF_ROAD, RoadSpeeds

CREDIT = msg("Roads: © OpenStreetMap contributors (ODbL)")
HOP_KM = 0.25
"""A site by a road that the vehicle cannot get to is put on a connected road instead, if that is within this."""
FAR_KM = 0.5
"""A site farther than this from its road is named in a warning."""
NO_ROAD_KM = 5.0
"""A site farther than this from every road counts as having none."""

Marked = Sequence[tuple[Closure, np.ndarray]]
"""Each closure with what it touches: the barriers that it opens, or else the stretches that it limits."""


class Router:
    """Sites are put on the roads before anything is closed, so a closure can never move one across a gap."""

    def __init__(
        self,
        extract: Path,
        site_list: SiteList,
        progress: Progress = lambda *_: None,
        stop: threading.Event | None = None,
        network: Network | None = None,
    ) -> None:
        if not site_list.geographic:
            message = msg("Roads need sites with latitude and longitude; these have x and y. Use straight lines.")
            raise InputError(message)
        self.name, self.site_list = extract.name, site_list
        self._progress, self._stop = progress, stop or threading.Event()
        points = [place.point for place in site_list.places]
        frame = clip_frame(Frame.around(points, geographic=True))
        self.network = network or open_network(extract, frame, progress, self._stop)
        progress(0.0, msg("Putting the sites on the roads"))
        self.locator = Locator(self.network, frame)
        self._points = self.locator.flat(points)
        self._check_coverage()
        backdrop = functools.lru_cache(4)(functools.partial(backdrop_in, self.network))
        self.road_map = RoadMap(lambda _: {}, backdrop, self._nearest, (), CREDIT, functools.cache(self._marked_at))
        """The roads without courses, so that they can be shown and marked before any times are known."""

    def for_fleet(
        self, speeds: RoadSpeeds, closures: Sequence[Closure], vehicles: Sequence[Vehicle], emergency: bool
    ) -> tuple[Travel, Callable[[], Travel] | None]:
        """Return the travel and, if roads are closed or limited, a function that gives it without those closures."""
        profiles = [vehicle.build for vehicle in vehicles]
        openings = [closure for closure in closures if closure.effect == Effect.OPEN]
        without = functools.partial(self.travel, speeds, openings, profiles, emergency)
        return self.travel(speeds, closures, profiles, emergency), without if len(openings) < len(closures) else None

    def travel(
        self,
        speeds: RoadSpeeds,
        closures: Sequence[Closure] = (),
        profiles: Sequence[RoutingProfile] = (RoutingProfile(),),
        emergency: bool = False,
    ) -> Travel:
        """Return the travel of the first routing profile that drives, with that of the others in `by_build`."""
        profiles = [profile for profile in dict.fromkeys(profiles) if not profile.flies] or [RoutingProfile()]
        check_kinds(len(profiles), len(self._points))
        locator, barriers = self.locator, barrier_junctions(self.network)
        marked: Marked = [
            (one, locator.barriers_at(one, barriers) if one.effect == Effect.OPEN else locator.blocked(one))
            for one in closures
        ]
        opened = np.concatenate([barriers[:0], *(found for closure, found in marked if closure.effect == Effect.OPEN)])
        method, by_profile = _method(self.name, speeds, closures, emergency), {}
        for k, profile in enumerate(profiles, start=1):
            stage = msg("Working out travel times on the roads")
            if (kinds := len(profiles)) > 1:
                stage = msg("Working out travel times on the roads (kind {number} of {kinds})", number=k, kinds=kinds)
            rules = Rules(self.network, Driver(profile, emergency), speeds, opened)
            by_profile[profile] = self._for_one(rules, marked, method, stage)
        warnings = [warning for travel in by_profile.values() for warning in travel.warnings]
        warnings += _on_closures(marked, profiles)
        first = by_profile.pop(profiles[0])
        return replace(first, warnings=tuple(dict.fromkeys(warnings)), by_build=by_profile)

    def _for_one(self, rules: Rules, marked: Marked, method: str, stage: str) -> Travel:
        places, speeds, profile = self.site_list.places, rules.speeds, rules.driver.profile
        self._report(0.0, stage)
        spots, off_km = self._spots(rules)
        limited = [Stretches(km, kmh) for closure, km in marked if (kmh := closure.most_kmh(profile)) < math.inf]
        self._report(0.0, stage)
        graph = Graph(rules, spots, limited)
        off_min = np.where(off_km > NO_ROAD_KM, math.inf, off_km * 60 * speeds.slowness / speeds.of(OFF_ROAD))
        minutes, km = self._tables(graph, off_min, off_km, stage)
        warnings = tuple(
            msg(
                "{site} is {km:.1f} km from the nearest road, which is counted at {speed:g} km/h.",
                site=place.label,
                km=apart_km,
                speed=speeds.of(OFF_ROAD),
            )
            for place, apart_km in zip(places, off_km, strict=True)
            if FAR_KM < apart_km <= NO_ROAD_KM
        )
        courses = Courses(places, rules, graph, minutes, off_km)
        roads = replace(self.road_map, courses=courses, closures=tuple(closure for closure, _ in marked))
        no_road = dict(self._reasons(rules, minutes, spots, off_km, bool(limited)))
        return Travel(minutes, method, no_road=no_road, warnings=warnings, roads=roads, km=km)

    def _tables(self, graph: Graph, off_min: Reals, off_km: Reals, stage: str) -> tuple[Reals, Singles]:
        """Return the minutes and the km between all places, with the way from each place to its road."""
        size, pool = len(self._points), ThreadPoolExecutor(usable_cores(), "roads")
        minutes, km = np.empty((size, size)), np.empty((size, size), np.float32)
        try:
            for k, (road_min, road_km) in enumerate(pool.map(graph.minutes_and_km_from, range(size))):
                self._report(k / size, stage)
                minutes[k] = road_min + off_min[k] + off_min
                km[k] = np.where(np.isfinite(minutes[k]), road_km + off_km[k] + off_km, math.inf)
                is_here = (self._points == self._points[k]).all(axis=1)
                minutes[k, is_here] = km[k, is_here] = 0.0
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
        return minutes, km

    def _report(self, share: float, stage: str) -> None:
        if self._stop.is_set():
            raise StoppedError
        self._progress(share, stage)

    def _spots(self, rules: Rules) -> tuple[Reals, Reals]:
        """Where each place joins the roads, and how far that is from it."""
        main, public, spots = rules.main_links(), rules.public_links(), []
        if not public.any():
            raise InputError(
                msg("{file} has no road near these sites that a truck may use. Use another extract.", file=self.name)
            )
        for point in self._points:
            connected = self.locator.nearest(point, main, HOP_KM)
            spots.append(connected if connected[1] <= HOP_KM else self.locator.nearest_of(point, public))
        km, off_km = np.array(spots).T
        return km, off_km

    def _nearest(self, point: Point) -> Point | None:
        spot, apart = self.locator.nearest(self.locator.flat(point)[0])
        return self.network.line_at(np.array([spot]))[0] if apart <= FAR_KM else None

    def _marked_at(self, point: Point) -> MarkedRoads:
        network, spots = self.network, self.locator.spots_across(self.locator.flat(point)[0])
        links = np.unique(network.links_at(self.locator.stretches_at(spots).ravel()))
        lines = (network.line_at(network.km[network.first[link] : network.first[link + 1]]) for link in links)
        return MarkedRoads(network.line_at(spots), tuple(lines))

    def _check_coverage(self) -> None:
        depots_km, sites_km = np.split(self.locator.tree.query(self._points)[0], [len(self.site_list.depots)])
        if (km := min(depots_km, default=0.0)) > NO_ROAD_KM:
            fact = msg("{file} does not cover the depot: its nearest road is {km:,.0f} km away.", file=self.name, km=km)
        elif (km := min(sites_km, default=0.0)) > NO_ROAD_KM:
            fact = msg("{file} does not cover the sites: its nearest road is {km:,.0f} km away.", file=self.name, km=km)
        else:
            return
        raise InputError(sentences(fact, msg("Use an extract of this area, and check the positions.")))

    def _reasons(
        self, rules: Rules, minutes: Reals, spots: Reals, off_km: Reals, has_closures: bool
    ) -> Iterator[tuple[str, str]]:
        """Say why each site with no way there or back is cut off. A search that may force obstacles finds the cause."""
        places, depots = self.site_list.places, len(self.site_list.depots)
        there, back = np.isfinite(minutes[:depots]), np.isfinite(minutes[:, :depots].T)
        stranded = np.flatnonzero(~(there & back).any(axis=0))
        near = [k for k in stranded.tolist() if off_km[k] <= NO_ROAD_KM]
        forced = Graph(Rules(self.network, rules.driver, rules.speeds, forcing=True), spots) if near else None
        ways_there = [dict(zip(near, forced.trails(d, near), strict=True)) for d in range(depots)] if forced else []
        for k in stranded.tolist():
            if not forced or off_km[k] > NO_ROAD_KM:
                yield places[k].id, msg("No road: the nearest in the extract is {km:.1f} km away.", km=off_km[k])
                continue
            self._report(1.0, msg("Finding out why some sites are cut off"))
            reached = bool(there[:, k].any())
            trails = (
                forced.trails(k, np.flatnonzero(there[:, k]).tolist()) if reached else [ways[k] for ways in ways_there]
            )
            obstacles = [_first_obstacle(rules, trail) for trail in trails if trail]
            straight_km = np.hypot(*(self._points[:depots] - self._points[k]).T).min()
            distance = msg("It is {km:.1f} km from the depot in a straight line.", km=straight_km)
            yield places[k].id, sentences(_cut_off(obstacles, reached, has_closures), distance)


def _method(file: str, speeds: RoadSpeeds, closures: Sequence[Closure], emergency: bool) -> str:
    counts = Counter(closure.effect for closure in closures)
    by_effect = {
        Effect.CLOSED: plural("{count} closed", "{count} closed", counts[Effect.CLOSED]),
        Effect.LIGHT: plural("{count} limited by weight", "{count} limited by weight", counts[Effect.LIGHT]),
        Effect.SLOW: plural("{count} slowed", "{count} slowed", counts[Effect.SLOW]),
        Effect.OPEN: plural("{count} opened", "{count} opened", counts[Effect.OPEN]),
    }
    parts = [
        msg("roads of {file}", file=file),
        msg("drive times × {slowness:g}", slowness=speeds.slowness) if speeds.slowness != 1 else "",
        *(words for effect, words in by_effect.items() if counts[effect]),
        msg("for emergency vehicles") if emergency else "",
    ]
    return joined(", ", parts)


def _first_obstacle(rules: Rules, trail: Trail) -> str:
    return next((passage.obstacle.at(where) for passage, where in passages(rules, trail) if passage.obstacle), "")


def _cut_off(obstacles: Sequence[str], reached: bool, has_closures: bool) -> str:
    """`obstacles` has the first obstacle on each forced way, or "" where only a closure can have blocked that way."""
    if has_closures and not all(obstacles):
        return msg("Cut off by a closure: there is no way back.") if reached else msg("Cut off by a closure.")
    if obstacle := next(filter(None, obstacles), ""):
        if reached:
            return msg("Cut off by {obstacle}: there is no way back.", obstacle=obstacle)
        return msg("Cut off by {obstacle}.", obstacle=obstacle)
    if reached:
        return msg("Cut off: no road in the extract leads from it back to the depot.")
    return msg("Cut off: no road in the extract leads to it from the depot.")


def _on_closures(marked: Marked, profiles: Sequence[RoutingProfile]) -> Iterator[str]:
    for closure, found in marked:
        if not closure.lines:
            yield msg("The closure “{closure}” has no place in its file, so it closes nothing.", closure=closure.name)
        elif not len(found) and closure.effect == Effect.OPEN:
            yield msg("There is no barrier at “{closure}”, so nothing is opened.", closure=closure.name)
        elif not len(found):
            yield msg("The closure “{closure}” touches no road, so it closes nothing.", closure=closure.name)
        elif closure.effect == Effect.LIGHT and any(profile.weight_t is None for profile in profiles):
            yield msg(
                "“{closure}” is closed to vehicles whose weight is not given. Give it for the light ones.",
                closure=closure.name,
            )
