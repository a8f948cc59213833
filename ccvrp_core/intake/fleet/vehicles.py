"""Converting between a fleet table's rows, one for each kind, and the vehicles."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...language import msg, sentences
from ...model.errors import InputError
from ...model.fleet import AIR, MAX_VEHICLES, Vehicle, without_number
from ...model.settings import Settings
from ...model.sites import SiteList
from ..findings import listed, quoted
from ..sites.needs import depots_called
from .schema import FLEET

_COPIED = [column for column in FLEET.fields.values() if not column.is_special]


@dataclass(frozen=True)
class FleetRow:
    """A row's values by their columns' `attribute`. A blank reads as None. `row` is the number that a message names."""

    row: int
    values: Mapping[str, Any]
    __iter__ = None

    def __getitem__(self, attribute: str) -> Any:
        return self.values.get(attribute)


def build_fleet(
    rows: Sequence[FleetRow], site_list: SiteList, settings: Settings, on_straight_lines: bool = True
) -> tuple[Vehicle, ...]:
    vehicles: list[Vehicle] = []
    for row in rows:
        try:
            row = _with_speed_factor(row, settings, on_straight_lines)
            vehicles += _vehicles(row, len(vehicles), site_list, settings)
        except InputError as error:
            raise InputError(msg("Fleet row {row}: {message}", row=row.row, message=str(error))) from None
    if not vehicles:
        raise InputError(msg("The fleet table has no vehicle. Add a row with a count and a capacity."))
    return tuple(vehicles)


def _with_speed_factor(row: FleetRow, settings: Settings, on_straight_lines: bool) -> FleetRow:
    """Turn a speed into a share of the settings' speed. With roads or a table of times, it can only slow a truck."""
    if row["speed_kmh"] is None:
        return row
    factor = row["speed_kmh"] / settings.speed_kmh
    factor = factor if on_straight_lines or row["travel"] == AIR else min(1.0, factor)
    factor *= 1.0 if row["speed_factor"] is None else row["speed_factor"]
    return FleetRow(row.row, {**row.values, "speed_factor": factor})


def kinds_in(rows: Sequence[FleetRow]) -> set[str]:
    """Collect the names by which a site list may refer to the vehicles."""
    return {name for row in rows for name in (row["name"], row["kind"], without_number(row["name"] or "")) if name}


def fleet_rows(vehicles: Sequence[Vehicle], settings: Settings) -> list[FleetRow]:
    """Make a table that gives these vehicles again, one to a row, and blank where they follow the settings."""
    rows = []
    for number, vehicle in enumerate(vehicles, start=1):
        values = {"count": 1} | {name: getattr(vehicle, name) or None for name in ("name", "depot", "driver", "plate")}
        for column in _COPIED:
            value = getattr(vehicle, column.attribute)
            blank = getattr(settings if column.from_settings else Vehicle, column.attribute, None)
            values[column.attribute] = value if column.is_always_filled or value != blank else None
        rows.append(FleetRow(number, values))
    return rows


def rows_after(
    rows: Sequence[FleetRow], old: Sequence[Vehicle], new: Sequence[Vehicle], settings: Settings
) -> list[FleetRow]:
    """Edit the table that gave the `old` vehicles as little as will give the `new` ones, under those settings.

    They may differ in capacity and normal shift, and in how many there are at the end.
    """
    edited, first, as_written = [], 0, dict[str, str]()
    for row in rows:
        values, count = dict(row.values), int(1 if row["count"] is None else row["count"])
        as_written |= {vehicle.depot: row["depot"] for vehicle in old[first : first + count]}
        kept, first = new[first : first + count], first + count
        if len(kept) < count:
            values["count"] = len(kept)
        if len(kept) == 1 < count:  # A row of one neither numbers its name nor splits its drivers.
            values |= {name: getattr(kept[0], name) or None for name in ("name", "driver", "plate") if row[name]}
        if kept:
            values["capacity"] = kept[0].capacity
            if row["normal_min"] is not None or kept[0].normal_min != settings.normal_min:
                values["normal_min"] = kept[0].normal_min
        edited.append(FleetRow(row.row, values))
    added = (
        {**row.values, "name": None, "depot": as_written.get(row["depot"], row["depot"])}
        for row in fleet_rows(new[len(old) :], settings)
    )
    last = max(row.row for row in rows)
    for number, (values, alike) in enumerate(itertools.groupby(added), start=last + 1):
        edited.append(FleetRow(number, values | {"count": len(list(alike))}))
    return edited


def _vehicles(row: FleetRow, before: int, site_list: SiteList, settings: Settings) -> list[Vehicle]:
    count = 1 if row["count"] is None else row["count"]
    if count < 0 or count != int(count):
        raise InputError(msg("count is {number:g}. Give a whole number of 0 or more.", number=count))
    if before + count > MAX_VEHICLES:
        raise InputError(msg("the fleet passes the limit of {most} vehicles. Lower the count.", most=MAX_VEHICLES))
    usual = {column.attribute: getattr(settings, column.attribute) for column in _COPIED if column.from_settings}
    filled = {column.attribute: row[column.attribute] for column in _COPIED}
    given = usual | {name: value for name, value in filled.items() if value is not None}
    if given["capacity"] is None:
        raise InputError(msg("capacity is blank. Give what one vehicle carries."))
    names = [
        str(before + k) if not row["name"] else row["name"] if count == 1 else f"{row['name']} #{k}"
        for k in range(1, int(count) + 1)
    ]
    crews = zip(names, _one_each(row["driver"], len(names)), _one_each(row["plate"], len(names)), strict=True)
    return [
        Vehicle(name, depot=_depot(row["depot"], site_list), driver=driver, plate=plate, **given)
        for name, driver, plate in crews
    ]


def _one_each(cell: str | None, count: int) -> list[str]:
    """Split a row's drivers or plates, which have ; between, among its vehicles. Those past the list get none."""
    parts = [cell or ""] if count == 1 else (cell or "").split(";")
    return [" ".join(part.split()) for part in [*parts, *[""] * count][:count]]


def _depot(text: str | None, site_list: SiteList) -> str:
    depots = site_list.depots
    found = depots_called(text or "", depots)
    if len(found) != 1:
        what = msg("depot {name} is not one of the site list's.", name=quoted(text)) if text else msg("depot is blank.")
        raise InputError(sentences(what, msg("Choose from: {depots}.", depots=listed([depot.id for depot in depots]))))
    return found[0].id
