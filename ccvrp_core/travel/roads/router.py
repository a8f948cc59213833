"""Sites on a road network: their travel times, the shapes of their legs, and why some cannot be reached."""

import functools
import math
import threading
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError, StoppedError
from ...model.frame import Frame
from ...model.sites import Point, SiteList
from ...model.travel import Closure, Leg, Line, RoadMap, Travel
from .extract import Progress, clip_frame, open_network
from .graph import Graph, main_links
from .locator import Locator
from .streets import streets_in
from .tags import OFF_ROAD, RoadSpeeds

CREDIT = "Roads: © OpenStreetMap contributors (ODbL)"
HOP_KM = 0.25
"""A site by a fragment of road is put on a connected road instead, if that is within this."""
FAR_KM = 0.5
"""A site farther than this from its road is named in a warning."""
NO_ROAD_KM = 5.0
"""A site farther than this has no road."""


class Router:
    """Sites are put on the roads before anything is closed, so a closure can never move one across a gap."""

    def __init__(
        self,
        extract: Path,
        site_list: SiteList,
        progress: Progress = lambda *_: None,
        stop: threading.Event | None = None,
    ) -> None:
        if not site_list.geographic:
            raise InputError("Roads need sites with latitude and longitude; these have x and y. Use straight lines.")
        self.name, self.site_list = extract.name, site_list
        self._progress, self._stop = progress, stop or threading.Event()
        points = [place.point for place in site_list.places]
        frame = clip_frame(Frame.around(points, geographic=True))
        self.network = open_network(extract, frame, progress, self._stop)
        progress(0.0, "Putting the sites on the roads")
        self.locator = Locator(self.network, frame)
        main, spots = main_links(self.network), []
        for point in self.locator.flat(points):
            connected = self.locator.nearest(point, main, HOP_KM)
            spots.append(connected if connected[1] <= HOP_KM else self.locator.nearest(point))
        self.spots, self.off_km = np.array(spots).T
        self._check_coverage()

    def travel(self, speeds: RoadSpeeds, closures: Sequence[Closure] = ()) -> Travel:
        blocked = [self.locator.blocked(closure) for closure in closures]
        graph = Graph(self.network, speeds, self.spots, np.vstack([np.zeros((0, 2)), *blocked]))
        places = self.site_list.places
        off_min = np.where(self.off_km > NO_ROAD_KM, math.inf, self.off_km * 60 * speeds.slowness / speeds.of(OFF_ROAD))
        minutes = np.empty((len(places), len(places)))
        for k, place in enumerate(places):  # One at a time: scipy holds the GIL.
            if self._stop.is_set():
                raise StoppedError
            self._progress(k / len(places), "Working out travel times on the roads")
            minutes[k] = graph.minutes_from(k) + off_min[k] + off_min
            minutes[
                k,
                [other for other in np.flatnonzero(self.spots == self.spots[k]) if places[other].point == place.point],
            ] = 0
            minutes[k, k] = 0.0

        no_road = self._reasons(minutes, speeds, bool(closures))
        warnings = [
            f"{place.label} is {km:.1f} km from the nearest road, which is counted at {speeds.of(OFF_ROAD):g} km/h."
            for place, km in zip(places, self.off_km, strict=True)
            if FAR_KM < km <= NO_ROAD_KM
        ]
        warnings += [
            f"The closure “{closure.name}” touches no road, so it closes nothing."
            for closure, stretches in zip(closures, blocked, strict=True)
            if not len(stretches)
        ]
        method = f"roads of {self.name}" + f", slowness {speeds.slowness:g}" * (speeds.slowness != 1)
        method += f", {len(closures)} closed" * bool(closures)
        streets = functools.lru_cache(4)(functools.partial(streets_in, self.network))
        roads = RoadMap(_Shapes(self.site_list, graph, minutes), streets, self._nearest, tuple(closures), CREDIT)
        return Travel(minutes, method, no_road=no_road, warnings=tuple(warnings), roads=roads)

    def _nearest(self, point: Point) -> Point | None:
        spot, apart = self.locator.nearest(self.locator.flat(point)[0])
        lon, lat = self.network.points_at(np.array([spot]))[0].tolist()
        return ((lon + 180) % 360 - 180, lat) if apart <= FAR_KM else None

    def _check_coverage(self) -> None:
        depots = len(self.site_list.depots)
        for what, off_km in (("the depot", self.off_km[:depots]), ("the sites", self.off_km[depots:])):
            if len(off_km) and off_km.min() > NO_ROAD_KM:
                raise InputError(
                    f"{self.name} does not cover {what}: its nearest road is {off_km.min():,.0f} km away. "
                    "Use an extract of this area, and check the positions."
                )

    def _reasons(self, minutes: NDArray[np.float64], speeds: RoadSpeeds, has_closures: bool) -> dict[str, str]:
        places, depots = self.site_list.places, len(self.site_list.depots)
        there, back = np.isfinite(minutes[:depots]), np.isfinite(minutes[:, :depots].T)
        stranded = np.flatnonzero(~(there & back).any(axis=0))
        usually_there, usually_back = np.asarray(there.any(axis=0)), np.asarray(back.any(axis=0))
        if has_closures and len(stranded):
            usual = Graph(self.network, speeds, self.spots, np.zeros((0, 2)))
            usually_there = np.isfinite(np.min([usual.minutes_from(k) for k in range(depots)], axis=0))
            parts = usual.parts()[usual.vertices]
            usually_back = np.isin(parts, parts[:depots])
        flat, reasons = self.locator.flat([place.point for place in places]), {}
        for k in stranded:
            away = f"It is {np.hypot(*(flat[:depots] - flat[k]).T).min():.1f} km from the depot in a straight line."
            reached = bool(there[:, k].any())
            if self.off_km[k] > NO_ROAD_KM:
                reasons[places[k].id] = f"No road: the nearest in the extract is {self.off_km[k]:.1f} km away."
            elif (usually_back if reached else usually_there)[k]:
                reasons[places[k].id] = f"Cut off by a closure{': there is no way back' * reached}. {away}"
            else:
                direction = "from it back to the depot" if reached else "to it from the depot"
                reasons[places[k].id] = f"Cut off: no road in the extract leads {direction}. {away}"
        return reasons


class _Shapes:
    """The course of legs, each worked out when it is first asked for."""

    def __init__(self, site_list: SiteList, graph: Graph, minutes: NDArray[np.float64]) -> None:
        self._places, self._graph, self._minutes = site_list.places, graph, minutes
        self._index = {place.id: k for k, place in enumerate(self._places)}
        self._known: dict[Leg, Line] = {}

    def __call__(self, legs: Iterable[Leg]) -> dict[Leg, Line]:
        legs = list(legs)
        wanted = defaultdict(list)
        for leg in set(legs) - self._known.keys():
            origin, target = self._index[leg[0]], self._index[leg[1]]
            if 0 < self._minutes[origin, target] < math.inf:
                wanted[origin].append(target)
        for origin, targets in wanted.items():
            courses = self._graph.courses(origin, targets, self._minutes[origin, targets].max())
            for target, course in zip(targets, courses, strict=True):
                start, end = self._places[origin], self._places[target]
                course[:, 0] = (course[:, 0] + 180) % 360 - 180
                self._known[start.id, end.id] = (start.point, *map(tuple, course.round(6).tolist()), end.point)
        return {leg: self._known[leg] for leg in legs if leg in self._known}
