"""An operation's entries in the database. They are only added, or marked as undone."""

import datetime
import functools
import itertools
import json
import sqlite3
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ..language import msg
from ..model.cargo import Goods
from ..model.deliveries import MAX_DELIVERIES
from ..model.errors import InputError
from ..operation.entries import Entry, Kind, Reason
from ..run_model.ids import new_id
from .database import as_column, from_column, opened

_FIELDS = ", ".join(Entry._fields)
_BATCH = Entry._fields.index("batch")


class Batch(NamedTuple):
    """What one action saved. `first` is one of its entries."""

    first: Entry
    size: int
    saved: datetime.datetime


def in_force(
    database: sqlite3.Connection, operation: str, since: datetime.date = datetime.date.min, site: str | None = None
) -> list[Entry]:
    """For each key, the latest entry that is not undone."""
    query = f"SELECT {_FIELDS} FROM ledger WHERE operation = ? AND date >= ? AND NOT is_undone"
    query += " AND site = coalesce(?, site) ORDER BY saved, rowid"  # untranslated
    rows = {row[1]: row for row in database.execute(query, (operation, since.isoformat(), site))}
    return list(map(read_entry, rows.values()))


def entries(operation: str, since: datetime.date = datetime.date.min, site: str | None = None) -> list[Entry]:
    with opened() as database:
        return in_force(database, operation, since, site)


def has_entries(database: sqlite3.Connection, operation: str) -> bool:
    return bool(database.execute("SELECT 1 FROM ledger WHERE operation = ? AND NOT is_undone", (operation,)).fetchone())


def all_rows(database: sqlite3.Connection, operation: str) -> list[Any]:
    """Each row has when its entry was saved, whether it is undone, and then what `read_entry` takes."""
    query = f"SELECT saved, is_undone, {_FIELDS} FROM ledger WHERE operation = ? ORDER BY rowid"
    return database.execute(query, (operation,)).fetchall()


def read_entry(row: Sequence[Any]) -> Entry:
    kind, key, date, site, goods, depot, loaded, vehicle, note, *rest, reason, is_reported = row
    rest += Reason[reason] if reason else None, bool(is_reported)
    goods, loaded = _goods(goods), _goods(loaded)
    return Entry(_kind(kind), key, _date(date), site, goods, depot, loaded, vehicle, from_column(note), *rest)


def _row(entry: Entry) -> tuple:
    kind, key, date, site, goods, depot, loaded, vehicle, note, *rest, reason, is_reported = entry
    rest += reason.name if reason else "", is_reported
    amounts, taken = json.dumps(goods), json.dumps(loaded)
    return kind, key, date.isoformat(), site, amounts, depot, taken, vehicle, as_column(note), *rest


_kind, _date = functools.cache(Kind), functools.lru_cache(1000)(datetime.date.fromisoformat)


@functools.lru_cache(50_000)
def _goods(text: str) -> Goods:
    return tuple(map(float, json.loads(text)))


def add(database: sqlite3.Connection, operation: str, added: Sequence[Entry]) -> None:
    """Add entries as one batch, which counts as later than all before, even if the clock has been set back."""
    count, latest = database.execute("SELECT rowid, saved FROM ledger ORDER BY rowid DESC").fetchone() or (0, "")
    if any(entry.kind == Kind.DELIVERY for entry in added) and count + len(added) > MAX_DELIVERIES:
        deliveries = {entry.key for entry in (*in_force(database, operation), *added) if entry.kind == Kind.DELIVERY}
        if len(deliveries) > MAX_DELIVERIES:
            message = msg("An operation takes at most {most:,} deliveries. Begin a new one.", most=MAX_DELIVERIES)
            raise InputError(message)
    saved = max(latest, datetime.datetime.now(datetime.UTC).isoformat(timespec="microseconds"))
    batch = new_id()
    insert(database, operation, ((saved, False, entry._replace(batch=batch)) for entry in added))


def insert(database: sqlite3.Connection, operation: str, rows: Iterable[tuple[str, bool, Entry]]) -> None:
    """Insert (time saved, is undone, entry) rows. An entry that is here already stays, but may become undone."""
    marks = ", ".join("?" * len(Entry._fields))
    database.executemany(
        f"INSERT INTO ledger (operation, saved, is_undone, {_FIELDS}) VALUES (?, ?, ?, {marks})"
        " ON CONFLICT (operation, date, batch, key) DO UPDATE SET is_undone = max(is_undone, excluded.is_undone)",
        ((operation, saved, is_undone, *_row(entry)) for saved, is_undone, entry in rows),
    )


def record(operation: str, *added: Entry) -> None:
    with opened(writing=True) as database:
        add(database, operation, added)


def undo(database: sqlite3.Connection, operation: str, batch: str) -> None:
    database.execute("UPDATE ledger SET is_undone = 1 WHERE operation = ? AND batch = ?", (operation, batch))


def latest_batches(operation: str, most: int) -> list[Batch]:
    """The batches in force, the latest first. A closing stands for the entries that it confirmed."""
    # The plus keeps SQLite off the index, so that it walks back from the last row and sorts nothing.
    query = f"SELECT {_FIELDS}, saved FROM ledger WHERE +operation = ? AND NOT is_undone ORDER BY rowid DESC"
    with opened() as database:
        by_batch = itertools.groupby(database.execute(query, (operation,)), key=lambda row: row[_BATCH])
        batches = [list(rows) for _, rows in itertools.islice(by_batch, most)]
    read_time = datetime.datetime.fromisoformat
    return [Batch(read_entry(rows[0][:-1]), len(rows), read_time(rows[0][-1]).astimezone()) for rows in batches]


def version(operation: str) -> tuple[int, int]:
    """A value that changes with every entry that is added or undone."""
    with opened() as database:
        query = "SELECT count(*), total(is_undone) FROM ledger WHERE operation = ?"
        return tuple(database.execute(query, (operation,)).fetchone())
