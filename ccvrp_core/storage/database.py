"""The one SQLite file, its tables, and bringing an older one up to date."""

import contextlib
import json
import sqlite3
from collections.abc import Iterator

from ..folders import data_folder, not_written
from ..language import Message, msg, packed, unpacked
from ..model.errors import InputError
from .migrations import note_of_format_3

FILE_NAME = "runs.sqlite"
COPY_NAMES = {1: "runs-before-operations.sqlite", 2: "runs-before-format-4.sqlite"}
"""The name under which a database of an older version is copied before it is upgraded."""
VERSION = 3
PACKED = "\x1e"
"""This character begins a text column that holds JSON in place of plain text."""
_TABLES = {
    # The name and the chosen plan change often, so they stand beside the document and overrule it.
    "runs": """id TEXT PRIMARY KEY, name TEXT NOT NULL, created TEXT NOT NULL, summary TEXT NOT NULL,
        chosen INTEGER NOT NULL, document BLOB NOT NULL""",
    # A run with no row here is a draft, and an operation by itself. A revision's row outlives its run, so that its
    # number is never given again. `closures` are those that hold now, where they differ from the run's.
    "revisions": """id TEXT PRIMARY KEY, operation TEXT NOT NULL, version INTEGER NOT NULL,
        is_what_if INTEGER NOT NULL DEFAULT 0, revision INTEGER, issued_as TEXT, issued_at TEXT, closures TEXT,
        bound_min REAL, UNIQUE (operation, revision)""",
    "operations": "id TEXT PRIMARY KEY, name TEXT NOT NULL, changed TEXT NOT NULL, document BLOB NOT NULL",
    "needs": "operation TEXT NOT NULL, since TEXT NOT NULL, by_site BLOB NOT NULL, PRIMARY KEY (operation, since)",
    # The first key serves as the index by day.
    "ledger": """operation TEXT NOT NULL, saved TEXT NOT NULL, is_undone INTEGER NOT NULL, kind TEXT NOT NULL,
        key TEXT NOT NULL, date TEXT NOT NULL, site TEXT NOT NULL, goods TEXT NOT NULL, depot TEXT NOT NULL,
        loaded TEXT NOT NULL, vehicle INTEGER NOT NULL, note TEXT NOT NULL, minute REAL NOT NULL,
        revision INTEGER NOT NULL, batch TEXT NOT NULL, reason TEXT NOT NULL, is_reported INTEGER NOT NULL,
        UNIQUE (operation, date, batch, key)""",
}  # untranslated
_OLDER_TABLES = {
    "revisions": ("standing", "*"),
    "ledger": (
        "ledger",
        """operation, saved, is_undone, kind, key, date, site, goods, depot, loaded, vehicle,
        split_note(kind, vehicle, note, 0) AS note, minute, revision, batch,
        split_note(kind, vehicle, note, 1) AS reason, split_note(kind, vehicle, note, 2) AS is_reported""",
    ),
}  # untranslated
"""For each table that versions 1 and 2 had in another form: its name there, and how its present columns follow."""
PATIENCE_SECONDS = 20.0
"""How long to wait for another program to finish writing."""
_LOCKED = sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED
_IN_USE = msg(
    "{file} in the data folder is in use by another program, such as a backup or a "
    "database viewer. Close that program or wait for it, and try again.",
    file=FILE_NAME,
)
_DAMAGED = msg(
    "{file} in the data folder is damaged, and was left as it is. Move it away to start a new one.", file=FILE_NAME
)
_NEWER = msg("{file} was written by a newer Relief Router, and was left as it is. Update to use it.", file=FILE_NAME)
_FAULTS = {
    **dict.fromkeys(_LOCKED, _IN_USE),
    **dict.fromkeys((sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR), _DAMAGED),
    sqlite3.SQLITE_FULL: msg("The disk of the data folder is full. Free some space, and try again."),
    sqlite3.SQLITE_IOERR: msg("The disk of the data folder is full or does not answer. Check it, and try again."),
}
_NOT_WRITABLE = msg("The data folder cannot be written. Lift its protection, or start with another data folder.")


class StoreError(InputError):
    """The saved runs cannot be read or written."""


class ConflictError(InputError):
    """Someone else has changed the run, or issued a revision, since this copy was read."""


def as_column(text: str) -> str:
    """A user's words stay plain text, and a message is stored with its wording and values."""
    return PACKED + json.dumps(packed(text)) if isinstance(text, Message) or text.startswith(PACKED) else text


def from_column(text: str) -> str:
    return unpacked(json.loads(text[1:])) if text.startswith(PACKED) else text


def exists() -> bool:
    return (data_folder() / FILE_NAME).is_file()


@contextlib.contextmanager
def opened(writing: bool = False) -> Iterator[sqlite3.Connection]:
    """A transaction: a crash leaves the file as it was before or after, and an exception undoes all of it.

    With `writing`, nobody else can write meanwhile, so what is read and checked still holds when it is written.
    """
    try:
        data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        with contextlib.closing(sqlite3.connect(data_folder() / FILE_NAME, timeout=PATIENCE_SECONDS)) as database:
            if (version := _version(database)) > VERSION:
                raise StoreError(_NEWER)
            if version < VERSION:
                _bring_up_to_date(database, writing)
            with database:
                if writing:
                    database.execute("BEGIN IMMEDIATE")
                yield database
    except OSError as error:
        raise StoreError(str(not_written(msg("The data folder"), error))) from None
    except sqlite3.Error as error:
        raise StoreError(_FAULTS.get(_cause(error), _NOT_WRITABLE)) from None


def _version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _bring_up_to_date(database: sqlite3.Connection, writing: bool) -> None:
    """The runs of a full or read-only folder must still open, so there temporary tables and views stand in."""
    database.create_function("split_note", 4, lambda kind, vehicle, note, k: note_of_format_3(kind, vehicle, note)[k])
    try:
        with database:
            database.execute("BEGIN IMMEDIATE")
            if (version := _version(database)) >= VERSION:  # Another program has upgraded it meanwhile.
                return
            if version in COPY_NAMES:
                _keep_a_copy(COPY_NAMES[version])
            _make_tables(database, temporary=False)
            database.execute(f"PRAGMA user_version = {VERSION}")
    except (sqlite3.OperationalError, OSError) as error:
        if writing or (isinstance(error, sqlite3.Error) and _cause(error) in _LOCKED):
            raise
        _make_tables(database, temporary=True)


def _make_tables(database: sqlite3.Connection, temporary: bool) -> None:
    present = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
    for name, columns in _TABLES.items():
        older, selected = _OLDER_TABLES.get(name, ("", ""))
        if older in present and temporary:
            database.execute(f"CREATE TEMP VIEW {name} AS SELECT rowid AS rowid, {selected} FROM main.{older}")
        elif older in present:
            database.execute(f"ALTER TABLE {older} RENAME TO older")
            database.execute(f"CREATE TABLE {name} ({columns})")
            database.execute(f"INSERT INTO {name} SELECT {selected} FROM older ORDER BY rowid")
            database.execute("DROP TABLE older")
        elif name not in present:
            database.execute(f"CREATE {'TEMP' if temporary else ''} TABLE {name} ({columns})")


def _keep_a_copy(name: str) -> None:
    """SQLite makes the copy, since closing a file that was opened in another way would drop this program's lock."""
    unfinished = data_folder() / f"{name}.part"
    try:
        unfinished.unlink(missing_ok=True)
        with (
            contextlib.closing(sqlite3.connect(data_folder() / FILE_NAME, timeout=PATIENCE_SECONDS)) as old,
            contextlib.closing(sqlite3.connect(unfinished)) as copy,
        ):
            old.backup(copy)
        unfinished.replace(data_folder() / name)
    finally:
        unfinished.unlink(missing_ok=True)


def _cause(error: sqlite3.Error) -> int:
    """SQLite's primary result code, which is the lowest byte of the extended one."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
