"""A run as one JSON document: what the store keeps, and what moves between laptops. docs/architecture.md describes it.

To change the field names below, raise FORMAT and add a step to migrations.py.
"""

import base64
import datetime
import hashlib
import json
import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..intake.options import ReadOptions
from ..model.budget import Algorithm
from ..model.cargo import Item, Units
from ..model.errors import InputError
from ..model.evaluate import evaluate_as_given
from ..model.fleet import Underway, Vehicle
from ..model.front import Front
from ..model.plan import Plan, Reload, Stop, Visit
from ..model.problem import Problem
from ..model.settings import Settings
from ..model.sites import Site, SiteList
from ..planning import check_size
from ..travel.roads.speeds import RoadSpeeds
from ..travel.straight import with_flights
from .migrations import migrated
from .run import Request, Run, TravelChoice
from .stored_travel import read_closures, read_travel, write_closures, write_travel

KIND = "relief-router-run"
FORMAT = 2
MAX_BYTES = 300_000_000

Fields = Mapping[str, Callable[[Any], Any]]


def _limit(value: Any) -> float:
    return math.inf if value is None else float(value)


def _optional(read: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda value: None if value is None else read(value)


def _units(counts: Any) -> Units:
    return tuple(map(int, counts))


_SITE: Fields = {
    **dict.fromkeys(("id", "name", "contact", "notes"), str),
    **dict.fromkeys(("x", "y", "demand", "unload_min", "priority"), float),
    **dict.fromkeys(("people", "own_priority"), _optional(float)),
    **dict.fromkeys(("deadline_min", "closes_min", "reopens_min"), _limit),
    "opens_min": float,
    "only_vehicles": lambda kinds: tuple(map(str, kinds)),
    "needs": _units,
    "stock": lambda amounts: tuple(map(_limit, amounts)),
}
_ITEM: Fields = {"name": str, "kg": float, "m3": float, "per_person": _optional(float)}
_STOP: Fields = {
    "site": str,
    **dict.fromkeys(("quantity", "arrival_min", "departure_min", "start_min"), float),
    "trip": int,
    "items": _units,
}
_BUILD: Fields = {**dict.fromkeys(("weight_t", "height_m", "width_m"), _optional(float)), "four_wheel_drive": bool}
_SETTINGS: Fields = {
    **_BUILD,
    "emergency": bool,
    "vehicles": _optional(int),
    **dict.fromkeys(("capacity", "detour", "reload_min"), _optional(float)),
    **dict.fromkeys(("normal_min", "max_min", "volume_m3"), _limit),
    **dict.fromkeys(("overtime_rate", "speed_kmh", "stop_min"), float),
    **dict.fromkeys(("shift_ends", "share"), str),
    "days": lambda days: days,
    "departure": _optional(datetime.time.fromisoformat),
}
_MATRIX_OPTIONS: Fields = {
    **dict.fromkeys(("encoding", "sheet", "decimal_mark", "unit"), _optional(str)),
    **dict.fromkeys(("columns", "where", "answers"), dict),
    "ignore": frozenset,
}
_UNDERWAY: Fields = {
    "place": str,
    **dict.fromkeys(("ready_min", "on_board", "end_min"), float),
    "trip": int,
    "stops": lambda rows: tuple(Stop(**_read(row, _STOP)) for row in rows),
    "reloads": lambda rows: tuple(Reload(int(trip), float(a), float(d)) for trip, a, d in rows),
    "broken": bool,
    "coming_from": _optional(str),
    "goods": _optional(lambda amounts: tuple(map(float, amounts))),
}
_VEHICLE: Fields = {
    **_BUILD,
    **dict.fromkeys(("name", "depot", "kind", "travel", "driver", "plate"), str),
    **dict.fromkeys(("capacity", "overtime_rate", "start_min", "speed_factor"), float),
    **dict.fromkeys(("normal_min", "max_min", "volume_m3"), _limit),
    "underway": _optional(lambda data: Underway(**_read(data, _UNDERWAY))),
}


def write_document(run: Run) -> bytes:
    request, problem, choice = run.request, run.problem, run.request.travel
    body = {
        "id": run.id,
        "name": run.name,
        "created": run.created.isoformat(),
        "finished": run.finished,
        "as_of_min": run.as_of_min,
        "notes": run.notes,
        "geographic": problem.site_list.geographic,
        "placed": problem.site_list.placed,
        "unit": problem.site_list.unit,
        "items": [_write(item, _ITEM) for item in problem.items],
        "depots": [_write(depot, _SITE) for depot in problem.site_list.depots],
        "sites": [_write(site, _SITE) for site in problem.site_list.sites],
        "settings": _write(problem.settings, _SETTINGS),
        "days_asked": request.settings.days,
        "fleet": request.fleet and [_write(vehicle, _VEHICLE) for vehicle in request.fleet],
        "vehicles": [_write(vehicle, _VEHICLE) for vehicle in problem.vehicles],
        "later_shifts": problem.later_shifts and [_write(shift, _VEHICLE) for shift in problem.later_shifts],
        "locked": [(k, _write_visits(visits)) for k, visits in sorted(problem.locked.items())],
        "search": {"algorithm": request.algorithm, "seconds": request.seconds, "seed": request.seed},
        "road_file": choice.road_file,
        "road_speeds": {
            "kmh": dict(choice.speeds.kmh),
            "slowness": choice.speeds.slowness,
            "junctions": choice.speeds.junctions,
        },
        "closures": write_closures(choice.closures),
        "matrix_file": choice.matrix and base64.b64encode(choice.matrix).decode(),
        "other_ids": sorted(choice.other_ids),
        "matrix_options": _write(choice.matrix_options, _MATRIX_OPTIONS),
        "matrix_order": choice.matrix_order,
        "travel": write_travel(problem, [*run.front.plans, *run.edits]),
        "method": run.front.method,
        "plans": [_write_plan(plan) for plan in run.front.plans],
        "chosen": run.chosen,
        "edits": [_write_plan(plan) for plan in run.edits],
    }
    text = _canonical(body)
    return f'{{"kind":"{KIND}","format":{FORMAT},"sha256":"{_digest(text)}","run":{text}}}'.encode()


def read_document(data: bytes) -> Run:
    """Every plan is evaluated again, and must give the numbers that were saved."""
    if len(data) > MAX_BYTES:
        raise InputError(f"This file is larger than the limit of {MAX_BYTES // 10**6} MB for a saved run.")
    try:
        document = json.loads(data)
        if not isinstance(document, dict) or document.get("kind") != KIND:
            raise InputError("This is not a saved run. Choose a file made by “Run file” in Relief Router.")
        if document["format"] > FORMAT:
            raise InputError(
                f"This run was saved by a newer Relief Router (format {document['format']}). Update to open it."
            )
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise (error if isinstance(error, InputError) else _damaged()) from None
    try:
        if _digest(_canonical(document["run"])) != document["sha256"]:
            raise ValueError("changed since it was saved")
        return _read_run(migrated(document["run"], document["format"]))
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, zlib.error):
        raise _damaged() from None


def _read_run(body: dict[str, Any]) -> Run:
    depots, sites = (tuple(Site(**_read(site, _SITE)) for site in body[key]) for key in ("depots", "sites"))
    items = tuple(Item(**_read(item, _ITEM)) for item in body["items"])
    site_list = SiteList(depots, sites, bool(body["geographic"]), str(body["unit"]), bool(body["placed"]), items)
    check_size(site_list)
    settings = Settings(**_read(body["settings"], _SETTINGS))
    fleet, vehicles, later_shifts = (
        tuple(Vehicle(**_read(vehicle, _VEHICLE)) for vehicle in body[key] or ())
        for key in ("fleet", "vehicles", "later_shifts")
    )
    speeds = body["road_speeds"]
    choice = TravelChoice(
        _optional(str)(body["road_file"]),
        RoadSpeeds(dict(speeds["kmh"]), float(speeds["slowness"]), float(speeds["junctions"])),
        read_closures(body["closures"]),
        _optional(base64.b64decode)(body["matrix_file"]),
        frozenset(map(str, body["other_ids"])),
        ReadOptions(**_read(body["matrix_options"], _MATRIX_OPTIONS)),
        tuple(map(str, body["matrix_order"])),
    )
    search = body["search"]
    seconds, seed, algorithm = _optional(float)(search["seconds"]), int(search["seed"]), Algorithm(search["algorithm"])
    travel = read_travel(body["travel"], site_list, settings, choice.closures)
    travel = with_flights(travel, site_list, settings, vehicles)
    locked = {int(k): _visits(rows) for k, rows in body["locked"]}
    problem = Problem(site_list, vehicles, travel, settings, locked, later_shifts or None)
    front = Front(tuple(_read_plan(problem, plan) for plan in body["plans"]), str(body["method"]))
    return Run(
        name=str(body["name"]),
        request=Request(
            site_list, replace(settings, days=body["days_asked"]), fleet or None, choice, seconds, seed, algorithm
        ),
        problem=problem,
        front=front,
        chosen=range(len(front.plans))[body["chosen"]],
        edits=[_read_plan(problem, plan) for plan in body["edits"]],
        notes=[str(note) for note in body["notes"]],
        finished=bool(body["finished"]),
        as_of_min=float(body["as_of_min"]),
        id=bytes.fromhex(body["id"]).hex(),
        created=datetime.datetime.fromisoformat(body["created"]),
    )


def _write_plan(plan: Plan) -> dict[str, Any]:
    return {
        "routes": [_write_visits(visits) for visits in plan.itinerary],
        **_write(plan, {"total_wait_min": float, "overtime_cost": float}),
    }


def _read_plan(problem: Problem, data: dict[str, Any]) -> Plan:
    plan = evaluate_as_given(problem, problem.checked("routes", [_visits(rows) for rows in data["routes"]]))
    for name in ("total_wait_min", "overtime_cost"):
        if data[name] is not None and not math.isclose(getattr(plan, name), data[name], rel_tol=1e-9, abs_tol=1e-6):
            raise ValueError("other numbers than were saved")
    return plan


def _write_visits(visits: Sequence[Visit]) -> list[Any]:
    return [[*visit, *visit.items] for visit in visits]


def _visits(rows: list[Any]) -> tuple[Visit, ...]:
    return tuple(Visit(str(site), float(load), bool(reload), _units(items)) for site, load, reload, *items in rows)


def _write(source: object, fields: Fields) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, Underway):
            return _write(value, _UNDERWAY)
        if isinstance(value, Stop):
            return _write(value, _STOP)
        if isinstance(value, tuple):
            return [plain(member) for member in value]
        if isinstance(value, frozenset):
            return sorted(value)
        if isinstance(value, datetime.time):
            return value.isoformat()
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return {name: plain(getattr(source, name)) for name in fields}


def _read(data: dict[str, Any], fields: Fields) -> dict[str, Any]:
    return {name: read(data[name]) for name, read in fields.items()}


def _canonical(body: Any) -> str:
    return json.dumps(body, sort_keys=True, separators=(",", ":"), allow_nan=False)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _damaged() -> InputError:
    return InputError("This saved run is damaged or incomplete, and was left as it is. Copy it again from its source.")
