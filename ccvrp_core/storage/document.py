"""A run as one JSON document: what the store keeps, and what moves between laptops. docs/architecture.md describes it.

To change the field names here or in stored_records.py, raise FORMAT and add a step to migrations.py.
"""

import base64
import datetime
import hashlib
import json
import math
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..changes.orders import Orders
from ..evaluation.evaluator import evaluate_as_given
from ..intake.options import ReadOptions
from ..language import msg, packed, unpacked
from ..model.budget import Algorithm
from ..model.errors import InputError
from ..model.fleet import Vehicle
from ..model.front import Front
from ..model.plan import Plan, Visit
from ..model.problem import Problem
from ..model.settings import Settings, Share
from ..model.shortage_range import Range, RangePoint
from ..planning import check_size
from ..run_model.request import Request, TravelChoice
from ..run_model.run import Issue, Run
from ..travel.roads.speeds import RoadSpeeds
from ..travel.straight import with_flights
from .migrations import migrated
from .stored_records import (
    LIFE,
    MATRIX_OPTIONS,
    ORDERS,
    SETTINGS,
    VEHICLE,
    hex_id,
    limits,
    optional,
    plain,
    read_record,
    read_remarks,
    read_site_list,
    units,
    write_record,
    write_remarks,
    write_site_list,
)
from .stored_travel import read_closures, read_travel, write_closures, write_travel

KIND = "relief-router-run"
FORMAT = 4
MAX_BYTES = 300_000_000


def write_document(run: Run) -> bytes:
    request, problem, choice, other = run.request, run.problem, run.request.travel, run.other_front
    fronts = [run.front, *([other] if other else ()), *(point.front for point in (run.range or Range(())).points)]
    body = {
        "id": run.id,
        "name": run.name,
        "created": run.created.isoformat(),
        "finished": run.finished,
        "as_of_min": run.as_of_min,
        "notes": list(map(packed, run.notes)),
        **write_site_list(problem.site_list),
        "settings": write_record(problem.settings, SETTINGS),
        "days_asked": request.settings.days,
        "answer_asked": request.settings.answer,
        "fleet": request.fleet and [write_record(vehicle, VEHICLE) for vehicle in request.fleet],
        "vehicles": [write_record(vehicle, VEHICLE) for vehicle in problem.vehicles],
        "later_shifts": problem.later_shifts and [write_record(shift, VEHICLE) for shift in problem.later_shifts],
        "locked": [(k, _write_visits(visits)) for k, visits in sorted(problem.locked.items())],
        "sunsets": {depot: plain(minutes) for depot, minutes in problem.sunsets.items()},
        "replanned_min": problem.replanned_min,
        "given_up": sorted(problem.given_up),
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
        "matrix_options": write_record(choice.matrix_options, MATRIX_OPTIONS),
        "matrix_order": choice.matrix_order,
        "road_path": choice.road_path,
        "rounded": choice.rounded,
        "remarks": write_remarks(request.remarks),
        "file_answers": request.file_answers,
        "travel": write_travel(problem, [*run.edits, *(plan for front in fronts for plan in front.plans)]),
        "other_front": other and _write_front(other),
        "range": run.range and [[*point[:3], _write_front(point.front)] for point in run.range.points],
        **write_record(run, LIFE),
        "issue": run.issue and [run.issue.name, run.issue.revision, run.issue.time.isoformat()],
        "before": run.before and [write_record(orders, ORDERS) for orders in run.before],
        "closures_now": None if run.closures_now is None else write_closures(run.closures_now),
        **_write_front(run.front),
        "chosen": run.chosen,
        "edits": [_write_plan(plan) for plan in run.edits],
    }
    text = _canonical(body)
    return f'{{"kind":"{KIND}","format":{FORMAT},"sha256":"{_digest(text)}","run":{text}}}'.encode()


def read_run(file: Path) -> Run:
    try:
        with file.open("rb") as opened:
            data = opened.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            msg(
                "{file} cannot be read: {reason}. Name a file made by --run or “Run file”.",
                file=str(file),
                reason=error.strerror,
            )
        ) from None
    return read_document(data)


def read_document(data: bytes) -> Run:
    """Every plan is evaluated again, and must give the numbers that were saved."""
    if len(data) > MAX_BYTES:
        raise InputError(
            msg("This file is larger than the limit of {megabytes} MB for a saved run.", megabytes=MAX_BYTES // 10**6)
        )
    try:
        document = json.loads(data)
        if not isinstance(document, dict) or document.get("kind") != KIND:
            raise InputError(msg("This is not a saved run. Choose a file made by “Run file” in Relief Router."))
        if document["format"] > FORMAT:
            raise InputError(
                msg(
                    "This run was saved by a newer Relief Router (format {number}). Update to open it.",
                    number=document["format"],
                )
            )
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise (error if isinstance(error, InputError) else _damaged()) from None
    try:
        if _digest(_canonical(document["run"])) != document["sha256"]:
            raise ValueError("changed since it was saved")  # untranslated
        return _read_run(migrated(document["run"], document["format"]))
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, zlib.error):
        raise _damaged() from None


def _read_run(body: dict[str, Any]) -> Run:
    site_list = read_site_list(body)
    check_size(site_list)
    settings = Settings(**read_record(body["settings"], SETTINGS))
    fleet, vehicles, later_shifts = (
        tuple(Vehicle(**read_record(vehicle, VEHICLE)) for vehicle in body[key] or ())
        for key in ("fleet", "vehicles", "later_shifts")
    )
    speeds = body["road_speeds"]
    choice = TravelChoice(
        optional(str)(body["road_file"]),
        RoadSpeeds(dict(speeds["kmh"]), float(speeds["slowness"]), float(speeds["junctions"])),
        read_closures(body["closures"]),
        optional(base64.b64decode)(body["matrix_file"]),
        frozenset(map(str, body["other_ids"])),
        ReadOptions(**read_record(body["matrix_options"], MATRIX_OPTIONS)),
        tuple(map(str, body["matrix_order"])),
        optional(str)(body["road_path"]),
        bool(body["rounded"]),
    )
    search = body["search"]
    seconds, seed, algorithm = optional(float)(search["seconds"]), int(search["seed"]), Algorithm(search["algorithm"])
    travel = read_travel(body["travel"], site_list, settings, choice.closures, choice.rounded)
    flown = with_flights(travel, site_list, settings, vehicles)
    travel = flown if travel.estimated else replace(flown, method=travel.method)  # A stored method names the flights.
    locked = {int(k): _visits(rows) for k, rows in body["locked"]}
    sunsets = {str(depot): limits(minutes) for depot, minutes in body["sunsets"].items()}
    of_a_replan = float(body["replanned_min"]), frozenset(map(str, body["given_up"]))
    problem = Problem(site_list, vehicles, travel, settings, locked, later_shifts or None, sunsets, *of_a_replan)
    front = _read_front(problem, body)
    return Run(
        name=str(body["name"]),
        request=Request(
            site_list,
            replace(settings, days=body["days_asked"]).answered(*_read_answer(*body["answer_asked"])),
            fleet or None,
            choice,
            seconds,
            seed,
            algorithm,
            read_remarks(body["remarks"]),
            str(body["file_answers"]),
        ),
        problem=problem,
        front=front,
        chosen=range(len(front.plans))[body["chosen"]],
        edits=[_read_plan(problem, plan) for plan in body["edits"]],
        notes=list(map(unpacked, body["notes"])),
        finished=bool(body["finished"]),
        as_of_min=float(body["as_of_min"]),
        id=hex_id(body["id"]),
        other_front=body["other_front"] and _read_front(problem, body["other_front"]),
        range=body["range"] and _read_range(problem, body["range"]),
        issue=optional(_read_issue)(body["issue"]),
        before=body["before"] and _read_orders(problem, body["before"]),
        closures_now=optional(read_closures)(body["closures_now"]),
        **read_record(body, LIFE),
        created=datetime.datetime.fromisoformat(body["created"]),
    )


def _read_answer(share: Any, ration: Any, no_overtime: Any) -> tuple[Share, float | None, bool]:
    return Share(share), optional(float)(ration), bool(no_overtime)


def _read_range(problem: Problem, rows: list[Any]) -> Range:
    answers = [_read_answer(*row[:3]) for row in rows]
    points = [
        RangePoint(*own, _read_front(problem.answered(*own), row[3])) for own, row in zip(answers, rows, strict=True)
    ]
    return Range.through(points, points[0].front.method)


def _write_front(front: Front) -> dict[str, Any]:
    return {"method": packed(front.method), "plans": [_write_plan(plan) for plan in front.plans]}


def _read_front(problem: Problem, data: dict[str, Any]) -> Front:
    return Front(tuple(_read_plan(problem, plan) for plan in data["plans"]), unpacked(data["method"]))


def _read_issue(data: list[Any]) -> Issue:
    name, revision, time = data
    return Issue(str(name), int(revision), datetime.datetime.fromisoformat(time))


def _read_orders(problem: Problem, rows: list[Any]) -> tuple[Orders, ...]:
    return tuple(Orders(**read_record(row, ORDERS)) for _, row in zip(problem.shifts, rows, strict=True))


def _write_plan(plan: Plan) -> dict[str, Any]:
    return {
        "routes": [_write_visits(visits) for visits in plan.itinerary],
        **write_record(plan, {"total_wait_min": float, "overtime_cost": float}),
    }


def _read_plan(problem: Problem, data: dict[str, Any]) -> Plan:
    plan = evaluate_as_given(problem, problem.checked("routes", [_visits(rows) for rows in data["routes"]]))
    for name in ("total_wait_min", "overtime_cost"):
        if data[name] is not None and not math.isclose(getattr(plan, name), data[name], rel_tol=1e-9, abs_tol=1e-6):
            raise ValueError("other numbers than were saved")  # untranslated
    return plan


def _write_visits(visits: Sequence[Visit]) -> list[Any]:
    return [[*visit, *visit.items] for visit in visits]


def _visits(rows: list[Any]) -> tuple[Visit, ...]:
    return tuple(Visit(str(site), float(load), bool(reload), units(items)) for site, load, reload, *items in rows)


def _canonical(body: Any) -> str:
    return json.dumps(body, sort_keys=True, separators=(",", ":"), allow_nan=False)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _damaged() -> InputError:
    return InputError(
        msg("This saved run is damaged or incomplete, and was left as it is. Copy it again from its source.")
    )
