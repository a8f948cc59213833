"""A fleet table: one row for each kind of vehicle."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..model.checks import check_type
from ..model.errors import InputError
from ..model.fleet import MAX_VEHICLES, Vehicle
from ..model.settings import Settings
from ..model.sites import SiteList
from .files import File, load, read_grid
from .header import to_table
from .numbers import CellError, Mark, decimal_mark, minutes_after, minutes_in, read_clock, read_minutes, read_number
from .table import Row, Table, listed, quoted
from .vocabulary import TOTAL_WORDS, plain, remark, words

_HEADERS = {
    "name": words("name, vehicle, truck, type, nom, véhicule, nombre, vehículo, araç, الاسم, 名称, 名稱"),
    "count": words(
        "count, number of vehicles, vehicles, how many, nombre de véhicules, cantidad, adet, العدد, 数量, 數量"
    ),
    "capacity": words("capacity, payload, capacité, capacidad, kapasite, السعة, 容量, 载重, 載重"),
    "depot": words("depot, base, warehouse, entrepôt, depósito, depo, المستودع, 仓库, 倉庫"),
    "start_min": words("start min, start, start time, départ, salida"),
    "normal_min": words("normal min, normal, normal shift, tnormal"),
    "max_min": words("max min, max, maximum shift, max shift, topmax"),
    "overtime_rate": words("overtime rate, rate"),
    "speed_factor": words("speed factor"),
}


@dataclass(frozen=True)
class FleetRow:
    """What is None comes from the settings. `row` is the number that a message names."""

    row: int
    name: str | None = None
    count: float | None = None
    capacity: float | None = None
    depot: str | None = None
    start_min: float | None = None
    normal_min: float | None = None
    max_min: float | None = None
    overtime_rate: float | None = None
    speed_factor: float | None = None


def read_fleet(file: File, site_list: SiteList, settings: Settings) -> tuple[Vehicle, ...]:
    """The vehicles of a CSV or Excel fleet table. Blank cells take the settings' values."""
    check_type("site_list", site_list, SiteList)
    check_type("settings", settings, Settings)
    return build_fleet(read_fleet_rows(file, settings, site_list.unit), site_list, settings)


def read_fleet_rows(file: File, settings: Settings, unit: str = "units") -> list[FleetRow]:
    """`unit` is that of the sites' demands."""
    table = to_table(read_grid(load(file), _is_known), _is_known)
    faults = [str(finding) for finding in table.findings if finding.severity == "error"]
    columns: dict[str, int] = {}
    for k, header in enumerate(table.headers):
        field = _field_of(header)
        if field and field not in columns:
            columns[field] = k
        elif field or any(row.cells[k][:1].isdigit() for row in table.rows):  # It may hold a limit that was meant.
            faults.append(f"The fleet's column {quoted(header)} is unknown or repeated. Use: {', '.join(_HEADERS)}.")
    faults += _unit_faults({field: table.headers[k] for field, k in columns.items()}, unit)
    numbers = (row.cells[k] for row in table.rows for field, k in columns.items() if field not in ("name", "depot"))
    mark = decimal_mark(numbers) or ("." if table.separator == "," else None)
    rows = []
    for row in table.rows:
        comment = row.cells[0].startswith("#") and not any(row.cells[1:])
        if not comment and plain(row.cells[0]) not in TOTAL_WORDS:
            rows.append(_read_row(table, row, columns, mark, settings, faults))
    if faults:
        raise InputError("\n".join(faults[:20]))
    return rows


def _unit_faults(headers: dict[str, str], unit: str) -> Iterator[str]:
    own = remark(headers.get("capacity", ""))
    if own and unit != "units" and plain(own) != plain(unit):
        yield f"The fleet's capacity is in {own} but the demands are in {unit}. Convert the capacities to {unit}."
    if minutes_in(remark(headers.get("overtime_rate", ""))) != 1:
        yield f"The fleet's column {quoted(headers['overtime_rate'])} must be a cost a minute. Convert it."


def _read_row(
    table: Table, row: Row, columns: dict[str, int], mark: Mark | None, settings: Settings, faults: list[str]
) -> FleetRow:
    values: dict = {}
    if any(row.cells[len(table.headers) :]):
        faults.append(f"Fleet row {row.number} has more cells than the headers. Check its separators.")
    for field, k in columns.items():
        cell = row.cells[k]
        try:
            if not cell or field in ("name", "depot"):
                values[field] = str(cell) or None
            elif field == "start_min" and read_clock(cell) is not None:
                values[field] = minutes_after(cell, settings.departure)
            elif field.endswith("_min"):
                values[field] = read_minutes(cell, mark, remark(table.headers[k]))
            else:
                values[field], unit = read_number(cell, mark)
                if unit:
                    raise CellError(f"{quoted(cell)} is not a plain number. Write digits only, in the sites' unit.")
        except CellError as error:
            faults.append(f"Fleet row {row.number}, column {quoted(table.headers[k])}: {error}")
    return FleetRow(row.number, **values)


def build_fleet(rows: Sequence[FleetRow], site_list: SiteList, settings: Settings) -> tuple[Vehicle, ...]:
    vehicles: list[Vehicle] = []
    for row in rows:
        try:
            vehicles += _vehicles(row, len(vehicles), site_list, settings)
        except InputError as error:
            raise InputError(f"Fleet row {row.row}: {error}") from None
    if not vehicles:
        raise InputError("The fleet table has no vehicle. Add a row with a count and a capacity.")
    return tuple(vehicles)


def fleet_rows(vehicles: Sequence[Vehicle], settings: Settings) -> list[FleetRow]:
    """A table that gives these vehicles again, one to a row, and blank where they follow the settings."""
    rows = []
    for number, v in enumerate(vehicles, start=1):
        own = {name: getattr(v, name) for name in ("normal_min", "max_min", "overtime_rate")}
        differing = {name: value for name, value in own.items() if value != getattr(settings, name)}
        rows.append(
            FleetRow(number, v.name, 1, v.capacity, v.depot, v.start_min, speed_factor=v.speed_factor, **differing)
        )
    return rows


def _vehicles(row: FleetRow, before: int, site_list: SiteList, settings: Settings) -> list[Vehicle]:
    count = 1 if row.count is None else row.count
    if count < 0 or count != int(count):
        raise InputError(f"count is {count:g}. Give a whole number of 0 or more.")
    if before + count > MAX_VEHICLES:
        raise InputError(f"the fleet passes the limit of {MAX_VEHICLES} vehicles. Lower the count.")
    limits = {
        field: own if (own := getattr(row, field)) is not None else getattr(settings, field, None)
        for field in ("capacity", "start_min", "normal_min", "max_min", "overtime_rate", "speed_factor")
    }
    if limits["capacity"] is None:
        raise InputError("capacity is blank. Give what one vehicle carries.")
    given = {field: value for field, value in limits.items() if value is not None}
    names = [
        str(before + k) if not row.name else row.name if count == 1 else f"{row.name} #{k}"
        for k in range(1, int(count) + 1)
    ]
    return [Vehicle(name, depot=_depot(row.depot, site_list), **given) for name in names]


def _depot(text: str | None, site_list: SiteList) -> str:
    depots = site_list.depots
    if not text and len(depots) == 1:
        return depots[0].id
    found = [depot for depot in depots if depot.id == text]
    found = found or [
        depot for depot in depots if text and text.casefold() in (depot.name.casefold(), depot.id.casefold())
    ]
    if len(found) != 1:
        what = f"depot {quoted(text)} is not one of the site list's" if text else "depot is blank"
        raise InputError(f"{what}. Choose from: {listed([depot.id for depot in depots])}.")
    return found[0].id


def _field_of(header: str) -> str | None:
    return next((field for field, known in _HEADERS.items() if plain(header) in known), None)


def _is_known(header: str) -> bool:
    return _field_of(header) is not None
