"""Operations in the database: their lists, their days, and what issuing a plan does to them."""

import datetime
import functools
import json
import sqlite3
import zlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ..language import msg
from ..model.cargo import Goods
from ..model.deliveries import MAX_OPERATION_DAYS
from ..model.errors import InputError
from ..model.sites import Site, SiteList
from ..operation.arrears import Listed, Need
from ..operation.entries import Kind
from ..operation.record import Day, Operation
from ..run_model.run import Run
from . import ledger
from .database import StoreError, exists, opened
from .stored_records import (
    SITE,
    hex_id,
    optional,
    read_record,
    read_remarks,
    read_site_list,
    write_record,
    write_remarks,
    write_site_list,
)


def write_operation(operation: Operation) -> dict[str, Any]:
    since = operation.need.daily_since
    return {
        "id": operation.id,
        "name": operation.name,
        **write_site_list(operation.site_list),
        "days": [[day.date.isoformat(), day.run, day.length] for day in operation.days],
        "daily_since": since and since.isoformat(),
        "carry_days": operation.need.carry_days,
        "gone": [write_record(site, SITE) for site in operation.gone],
        "answers": operation.answers,
        "checked": sorted(operation.checked),
        "remarks": write_remarks(operation.remarks),
        "has_reloads": operation.has_reloads,
    }


def read_operation(body: dict[str, Any]) -> Operation:
    return Operation(
        hex_id(body["id"]),
        str(body["name"]),
        read_site_list(body),
        tuple(Day(datetime.date.fromisoformat(date), hex_id(run), int(days)) for date, run, days in body["days"]),
        Need(optional(datetime.date.fromisoformat)(body["daily_since"]), int(body["carry_days"])),
        tuple(Site(**read_record(site, SITE)) for site in body["gone"]),
        str(body["answers"]),
        frozenset(map(str, body["checked"])),
        read_remarks(body["remarks"]),
        bool(body["has_reloads"]),
    )


def _compressed(value: Any) -> bytes:
    return zlib.compress(json.dumps(value, separators=(",", ":")).encode(), 1)


@functools.lru_cache(4)
def _read(document: bytes) -> Operation:
    try:
        return read_operation(json.loads(zlib.decompress(document)))
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, zlib.error):
        raise StoreError(
            msg("That operation is damaged, and was left as it is. Open it again from its file.")
        ) from None


def find(database: sqlite3.Connection, id_: str) -> Operation | None:
    row = database.execute("SELECT document FROM operations WHERE id = ?", (id_,)).fetchone()
    return _read(row[0]) if row else None


def load(id_: str) -> Operation | None:
    if not exists():
        return None
    with opened() as database:
        return find(database, id_)


def names() -> dict[str, str]:
    """By id, the one that was changed last first."""
    if not exists():
        return {}
    with opened() as database:
        return dict(database.execute("SELECT id, name FROM operations ORDER BY changed DESC"))


def write(database: sqlite3.Connection, operation: Operation, changed: str = "") -> None:
    changed = changed or datetime.datetime.now(datetime.UTC).isoformat(timespec="microseconds")
    row = operation.id, operation.name, changed, _compressed(write_operation(operation))
    database.execute("INSERT OR REPLACE INTO operations VALUES (?, ?, ?, ?)", row)


def change(id_: str, make: Callable[[Operation], Operation], needs_since: datetime.date | None = None) -> None:
    """From the operation as it is saved now. With `needs_since`, its list's needs hold from that date."""
    with opened(writing=True) as database:
        if (operation := find(database, id_)) is None:
            raise StoreError(msg("That operation has been deleted."))
        write(database, operation := make(operation))
        if needs_since:
            _note_needs(database, operation, needs_since)


def _note_needs(database: sqlite3.Connection, operation: Operation, since: datetime.date) -> None:
    database.execute("DELETE FROM needs WHERE operation = ? AND since > ?", (operation.id, since.isoformat()))
    write_needs(database, operation.id, since, {site.id: site.goods for site in operation.site_list.sites})


def write_needs(database: sqlite3.Connection, id_: str, since: datetime.date, needs: Mapping[str, Goods]) -> None:
    database.execute("INSERT OR REPLACE INTO needs VALUES (?, ?, ?)", (id_, since.isoformat(), _compressed(needs)))


def listed_needs(id_: str) -> Listed:
    with opened() as database:
        rows = database.execute(
            "SELECT since, by_site FROM needs WHERE operation = ? ORDER BY since", (id_,)
        ).fetchall()
    return [(datetime.date.fromisoformat(since), json.loads(zlib.decompress(needs))) for since, needs in rows]


def is_closed(database: sqlite3.Connection, operation: Operation) -> bool:
    return any(own.kind == Kind.CLOSING for own in ledger.in_force(database, operation.id, operation.today.date))


def note_issue(database: sqlite3.Connection, run: Run, date: datetime.date | None = None) -> None:
    """The revision begins an operation, takes the place of its open day's plan, or begins its next day."""
    known, own = find(database, run.operation), run.problem.site_list
    visited = {stop.site for route in run.plan.routes for stop in route.stops}
    checked = frozenset(remark.site for remark in run.request.remarks if remark.doubts_position) & {*visited, ""}
    (since,) = database.execute("SELECT max(since) FROM needs WHERE operation = ?", (run.operation,)).fetchone()
    if known is None or (
        _is_for_the_first_day(known, run) and since == known.today.date.isoformat() and not is_closed(database, known)
    ):
        operation = _on_its_first_day(database, known, run, date)
    else:
        days = _days_with(database, known, run)
        _check_goods(known, own)
        ids = {site.id for site in known.every_site.sites}
        added = tuple(site for site in own.sites if site.id not in ids)
        stocks = {depot.id: depot.stock for depot in known.site_list.depots}
        depots = tuple(replace(depot, stock=stocks.get(depot.id, depot.stock)) for depot in own.depots)
        site_list = replace(known.site_list, depots=depots, sites=known.site_list.sites + added)
        operation = replace(known, site_list=site_list, days=days)
        if added:
            _note_needs(database, operation, max(days[-1].date, datetime.date.fromisoformat(since)))
    has_reloads = known.has_reloads if known and run.is_under_way else run.problem.settings.reload_min is not None
    write(database, replace(operation, checked=operation.checked | checked, has_reloads=has_reloads))


def _is_for_the_first_day(known: Operation, run: Run) -> bool:
    return len(known.days) == 1 and not run.problem.has_history


def _on_its_first_day(
    database: sqlite3.Connection, known: Operation | None, run: Run, date: datetime.date | None
) -> Operation:
    """Until that day is closed or a newer list is taken in, the list of its latest revision is the operation's."""
    own, request = run.problem.site_list, run.request
    own = replace(own, sites=tuple(replace(site, history=None) for site in own.sites))
    day = Day(known.today.date if known else date or run.date, run.id, run.plan.days)
    operation = Operation(run.operation, run.name, own, (day,), answers=request.file_answers, remarks=request.remarks)
    if known:
        if ledger.in_force(database, known.id):
            _check_goods(known, own)
        ids = {place.id for place in own.places}
        gone = (
            tuple(site for site in known.every_site.sites if site.id not in ids)
            if own.items == known.site_list.items
            else ()
        )
        operation = replace(operation, need=known.need, gone=gone, checked=known.checked)
    _note_needs(database, operation, day.date)
    return operation


def _check_goods(known: Operation, own: SiteList) -> None:
    if [item.name for item in own.items] != [
        item.name for item in known.site_list.items
    ] or own.unit != known.site_list.unit:
        raise InputError(
            msg(
                "The ledger of “{operation}” counts other items or another unit than this plan. Keep to "
                "those, or upload the list again and issue it under a new name.",
                operation=known.name,
            )
        )


def _days_with(database: sqlite3.Connection, known: Operation, run: Run) -> tuple[Day, ...]:
    day = Day(run.date, run.id, run.plan.days)
    if not is_closed(database, known):
        if _is_for_the_first_day(known, run) or (run.problem.has_history and run.date == known.today.date):
            return (*known.days[:-1], day._replace(date=known.today.date))
        raise InputError(
            msg(
                "This plan is for {date}, but the open day of “{operation}” is {open_date}. On the Operation "
                "page, open that day's plan or close the day.",
                date=run.date,
                operation=known.name,
                open_date=known.today.date,
            )
        )
    if not run.problem.has_history or run.date <= known.last_date:
        raise InputError(
            msg(
                "“{operation}” has closed {last_date}, and this plan does not know of its deliveries. On the "
                "Operation page, plan the next day or undo the closing.",
                operation=known.name,
                last_date=known.last_date,
            )
        )
    if (run.date - known.days[0].date).days >= MAX_OPERATION_DAYS:
        raise InputError(
            msg(
                "An operation takes at most {most} days. Begin a new one under another name.",
                most=MAX_OPERATION_DAYS,
            )
        )
    return (*known.days, day)


def begin_with(run: Run) -> None:
    """For a revision that was issued by an earlier release, or on another laptop."""
    with opened(writing=True) as database:
        if find(database, run.operation) is None:
            note_issue(database, run)


def before_deleting(database: sqlite3.Connection, run_id: str) -> None:
    """An operation with nothing in its ledger goes with the plan that it stands on."""
    row = database.execute("SELECT operation FROM standing WHERE id = ?", (run_id,)).fetchone()
    if row and (operation := find(database, row[0])) and operation.today.run == run_id:
        if ledger.in_force(database, operation.id):
            raise InputError(
                msg(
                    "“{operation}” plans its next day from this revision. To remove both, delete the operation.",
                    operation=operation.name,
                )
            )
        _forget(database, operation.id)


def _forget(database: sqlite3.Connection, id_: str) -> None:
    for table, column in (("operations", "id"), ("needs", "operation"), ("ledger", "operation")):
        database.execute(f"DELETE FROM {table} WHERE {column} = ?", (id_,))


def delete(id_: str) -> None:
    """With its ledger and all its runs."""
    with opened(writing=True) as database:
        database.execute("PRAGMA secure_delete = ON")
        _forget(database, id_)
        database.execute("DELETE FROM runs WHERE id IN (SELECT id FROM standing WHERE operation = ?)", (id_,))
        database.execute("DELETE FROM standing WHERE operation = ?", (id_,))
