"""The fields that a saved run keeps of each record, and how each is read back."""

import datetime
import json
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..changes.situation import VehicleState
from ..language import Message, packed, unpacked
from ..model.cargo import Goods, Item, Units
from ..model.fleet import Underway
from ..model.plan import Reload, Rest, Stop
from ..model.remarks import Remark
from ..model.settings import DARK
from ..model.sites import History, Site, SiteList

Fields = Mapping[str, Callable[[Any], Any]]
_PACKED = "\x1e"
"""It begins a column that holds JSON in place of plain text."""


def _limit(value: Any) -> float:
    return math.inf if value is None else float(value)


def limits(values: Any) -> tuple[float, ...]:
    return tuple(map(_limit, values))


def optional(read: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda value: None if value is None else read(value)


def units(counts: Any) -> Units:
    return tuple(map(int, counts))


def _goods(amounts: Any) -> Goods:
    return tuple(map(float, amounts))


def hex_id(text: Any) -> str:
    return bytes.fromhex(text).hex()


SITE: Fields = {
    **dict.fromkeys(("id", "name", "contact", "notes"), str),
    **dict.fromkeys(("x", "y", "demand", "unload_min", "priority"), float),
    **dict.fromkeys(("people", "own_priority", "within_km2"), optional(float)),
    **dict.fromkeys(("deadline_min", "closes_min", "reopens_min"), _limit),
    "opens_min": float,
    "only_vehicles": lambda kinds: tuple(map(str, kinds)),
    "needs": units,
    "stock": limits,
    "bays": optional(int),
    "history": optional(lambda past: History(_goods(past[0]), _goods(past[1]), int(past[2]))),
}
ITEM: Fields = {"name": str, "kg": float, "m3": float, "per_person": optional(float)}
_STOP: Fields = {
    "site": str,
    **dict.fromkeys(("quantity", "arrival_min", "departure_min", "start_min"), float),
    "trip": int,
    "items": units,
}
_BUILD: Fields = {**dict.fromkeys(("weight_t", "height_m", "width_m"), optional(float)), "four_wheel_drive": bool}
SETTINGS: Fields = {
    **_BUILD,
    "emergency": bool,
    "vehicles": optional(int),
    **dict.fromkeys(("capacity", "detour", "reload_min"), optional(float)),
    **dict.fromkeys(("normal_min", "max_min", "volume_m3"), _limit),
    **dict.fromkeys(("overtime_rate", "speed_kmh", "stop_min"), float),
    **dict.fromkeys(("shift_ends", "share"), str),
    "days": lambda days: days,
    "departure": optional(datetime.time.fromisoformat),
    "bays": optional(int),
    **dict.fromkeys(("load_first", "no_overtime"), bool),
    **dict.fromkeys(("rest_min", "rest_after_min", "pack", "ration"), optional(float)),
    "reserve_percent": float,
    "back_by": optional(lambda time: time if time == DARK else datetime.time.fromisoformat(time)),
    "departure_date": optional(lambda date: datetime.datetime.fromisoformat(date).date()),
}
MATRIX_OPTIONS: Fields = {
    **dict.fromkeys(("encoding", "sheet", "decimal_mark", "unit"), optional(str)),
    **dict.fromkeys(("columns", "where", "answers"), dict),
    "ignore": frozenset,
}
_UNDERWAY: Fields = {
    "place": str,
    **dict.fromkeys(("ready_min", "on_board", "end_min", "driven_min"), float),
    "trip": int,
    "stops": lambda rows: tuple(Stop(**read_record(row, _STOP)) for row in rows),
    "reloads": lambda rows: tuple(
        Reload(int(trip), float(arrival), float(departure), float(start), optional(int)(bay))
        for trip, arrival, departure, start, bay in rows
    ),
    "rests": lambda rows: tuple(Rest(float(start), float(end)) for start, end in rows),
    "broken": bool,
    "coming_from": optional(str),
    "goods": optional(_goods),
    "missing": _goods,
}
VEHICLE: Fields = {
    **_BUILD,
    **dict.fromkeys(("name", "depot", "kind", "travel", "driver", "plate"), str),
    **dict.fromkeys(("capacity", "overtime_rate", "start_min", "speed_factor"), float),
    **dict.fromkeys(("normal_min", "max_min", "volume_m3"), _limit),
    "underway": optional(lambda data: Underway(**read_record(data, _UNDERWAY))),
}
ORDERS: Fields = {"stops": _UNDERWAY["stops"], "state": optional(VehicleState), "detour": bool}
LIFE: Fields = {
    "operation": hex_id,
    "is_free": bool,
    "is_what_if": bool,
    "follows": int,
    "last_revision": int,
    "wait_bound_min": optional(float),
}


def write_record(source: object, fields: Fields) -> dict[str, Any]:
    return {name: plain(getattr(source, name)) for name in fields}


def plain(value: Any) -> Any:
    """As JSON can hold it. No limit is null."""
    if isinstance(value, Underway):
        return write_record(value, _UNDERWAY)
    if isinstance(value, Stop):
        return write_record(value, _STOP)
    if isinstance(value, Reload):
        return [*value, value.start_min, value.bay]
    if isinstance(value, tuple):
        return [plain(member) for member in value]
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, datetime.time | datetime.date):
        return value.isoformat()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def read_record(data: dict[str, Any], fields: Fields) -> dict[str, Any]:
    return {name: read(data[name]) for name, read in fields.items()}


def write_remarks(remarks: Iterable[tuple[str, str, bool]]) -> list[Any]:
    return [[packed(text), site, doubts] for text, site, doubts in remarks]


def read_remarks(rows: list[Any]) -> tuple[Remark, ...]:
    return tuple(Remark(unpacked(text), str(site), bool(doubts)) for text, site, doubts in rows)


def as_column(text: str) -> str:
    """For a column that holds a user's words or ours."""
    return _PACKED + json.dumps(packed(text)) if isinstance(text, Message) or text.startswith(_PACKED) else text


def from_column(text: str) -> str:
    return unpacked(json.loads(text[1:])) if text.startswith(_PACKED) else text


def write_site_list(site_list: SiteList) -> dict[str, Any]:
    return {
        "geographic": site_list.geographic,
        "placed": site_list.placed,
        "unit": site_list.unit,
        "items": [write_record(item, ITEM) for item in site_list.items],
        "depots": [write_record(depot, SITE) for depot in site_list.depots],
        "sites": [write_record(site, SITE) for site in site_list.sites],
    }


def read_site_list(body: dict[str, Any]) -> SiteList:
    depots, sites = (tuple(Site(**read_record(site, SITE)) for site in body[key]) for key in ("depots", "sites"))
    items = tuple(Item(**read_record(item, ITEM)) for item in body["items"])
    return SiteList(depots, sites, bool(body["geographic"]), str(body["unit"]), bool(body["placed"]), items)
