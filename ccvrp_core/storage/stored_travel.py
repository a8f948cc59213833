"""Travel times inside a saved run, so that it opens and can be changed by hand without its road or matrix file."""

import base64
import math
import zlib
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ..language import msg, packed, unpacked
from ..model.fleet import RoutingProfile
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.road_notes import Note, NoteKind
from ..model.settings import Settings
from ..model.sites import SiteList
from ..model.travel import Backdrop, Closure, Course, Effect, Label, Line, RoadMap, Travel
from ..present.directions import legs_there_and_back
from ..present.scene import plan_frame, street_frame
from ..travel.straight import straight_lines

WHOLE_MATRIX_UP_TO = 2000
"""With more places, only the legs that the run's plans use are kept, and those to and from the depots."""
_LINES, _LABELS = ("streets", "main_roads", "rivers", "lakes"), ("labels", "barriers")


def write_travel(problem: Problem, plans: Sequence[Plan]) -> dict[str, Any] | None:
    """None for straight lines, which are worked out again, as flights are."""
    travel = problem.travel
    if travel.estimated:
        return None
    data = _write_times(problem, plans, travel)
    data["by_build"] = [
        [build, _write_times(problem, plans, own)] for build, own in travel.by_build.items() if not own.estimated
    ]
    if not travel.roads:
        return data
    backdrop = travel.roads.backdrop(street_frame(plan_frame(problem)))
    lines = {name: [line.round(6).tolist() for line in getattr(backdrop, name)] for name in _LINES}
    labels = {name: [[own.point, packed(own.text), own.kind] for own in getattr(backdrop, name)] for name in _LABELS}
    return data | {
        "credit": packed(travel.roads.credit),
        "backdrop": lines | labels,
    }


def _write_times(problem: Problem, plans: Sequence[Plan], travel: Travel) -> dict[str, Any]:
    routes = [route for plan in plans for route in plan.routes if problem.travel_of(problem.shift_of(route)) is travel]
    legs = {leg for route in routes for leg in legs_there_and_back(problem, route)}
    minutes, warnings = travel.minutes, list(travel.warnings)
    if len(minutes) > WHOLE_MATRIX_UP_TO:
        used, depots = np.eye(len(minutes), dtype=bool), len(problem.site_list.depots)
        used[:depots] = used[:, :depots] = True
        used[[problem.index[a] for a, _ in legs], [problem.index[b] for _, b in legs]] = True
        minutes = np.where(used, minutes, math.inf)
        note = msg(
            "This large run was saved with only the travel times that its plans use. Solve again before changing it."
        )
        if note not in warnings:
            warnings.append(note)
    return {
        "minutes": base64.b64encode(zlib.compress(minutes.astype("<f8").tobytes(), 1)).decode(),
        "method": packed(travel.method),
        "no_road": {id_: packed(reason) for id_, reason in travel.no_road.items()},
        "warnings": list(map(packed, warnings)),
        "courses": [[*leg, *_write_course(course)] for leg, course in sorted(travel.courses(legs).items())],
    }


def _write_course(course: Course) -> list[Any]:
    notes = [(note.kind, note.value, packed(note.where)) for note in course.notes]
    return [course.line, course.km, course.roads, notes, course.off_road_km]


def read_travel(
    data: Any, site_list: SiteList, settings: Settings, closures: tuple[Closure, ...], rounded: bool
) -> Travel:
    if data is None:
        return straight_lines(site_list, settings, rounded)
    roads = None
    if "backdrop" in data:
        stored = data["backdrop"]
        parts: dict[str, Any] = {name: [np.array(_line(line)) for line in stored[name]] for name in _LINES}
        for name in _LABELS:
            parts[name] = [Label(_line([point])[0], unpacked(text), str(kind)) for point, text, kind in stored[name]]
        backdrop = Backdrop(**parts)
        roads = RoadMap(lambda _: {}, lambda _: backdrop, lambda point: point, closures, unpacked(data["credit"]))
    size = len(site_list.places)
    by_build = {RoutingProfile(*build): _read_times(own, size, roads) for build, own in data["by_build"]}
    return replace(_read_times(data, size, roads), by_build=by_build)


def _read_times(data: Any, size: int, roads: RoadMap | None) -> Travel:
    raw = zlib.decompressobj().decompress(base64.b64decode(data["minutes"]), 8 * size * size)
    courses = {
        (str(origin), str(target)): Course(
            _line(line),
            None if km is None else float(km),
            tuple(map(str, names)),
            tuple(Note(NoteKind(kind), value, unpacked(where)) for kind, value, where in notes),
            float(off_km),
        )
        for origin, target, line, km, names, notes, off_km in data["courses"]
    }
    return Travel(
        np.frombuffer(raw, "<f8").reshape(size, size).astype(np.float64),
        unpacked(data["method"]),
        no_road={str(id_): unpacked(reason) for id_, reason in data["no_road"].items()},
        warnings=tuple(map(unpacked, data["warnings"])),
        roads=roads and replace(roads, courses=lambda legs: {leg: courses[leg] for leg in legs if leg in courses}),
    )


def write_closures(closures: Sequence[Closure]) -> list[dict[str, Any]]:
    return [asdict(closure) for closure in closures]


def read_closures(data: list[Any]) -> tuple[Closure, ...]:
    return tuple(
        Closure(
            str(own["name"]),
            str(own["kind"]),
            tuple(map(_line, own["lines"])),
            Effect(own["effect"]),
            float(own["limit"]),
        )
        for own in data
    )


def _line(points: Any) -> Line:
    return tuple((float(x), float(y)) for x, y in points)
