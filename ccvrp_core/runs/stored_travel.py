"""Travel times inside a saved run, so that it opens and can be changed by hand without its road or matrix file."""

import base64
import math
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..model.plan import Plan
from ..model.problem import Problem
from ..model.settings import Settings
from ..model.sites import SiteList
from ..model.travel import Closure, Line, RoadMap, Travel
from ..present.scene import plan_frame, route_legs, street_frame
from ..travel.straight import straight_lines

WHOLE_MATRIX_UP_TO = 2000
"""With more places, only the legs that the run's plans use are kept, and those to and from the depots."""


def write_travel(problem: Problem, plans: Sequence[Plan]) -> dict[str, Any] | None:
    """None for straight lines, which are worked out again."""
    travel = problem.travel
    if travel.estimated:
        return None
    legs = {leg for plan in plans for route in plan.routes for leg, _, _ in route_legs(problem, route)}
    minutes, warnings = travel.minutes, list(travel.warnings)
    if len(minutes) > WHOLE_MATRIX_UP_TO:
        used, depots = np.eye(len(minutes), dtype=bool), len(problem.site_list.depots)
        used[:depots] = used[:, :depots] = True
        used[[problem.index[a] for a, _ in legs], [problem.index[b] for _, b in legs]] = True
        minutes = np.where(used, minutes, math.inf)
        note = "This large run was saved with only the travel times that its plans use. Solve again before changing it."
        warnings += [note] * (note not in warnings)
    data = {
        "minutes": base64.b64encode(zlib.compress(minutes.astype("<f8").tobytes(), 1)).decode(),
        "method": travel.method,
        "no_road": dict(travel.no_road),
        "warnings": warnings,
    }
    if not travel.roads:
        return data
    streets = travel.roads.streets(street_frame(plan_frame(problem)))
    return data | {
        "credit": travel.roads.credit,
        "shapes": [[*leg, line] for leg, line in sorted(travel.shapes(legs).items())],
        "streets": [street.round(6).tolist() for street in streets],
    }


def read_travel(data: Any, site_list: SiteList, settings: Settings, closures: tuple[Closure, ...]) -> Travel:
    if data is None:
        return straight_lines(site_list, settings)
    size = len(site_list.places)
    raw = zlib.decompressobj().decompress(base64.b64decode(data["minutes"]), 8 * size * size)
    roads = None
    if "shapes" in data:
        shapes = {(str(origin), str(target)): _line(line) for origin, target, line in data["shapes"]}
        streets = [np.array(_line(street)) for street in data["streets"]]
        roads = RoadMap(
            shapes=lambda legs: {leg: shapes[leg] for leg in legs if leg in shapes},
            streets=lambda _: streets,
            nearest=lambda point: point,
            closures=closures,
            credit=str(data["credit"]),
        )
    return Travel(
        np.frombuffer(raw, "<f8").reshape(size, size).astype(np.float64),
        str(data["method"]),
        no_road={str(id_): str(reason) for id_, reason in data["no_road"].items()},
        warnings=tuple(map(str, data["warnings"])),
        roads=roads,
    )


def write_closures(closures: Sequence[Closure]) -> list[dict[str, Any]]:
    return [{"name": closure.name, "kind": closure.kind, "lines": closure.lines} for closure in closures]


def read_closures(data: list[Any]) -> tuple[Closure, ...]:
    return tuple(Closure(str(entry["name"]), str(entry["kind"]), tuple(map(_line, entry["lines"]))) for entry in data)


def _line(points: Any) -> Line:
    return tuple((float(x), float(y)) for x, y in points)
