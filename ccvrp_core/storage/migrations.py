"""Bringing the body of a run that was saved in an older format up to the present one."""

from typing import Any

Body = dict[str, Any]
_NO_SIZES = dict.fromkeys(("volume_m3", "weight_t", "height_m", "width_m")) | {"four_wheel_drive": False}


def migrated(body: Body, format_: int) -> Body:
    for older, step in _STEPS.items():
        if format_ <= older:
            body = step(body)
    return body


def _from_format_1(body: Body) -> Body:
    """Format 1 did not record whether people were counted, so its priorities stand as the sites' own."""
    of_a_place = dict.fromkeys(("own_priority", "closes_min", "reopens_min")) | {"opens_min": 0.0}
    of_a_place |= dict.fromkeys(("only_vehicles", "needs", "stock"), ())
    of_a_place |= dict.fromkeys(("contact", "notes"), "")
    places = {key: [site | of_a_place for site in body[key]] for key in ("depots", "sites")}
    fleets = {key: [_vehicle_of_format_1(vehicle) for vehicle in body[key] or ()] for key in ("fleet", "vehicles")}
    settings = body["settings"] | {"stop_min": 0.0, "share": "most", "days": 1, "emergency": False} | _NO_SIZES
    unsaid = dict.fromkeys(("encoding", "sheet", "decimal_mark")) | dict.fromkeys(
        ("columns", "where", "answers", "ignore"), ()
    )
    matrix = {"matrix_options": unsaid | {"unit": "min" if body["matrix_file"] else None}, "matrix_order": ()}
    rest = {"settings": settings, "days_asked": 1, "later_shifts": None, "placed": True, "items": ()}
    roads = {
        "closures": [closure | {"effect": "closed", "limit": 0.0} for closure in body["closures"]],
        "road_speeds": body["road_speeds"] | {"junctions": 1.0},
        "travel": body["travel"] and _travel_of_format_1(body["travel"]),
    }
    life = dict.fromkeys(("other_front", "issue", "before", "closures_now", "road_path", "wait_bound_min")) | {
        "operation": body["id"]
    }
    life |= dict.fromkeys(("is_free", "is_what_if", "rounded"), False) | {
        "follows": 0,
        "last_revision": 0,
        "remarks": (),
    }
    return body | places | fleets | matrix | roads | rest | life


def _travel_of_format_1(travel: Body) -> Body:
    travel = travel | {"by_build": (), "courses": [[*shape, None, (), (), 0.0] for shape in travel.get("shapes", ())]}
    if "streets" not in travel:
        return travel
    others = dict.fromkeys(("main_roads", "rivers", "lakes", "labels", "barriers"), ())
    return travel | {"backdrop": {"streets": travel["streets"], **others}}


def _vehicle_of_format_1(vehicle: Body) -> Body:
    if past := vehicle["underway"]:
        fields = "site", "quantity", "trip", "arrival_min", "departure_min"
        stops = [dict(zip(fields, row, strict=True)) for row in past["stops"]]
        stops = [stop | {"start_min": stop["arrival_min"], "items": ()} for stop in stops]
        past = past | {"stops": stops, "goods": None, "missing": ()}
    return vehicle | {"underway": past, "kind": "", "travel": "road", "driver": "", "plate": ""} | _NO_SIZES


def _from_format_2(body: Body) -> Body:
    """There were no bays, rests, reserve, time to be back by, packs, rations, range, ledger or areas."""
    places = {
        key: [site | dict.fromkeys(("bays", "history", "within_km2")) for site in body[key]]
        for key in ("depots", "sites")
    }
    fleets = {
        key: body[key] and [_vehicle_of_format_2(vehicle) for vehicle in body[key]]
        for key in ("fleet", "vehicles", "later_shifts")
    }
    settings = body["settings"] | {"load_first": False, "reserve_percent": 0.0, "no_overtime": False, "ration": None}
    settings |= dict.fromkeys(("bays", "rest_min", "rest_after_min", "back_by", "departure_date", "pack"))
    rest = {"settings": settings, "sunsets": {}, "replanned_min": body["as_of_min"], "range": None, "file_answers": ""}
    rest["given_up"] = []
    rest["remarks"] = [[text, site, bool(site)] for text, site in body["remarks"]]  # Any may be about a position.
    return body | places | fleets | rest | {"answer_asked": [settings["share"], None, False]}


def _vehicle_of_format_2(vehicle: Body) -> Body:
    if past := vehicle["underway"]:
        reloads = [[trip, arrival, departure, arrival, None] for trip, arrival, departure in past["reloads"]]
        past = past | {"reloads": reloads, "rests": (), "driven_min": 0.0}
    return vehicle | {"underway": past}


def _from_format_3(body: Body) -> Body:
    """Road notes were stored by their English wording, with their value as text."""
    if travel := body["travel"]:
        by_build = [[profile, _with_note_kinds(times)] for profile, times in travel["by_build"]]
        travel = _with_note_kinds(travel) | {"by_build": by_build}
    return body | {"travel": travel}


def _with_note_kinds(times: Body) -> Body:
    courses = [
        [*course, [[*_note_kind_and_value(wording, value), where] for wording, value, where in notes], off_road_km]
        for *course, notes, off_road_km in times["courses"]
    ]
    return times | {"courses": courses}


def _note_kind_and_value(wording: str, value: str) -> tuple[str, float | str]:
    if wording in _NOTES_WITH_A_NUMBER:
        return _NOTES_WITH_A_NUMBER[wording], float(value)
    if wording in _BARRIER_TYPES:
        return "barrier", _BARRIER_TYPES[wording] or value
    return (_PLAIN_NOTES[wording], "") if wording in _PLAIN_NOTES else ("text", wording.replace("{value}", value))


_NOTES_WITH_A_NUMBER = {
    "a weight limit of {value} t": "weight_limit",
    "a weight limit of {value} t, except for deliveries": "weight_limit_but_deliveries",
    "a height limit of {value} m": "height_limit",
    "a width limit of {value} m": "width_limit",
    "a limit on axle load of {value} t": "axle_load_limit",
    "a limit on length of {value} m": "length_limit",
    "a road {value} m wide": "narrow_road",
    "a ferry, with {value} min counted for the wait": "ferry",
}  # untranslated
_BARRIER_TYPES = {"a gate": "gate", "a barrier": "yes", "a barrier ({value})": ""}  # untranslated
_PLAIN_NOTES = {
    "a low clearance that is not measured": "low_clearance",
    "a ferry that is closed to other traffic": "restricted_ferry",
    "a road that is closed to other traffic": "restricted_road",
    "a very rough road": "very_rough",
    "a ford": "ford",
    "a road where four-wheel drive is advised": "four_wheel_drive_advised",
    "a locked barrier, which needs the emergency services’ key": "emergency_key",
}  # untranslated
_STEPS = {1: _from_format_1, 2: _from_format_2, 3: _from_format_3}
