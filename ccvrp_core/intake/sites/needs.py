"""Each site's need of each item, and each depot's stock."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...language import msg, sentences
from ...model.cargo import Goods, Item, ItemTable, Units, unit_name, units_for
from ...model.sites import Site
from ..cells.numbers import CellError, Mark, not_negative, read_number
from ..cells.units import NO_LIMIT, is_one_unit, tonnes_in, unit_in
from ..findings import Finding, Severity, Topic, listed, notice, quoted
from ..items import stock_field
from ..tables.checked import CheckedTable
from ..tables.qualifiers import scale_of
from ..tables.table import Row
from ..tables.unit_column import unit_column
from ..tables.words import bracketed, plain
from .schema import item_field, item_named
from .site_columns import COLUMNS


class Needs:
    def __init__(self, checked: CheckedTable, items: Sequence[Item], marks: Mapping[str, Mark | None]) -> None:
        self._checked, self._marks = checked, marks
        self._items = {item_field(item): item for item in items}
        self.is_by_rows = bool(items) and "item" in checked.columns
        """Whether each row is for one item, whose quantity stands in the column of the demand."""
        self._unit_column = unit_column(checked) if self.is_by_rows else None
        self._named = functools.cache(functools.partial(item_named, tuple(items)))
        self._blanks: dict[str, list[int]] = {field: [] for field in self._items if field in checked.columns}

    def counts_people(self, row: Row) -> bool:
        if self.is_by_rows or not {"people", "households"} & self._checked.columns.keys():
            return False
        return any(item.per_person and not self._checked.text(row, field) for field, item in self._items.items())

    def read(self, row: Row, people: float) -> Units:
        if self.is_by_rows:
            return self._of_one_item(row)
        checked, needs = self._checked, []
        for field, item in self._items.items():
            if checked.text(row, field):
                needs.append(checked.read_unmerged(row, field, self._units, 0))
                continue
            if field in self._blanks:
                self._blanks[field].append(row.number)
            needs.append(units_for(item, people))
        return tuple(needs)

    def _of_one_item(self, row: Row) -> Units:
        checked, items, name = self._checked, list(self._items.values()), self._checked.text(row, "item")

        def units(cell: str, field: str) -> int:
            value, unit = read_number(cell, self._marks[field]) if cell else (0.0, "")
            unit = unit or ("" if self._unit_column is None else row.cells[self._unit_column])
            header = checked.header(field)
            return _whole_units(value * scale_of(header), unit or unit_in(header), item, cell)

        if (k := self._named(name)) is None:
            if name or checked.text(row, "demand").strip("0"):
                names = listed([item.name for item in items])
                message = msg(
                    "{name} is not in the item table, which has {names}. Add it there.", name=quoted(name), names=names
                )
                checked.fault(row, "item", message)
            return (0,) * len(items)
        item = items[k]
        return (0,) * k + (checked.read_unmerged(row, "demand", units, 0),) + (0,) * (len(items) - k - 1)

    def add_notices(self) -> None:
        has_people = {"people", "households"} & self._checked.columns.keys()
        for field, rows in self._blanks.items():
            if rows and has_people and self._items[field].per_person:
                self._checked.note(field, msg("A blank need follows from the people: row {rows}.", rows=listed(rows)))
            elif rows:
                self._checked.note(field, msg("A blank need is taken as 0: row {rows}.", rows=listed(rows)))

    def _units(self, cell: str, field: str) -> int:
        value, unit = read_number(cell, self._marks[field])
        item = self._items[field]
        if value < 0 or not value.is_integer() or (unit and not is_one_unit(unit, item)):
            message = msg(
                "{cell} is no whole number of units of {kg:g} kg. Give one of 0 or more.", cell=quoted(cell), kg=item.kg
            )
            raise CellError(message)
        return int(value)


def _whole_units(value: float, unit: str, item: Item, cell: str) -> int:
    """Count an amount in whole units of the item. A weight is rounded up."""
    if not_negative(value, cell) and (tonnes := tonnes_in(unit)):
        return math.ceil(round(1000 * tonnes * value / item.kg, 9))
    if not value.is_integer() or (value and unit and not is_one_unit(unit, item)):
        amount = quoted(cell if unit in cell else f"{cell} {unit}")
        message = msg(
            "{amount} is no whole number of units of {kg:g} kg. Give such a number, or a weight.",
            amount=amount,
            kg=item.kg,
        )
        raise CellError(message)
    return int(value)


def depot_stock(checked: CheckedTable, row: Row, unit: str, mark: Mark | None) -> Goods:
    """Read the stock in a depot's row, for a list without items. `unit` is that of the demands, if they name one."""

    def read(cell: str, field: str) -> Goods:
        if plain(cell) in NO_LIMIT:
            return ()
        if checked.options.items:
            raise CellError(msg("With items, the stock of each stands in the item table. Move it there."))
        header = checked.header(field)
        value, stock_unit = read_number(cell, mark)
        stock_unit = stock_unit or unit_in(header) or (bracketed(header) if scale_of(header) == 1 else "")
        tonnes = tonnes_in(stock_unit)
        is_same = plain(stock_unit) == plain(unit) or (tonnes and tonnes == tonnes_in(unit))
        if stock_unit and plain(stock_unit) != "units" and not is_same:
            if not unit:
                message = msg(
                    "The stock is in {unit}, but the demands name no unit. Give both in the same unit.",
                    unit=unit_name(stock_unit),
                )
                raise CellError(message)
            message = msg(
                "The stock is in {unit}, but the demands are in {other}. Give both in the same unit.",
                unit=unit_name(stock_unit),
                other=unit_name(unit),
            )
            raise CellError(message)
        return (not_negative(value, cell) * scale_of(header),)

    if checked.text(row, "stock"):
        return checked.read(row, "stock", read, ())
    return () if checked.options.stock is None else (float(checked.options.stock),)


def with_stock(depots: Sequence[Site], table: ItemTable | None) -> tuple[tuple[Site, ...], list[Finding]]:
    """Give the depots the item table's stock. Return them, and the findings about any stock."""
    stock, findings = {depot.id: depot.stock for depot in depots}, []
    for name, amounts in table.stock.items() if table and depots else ():
        named = depots_called(name, depots)
        if len(named) == 1:
            stock[named[0].id] = amounts
        else:
            findings.append(Finding(Severity.ERROR, _whose_stock(name, depots), topic=Topic.CHOICE))
    goods = [item.name for item in table.items] if table else [""]
    for k, good in enumerate(goods if not findings else ()):
        endless = [depot.label for depot in depots if not stock[depot.id] or math.isinf(stock[depot.id][k])]
        if 0 < len(endless) < len(depots):
            names = listed(endless)
            message = msg("No stock is given for {depots}, so it never runs out there. Write 0 for none.", depots=names)
            if good:
                message = msg(
                    "No stock of {item} is given for {depots}, so it never runs out there. Write 0 for none.",
                    item=good,
                    depots=names,
                )
            findings.append(Finding(Severity.WARNING, message, topic=Topic.CHOICE))
    return tuple(replace(depot, stock=stock[depot.id]) for depot in depots), findings


def depots_called(name: str, depots: Sequence[Site]) -> list[Site]:
    """Find depots by their id, or else by id or name in any case. An empty name fits all of them."""
    exact = [depot for depot in depots if depot.id == name or not name]
    return exact or [depot for depot in depots if name.casefold() in (depot.id.casefold(), depot.name.casefold())]


def _whose_stock(name: str, depots: Sequence[Site]) -> str:
    fault = msg("There are several depots.")
    if name:
        fault = msg("{name} is not a depot of the site list.", name=quoted(name))
    column, *columns = (quoted(stock_field(key)) for key in (name, *(depot.id for depot in depots)))
    return sentences(
        msg("In the item table, row 1, column {column}: {message}", column=column, message=fault),
        msg("Name the columns {columns}.", columns=listed(columns)),
    )


def depot_only_notices(checked: CheckedTable, depot_rows: frozenset[int], depots: int) -> list[Finding]:
    findings = []
    for field, column in COLUMNS.items():
        others = (row.number for row in checked.rows if row.number not in depot_rows and checked.text(row, field))
        if column.depots_only and (rows := list(others)):
            findings.append(notice(column.depots_only(listed(rows)), checked.header(field)))
    if checked.options.stock is not None and depots > 1:
        message = msg("Each depot whose row gives no stock holds {stock:,.10g}.", stock=checked.options.stock)
        findings.append(notice(message))
    return findings
