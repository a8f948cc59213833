"""From a table to deliveries, finding every problem in one pass."""

import datetime
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from ..language import msg, plural
from ..model.cargo import Goods, unit_name
from ..model.checks import check_type
from ..model.deliveries import Delivery, check_delivery_count
from ..model.sites import LARGEST_NUMBER, SiteList
from .cells.numbers import CellError, read_number
from .cells.times import is_day_first, read_date
from .cells.units import tonnes_in
from .findings import Finding, errors_among, in_order, notice, quoted, refuse_errors
from .formats import File, open_table
from .options import ReadOptions
from .sites.schema import item_field
from .tables.checked import CheckedTable
from .tables.columns import Column, Fit, Schema
from .tables.table import Row, Table
from .tables.words import full_text, plain, words

HEADING = msg("Deliveries")
_TAGS = {"date": "#date", "site": "#loc+code", "name": "#loc+name", "by": "#org", "delivery_id": "#meta+id"}


@dataclass(frozen=True)
class LedgerReading:
    """There are no `deliveries` while anything must be mended, so that no file is half taken in."""

    deliveries: tuple[Delivery, ...]
    findings: tuple[Finding, ...]
    columns: dict[str, str]
    unused_columns: tuple[str, ...] = ()


def ledger_schema(site_list: SiteList) -> Schema:
    unit = frozenset(plain(site_list.unit).split())
    columns = [
        Column(
            "date",
            msg("date"),
            words("date, day, delivered on, delivery date, fecha, jour, tarih, التاريخ, 日期"),
            words("date"),
        ),
        Column(
            "site",
            msg("site", meaning="what a column holds"),
            words("site, site id, id, code, pcode, p code, location id, sitio"),
        ),
        Column("name", msg("site's name"), words("name, site name, location, camp, place, nom, nombre")),
        Column("delivery_id", msg("delivery's own id"), words("delivery id")),
        Column("by", msg("organisation"), words("by, who, organisation, organization, agency, partner")),
        Column("unit", msg("unit", meaning="what a column holds"), words("unit, units, unité, unidad")),
    ]
    amounts = words("quantity, qty, amount, delivered, quantité, cantidad, miktar, الكمية, 数量")
    goods = {item_field(item): item.name for item in site_list.items}
    columns += [
        Column(field, msg("units of {item}", item=name), words(plain(name)), understood=words("units"))
        for field, name in goods.items()
    ] or [
        Column("quantity", msg("quantity in {unit}", unit=unit_name(site_list.unit)), amounts, amounts, unit | amounts)
    ]

    def adjust_fit(table: Table, field: str, k: int, fit: int) -> int:
        names = [full_text(goods[field] + suffix) for suffix in ("", " (units)")] if field in goods else []
        if (header := full_text(table.headers[k])) in names:
            return Fit.TAGGED + names.index(header)
        return Fit.TAGGED + fit if field in _TAGS and table.tags[k] == _TAGS[field] else fit

    return Schema(columns, adjust_fit)


def read_deliveries(
    file: File, site_list: SiteList, today: datetime.date, options: ReadOptions | None = None
) -> list[Delivery]:
    """Read a table with a `date`, a `site`, and a `quantity` or a column for each item. Any fault is an InputError."""
    check_type("site_list", site_list, SiteList, "a SiteList")
    check_type("today", today, datetime.date, "a datetime.date")
    options = options or ReadOptions()
    reading = read_ledger_table(open_table(file, ledger_schema(site_list).knows, options), site_list, today, options)
    refuse_errors(reading.findings, HEADING)
    return list(reading.deliveries)


def read_ledger_table(
    table: Table, site_list: SiteList, today: datetime.date, options: ReadOptions, passed_over: Collection[str] = ()
) -> LedgerReading:
    """`passed_over` are the ids of sites that the list has, but that are not planned for."""
    check_delivery_count(len(table.rows))
    checked = CheckedTable(table, ledger_schema(site_list), options)
    goods = [item_field(item) for item in site_list.items] or ["quantity"]
    checked.require("date", *(() if "name" in checked.columns else ("site",)))
    checked.require(*(() if checked.columns.keys() & set(goods) else goods[:1]))
    checked.ask_about(*(goods if site_list.items else ()))
    if errors_among(checked.findings):
        return LedgerReading((), in_order(checked.findings), checked.headers)
    checked.filter_rows(("date",))
    cells, found = _Cells(checked, site_list, today, goods, passed_over), []
    for row in filter(checked.is_whole, checked.rows):
        date, site, amounts = checked.read(row, "date", cells.date, today), cells.site(row), cells.goods(row)
        found.append(Delivery(date, site, amounts, checked.text(row, "delivery_id"), checked.text(row, "by")))
    if others := sum(delivery.site in passed_over for delivery in found):
        message = msg("Deliveries to sites that are left out of the plan do not count: {number:,}.", number=others)
        checked.findings.append(notice(message))
    is_sound = not errors_among(checked.findings)
    kept = (
        delivery._replace(site=str(delivery.site), id=str(delivery.id), by=" ".join(delivery.by.split()))
        for delivery in found
        if delivery.site not in passed_over
    )
    return LedgerReading(tuple(kept) if is_sound else (), in_order(checked.findings), checked.headers)


class _Cells:
    def __init__(
        self,
        checked: CheckedTable,
        site_list: SiteList,
        today: datetime.date,
        goods: list[str],
        others: Collection[str],
    ) -> None:
        self._checked, self._site_list, self._today, self._goods = checked, site_list, today, goods
        self._marks, self._ids = checked.decimal_marks(goods), {*(site.id for site in site_list.sites), *others}
        self._day_first = is_day_first(set(checked.cells("date")))
        self._named: dict[str, list[str]] = defaultdict(list)
        for site in site_list.sites:
            self._named[full_text(site.name)].append(site.id)

    def date(self, cell: str, _: str) -> datetime.date:
        if (found := read_date(cell, self._day_first)) is None:
            raise CellError(
                msg("{text} is no date. Write it like {example}.", text=quoted(cell), example=self._today.isoformat())
            )
        if found.date() > self._today:
            message = msg(
                "{text} lies after today, {today}. Give the day on which the goods arrived.",
                text=quoted(cell),
                today=self._today,
            )
            raise CellError(message)
        return found.date()

    def site(self, row: Row) -> str:
        """Find a row's site by its id, else by a name that only one site has. A CSV file may put ' before the id."""
        field = "site" if self._checked.text(row, "site") or "name" not in self._checked.columns else "name"
        cell = self._checked.text(row, field)
        for id_ in (cell, cell.removeprefix("'")) if field == "site" or "site" not in self._checked.columns else ():
            if id_ in self._ids and (field == "site" or not self._named.get(full_text(cell))):
                return id_
        named = self._named.get(full_text(cell), []) if cell else []
        if len(named) > 1:
            message = plural(
                "{count} site is called {name}. Give the id of one.",
                "{count} sites are called {name}. Give the id of one.",
                len(named),
                name=quoted(cell),
            )
            self._checked.fault(row, field, message)
        elif not named:
            message = msg("There is no site {text} in the list. Give a site's id or name.", text=quoted(cell))
            self._checked.fault(row, field, message)
        return named[0] if named else ""

    def goods(self, row: Row) -> Goods:
        if not self._site_list.items and (unit := self._checked.text(row, "unit")) and not self._is_list_unit(unit):
            message = msg(
                "{text} is not the list's unit, {unit}. Convert it.",
                text=quoted(unit),
                unit=unit_name(self._site_list.unit),
            )
            self._checked.fault(row, "unit", message)
        return tuple(self._checked.read(row, field, self._amount, 0.0) for field in self._goods)

    def _is_list_unit(self, unit: str) -> bool:
        list_unit = self._site_list.unit
        return list_unit == "units" or plain(unit) == plain(list_unit) or tonnes_in(unit) == (tonnes_in(list_unit) or 0)

    def _amount(self, cell: str, field: str) -> float:
        if not cell and self._site_list.items:
            return 0.0
        if not cell:
            raise CellError(msg("The quantity is missing. Give what arrived, or 0."))
        value, unit = read_number(cell, self._marks[field])
        if unit and (self._site_list.items or not self._is_list_unit(unit)):
            message = msg(
                "{text} is in another unit than the list. Convert it, and write only the number.", text=quoted(cell)
            )
            raise CellError(message)
        if not 0 <= value <= LARGEST_NUMBER:
            raise CellError(msg("{text} is negative or too large. Give a quantity of 0 or more.", text=quoted(cell)))
        if self._site_list.items and value != round(value):
            raise CellError(msg("{text} is no whole number of units. Give the number that arrived.", text=quoted(cell)))
        return value
