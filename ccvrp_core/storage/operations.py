"""Operations in the database, and the needs of each of their lists."""

import datetime
import functools
import json
import sqlite3
import zlib
from collections.abc import Callable, Mapping
from typing import Any

from ..language import msg
from ..model.cargo import Goods
from ..model.sites import SiteList
from ..operation.arrears import Listed, Need
from ..operation.record import Operation
from .codec import DAMAGE, Fields, codec
from .database import StoreError, exists, opened

_OPERATION, _SITE_LIST, _NEED = Fields(Operation, without=("site_list", "need")), codec(SiteList), codec(Need)


def write_operation(operation: Operation) -> dict[str, Any]:
    return _OPERATION.write(operation) | _SITE_LIST.write(operation.site_list) | _NEED.write(operation.need)


def read_operation(body: dict[str, Any]) -> Operation:
    return Operation(site_list=_SITE_LIST.read(body), need=_NEED.read(body), **_OPERATION.read(body))


def _compressed(value: Any) -> bytes:
    return zlib.compress(json.dumps(value, separators=(",", ":")).encode(), 1)


@functools.lru_cache(4)
def _read(document: bytes) -> Operation:
    try:
        return read_operation(json.loads(zlib.decompress(document)))
    except DAMAGE:
        message = msg("That operation is damaged, and was left as it is. Open it again from its file.")
        raise StoreError(message) from None


def find(database: sqlite3.Connection, id_: str) -> Operation | None:
    row = database.execute("SELECT document FROM operations WHERE id = ?", (id_,)).fetchone()
    return _read(row[0]) if row else None


def load(id_: str) -> Operation | None:
    if not exists():
        return None
    with opened() as database:
        return find(database, id_)


def names() -> dict[str, str]:
    """The operations' names by id, beginning with the one that was changed last."""
    if not exists():
        return {}
    with opened() as database:
        return dict(database.execute("SELECT id, name FROM operations ORDER BY changed DESC"))


def last_changed(database: sqlite3.Connection, id_: str) -> str:
    """A time in UTC that sorts as text, or nothing if the operation is not here."""
    return str(database.execute("SELECT coalesce(max(changed), '') FROM operations WHERE id = ?", (id_,)).fetchone()[0])


def write(
    database: sqlite3.Connection, operation: Operation, needs_since: datetime.date | None = None, changed: str = ""
) -> None:
    """With `needs_since`, the needs of the operation's list replace all that were listed from that date on."""
    changed = changed or datetime.datetime.now(datetime.UTC).isoformat(timespec="microseconds")
    row = operation.id, operation.name, changed, _compressed(write_operation(operation))
    database.execute("INSERT OR REPLACE INTO operations VALUES (?, ?, ?, ?)", row)
    if needs_since:
        database.execute("DELETE FROM needs WHERE operation = ? AND since > ?", (operation.id, needs_since.isoformat()))
        write_needs(database, operation.id, needs_since, {site.id: site.goods for site in operation.site_list.sites})


def change(id_: str, make: Callable[[Operation], Operation], needs_since: datetime.date | None = None) -> None:
    """Apply `make` to the operation as it is saved at this moment, and save what it returns."""
    with opened(writing=True) as database:
        if (operation := find(database, id_)) is None:
            raise StoreError(msg("That operation has been deleted."))
        write(database, make(operation), needs_since)


def write_needs(database: sqlite3.Connection, id_: str, since: datetime.date, needs: Mapping[str, Goods]) -> None:
    database.execute("INSERT OR REPLACE INTO needs VALUES (?, ?, ?)", (id_, since.isoformat(), _compressed(needs)))


def listed_needs(id_: str) -> Listed:
    with opened() as database:
        query = "SELECT since, by_site FROM needs WHERE operation = ? ORDER BY since"
        rows = database.execute(query, (id_,)).fetchall()
    return [(datetime.date.fromisoformat(since), json.loads(zlib.decompress(needs))) for since, needs in rows]


def latest_list_date(database: sqlite3.Connection, id_: str) -> datetime.date:
    (since,) = database.execute("SELECT max(since) FROM needs WHERE operation = ?", (id_,)).fetchone()
    return datetime.date.fromisoformat(since) if since else datetime.date.min


def forget(database: sqlite3.Connection, id_: str) -> None:
    """Erase an operation and its ledger, and keep its runs."""
    database.execute("PRAGMA secure_delete = ON")
    for table, column in (("operations", "id"), ("needs", "operation"), ("ledger", "operation")):
        database.execute(f"DELETE FROM {table} WHERE {column} = ?", (id_,))


def delete(id_: str) -> None:
    """Erase an operation, its ledger and all its runs."""
    with opened(writing=True) as database:
        forget(database, id_)
        database.execute("DELETE FROM runs WHERE id IN (SELECT id FROM revisions WHERE operation = ?)", (id_,))
        database.execute("DELETE FROM revisions WHERE operation = ?", (id_,))
