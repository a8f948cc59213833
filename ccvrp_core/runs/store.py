"""Saved runs in one SQLite file. Each save is one transaction, so a crash leaves the run as it was before or after."""

import contextlib
import datetime
import sqlite3
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from ..folders import data_folder
from ..model.errors import InputError
from ..model.settings import Share
from ..present import text
from .document import read_document, write_document
from .run import Run

FILE_NAME = "runs.sqlite"
VERSION = 1
# The name and the chosen plan change often, so they stand beside the document and overrule it.
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS runs (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, created TEXT NOT NULL, summary TEXT NOT NULL, chosen INTEGER NOT NULL,
    document BLOB NOT NULL
);
PRAGMA user_version = {VERSION};
COMMIT;
"""


class StoreError(InputError):
    """The saved runs cannot be read or written."""


class Entry(NamedTuple):
    id: str
    name: str
    created: datetime.datetime
    summary: str


def save(run: Run) -> None:
    row = run.id, run.name, run.created.isoformat(), _summary(run), run.chosen, zlib.compress(write_document(run), 1)
    with _database() as database:
        database.execute(
            "INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE"
            " SET summary = excluded.summary, chosen = excluded.chosen, document = excluded.document",
            row,
        )


def save_choice(run: Run) -> None:
    with _database() as database:
        database.execute("UPDATE runs SET chosen = ? WHERE id = ?", (run.chosen, run.id))


def entries() -> list[Entry]:
    """The newest first."""
    with _database() as database:
        rows = database.execute("SELECT id, name, created, summary FROM runs ORDER BY rowid DESC").fetchall()
    return [Entry(id_, name, datetime.datetime.fromisoformat(created), summary) for id_, name, created, summary in rows]


def load(id_: str) -> Run:
    with _database() as database:
        row = database.execute("SELECT name, chosen, document FROM runs WHERE id = ?", (id_,)).fetchone()
    if row is None:
        raise StoreError("That run is no longer among the saved runs.")
    try:
        run = read_document(zlib.decompress(row[2]))
    except (zlib.error, TypeError):
        raise StoreError(f"The saved run “{row[0]}” is damaged, and was left as it is.") from None
    run.name = row[0]
    if not run.edits:  # Changes by hand belong to the plan that was chosen when they were made.
        run.chosen = min(row[1], len(run.front.plans) - 1)
    return run


def rename(id_: str, name: str) -> None:
    with _database() as database:
        database.execute("UPDATE runs SET name = ? WHERE id = ?", (name, id_))


def delete(id_: str) -> None:
    with _database() as database:
        database.execute("PRAGMA secure_delete = ON")
        database.execute("DELETE FROM runs WHERE id = ?", (id_,))


def _summary(run: Run) -> str:
    counts = {"site": run.problem.sites, "vehicle": run.problem.vehicles, "plan": run.front.plans}
    marks = {
        f"{run.plan.days} days": run.plan.days > 1,
        "partial": run.plan.partial,
        "shared evenly": run.plan.partial and run.problem.settings.share == Share.EVEN,
        "changed by hand": bool(run.edits),
        "unfinished": not run.finished,
    }
    words = [text.count(len(things), noun) for noun, things in counts.items()]
    return ", ".join([*words, *(mark for mark, applies in marks.items() if applies)])


@contextlib.contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    try:
        data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        with contextlib.closing(sqlite3.connect(data_folder() / FILE_NAME, timeout=20)) as database:
            (version,) = database.execute("PRAGMA user_version").fetchone()
            if version > VERSION:
                raise StoreError(
                    f"{FILE_NAME} was written by a newer Relief Router, and was left as it is. Update to use it."
                )
            if version == 0:
                database.executescript(_SCHEMA)
            with database:
                yield database
    except (OSError, sqlite3.Error) as error:
        code = getattr(error, "sqlite_errorname", "")
        if code.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")):
            message = (
                f"{FILE_NAME} in the data folder is damaged, and was left as it is. Move it away to start a new one."
            )
        else:
            message = (
                "The data folder is full or cannot be written. Free some space, or start with another data folder."
            )
        raise StoreError(message) from None
