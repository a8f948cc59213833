"""Saved runs, and their revisions."""

import datetime
import json
import math
import sqlite3
import zlib
from dataclasses import replace
from typing import NamedTuple

from ..language import joined, msg, plural
from ..model.settings import Share
from ..model.travel import Closure
from ..present import text
from ..run_model.run import Issue, Run, time_now
from . import operations
from .database import FILE_NAME, ConflictError, StoreError, exists, opened
from .document import read_document, write_document
from .stored_records import as_column, from_column
from .stored_travel import read_closures, write_closures

__all__ = ["FILE_NAME", "ConflictError", "StoreError"]


class Entry(NamedTuple):
    id: str
    name: str
    created: datetime.datetime
    summary: str
    operation: str
    is_what_if: bool
    issue: Issue | None
    is_stale: bool
    last_revision: int


def save(run: Run) -> None:
    """Raises ConflictError, and writes nothing, if the saved run is no longer the one that `run` was read as."""
    document = zlib.compress(write_document(run), 1)
    with opened(writing=True) as database:
        _write(database, run, document)
    run.version += 1


def save_choice(run: Run) -> None:
    with opened(writing=True) as database:
        _write_standing(database, run)
        is_there = database.execute("UPDATE runs SET chosen = ? WHERE id = ?", (run.chosen, run.id)).rowcount
        if not is_there:
            _write(database, replace(run, version=run.version + 1), zlib.compress(write_document(run), 1))
    run.version += 1 if is_there else 2


def issue(run: Run, name: str, anyway: bool = False, date: datetime.date | None = None) -> None:
    """Make the run its operation's next revision. A first one joins the operation of that name, if there is one.

    Otherwise it begins an operation, whose first day is `date`. Raises ConflictError if a revision has been issued
    that the run was not made from, unless it is issued `anyway`.
    """
    with opened(writing=True) as database:
        operation = run.operation
        if not (last := _last_issue(database, operation)):
            namesake = database.execute("SELECT operation FROM standing WHERE issued_as = ?", (name,)).fetchone()
            operation = namesake[0] if namesake else operation
            last = _last_issue(database, operation)
        is_next = last is None or (operation, last.revision) == (run.operation, run.follows)
        if last and not is_next and not anyway:
            raise ConflictError(
                msg(
                    "Revision {revision} of “{operation}” was issued at {time:%Y-%m-%d %H:%M}, and this plan was "
                    "not made from it. Open that one on the Operation page, or issue this one in its place "
                    "and call every driver.",
                    revision=last.revision,
                    operation=last.name,
                    time=last.time,
                )
            )
        stamp = Issue(last.name if last else name, max(run.follows, last.revision if last else 0) + 1, time_now())
        issued = replace(run, name=stamp.name, operation=operation, issue=stamp, last_revision=stamp.revision)
        issued.is_what_if, issued.before = False, run.before if is_next and run.follows else None
        operations.note_issue(database, issued, date)
        _write(database, issued, zlib.compress(write_document(issued), 1))
        database.execute("UPDATE runs SET name = ? WHERE id = ?", (stamp.name, run.id))
    vars(run).update(vars(issued), version=run.version + 1)


def change_closures(run: Run, closures: tuple[Closure, ...]) -> None:
    """Note which closures hold now. What someone else has closed meanwhile stays closed."""
    with opened(writing=True) as database:
        theirs = _closures(database, run)
        kept = [closure for closure in theirs if closure in closures or closure not in run.closures]
        added = [closure for closure in closures if closure not in run.closures]
        merged = tuple(dict.fromkeys([*kept, *added]))
        database.execute(
            "INSERT INTO standing (id, operation, version, closures) VALUES (?, ?, 0, ?)"
            " ON CONFLICT (id) DO UPDATE SET closures = excluded.closures",
            (run.id, run.operation, _as_text(run, merged)),
        )
    run.closures_now = None if set(merged) == set(run.request.travel.closures) else merged


def note_bound(run: Run) -> None:
    """A proof is nobody's change, so it makes no conflict."""
    with opened(writing=True) as database:
        query = "UPDATE standing SET bound_min = max(coalesce(bound_min, 0), ?) WHERE id = ?"
        database.execute(query, (run.wait_bound_min, run.id))


def last_issue(operation: str) -> tuple[str, Issue] | None:
    """The id of the revision that is on the road, and its issue."""
    if not exists():
        return None
    with opened() as database:
        if (last := _last_issue(database, operation)) is None:
            return None
        query = "SELECT id FROM standing WHERE operation = ? AND revision = ?"
        return database.execute(query, (operation, last.revision)).fetchone()[0], last


def has_revision(operation: str, revision: int) -> bool:
    with opened() as database:
        query = "SELECT 1 FROM standing WHERE operation = ? AND revision = ?"
        return database.execute(query, (operation, revision)).fetchone() is not None


def entries() -> list[Entry]:
    """The newest first."""
    with opened() as database:
        rows = database.execute(
            "SELECT id, name, created, summary, coalesce(operation, id), is_what_if, issued_as, revision, issued_at,"
            " closures IS NOT NULL, (SELECT max(revision) FROM standing WHERE operation = own.operation)"
            " FROM runs LEFT JOIN standing AS own USING (id) ORDER BY runs.rowid DESC"
        ).fetchall()
    read_time = datetime.datetime.fromisoformat
    return [
        Entry(
            id_,
            name,
            read_time(created),
            from_column(summary),
            operation,
            bool(what_if),
            _issue(*stamp),
            bool(stale),
            last or 0,
        )
        for id_, name, created, summary, operation, what_if, *stamp, stale, last in rows
    ]


def load(id_: str) -> Run:
    with opened() as database:
        query = "SELECT name, chosen, document, version, closures, bound_min FROM runs"
        query += " LEFT JOIN standing USING (id) WHERE id = ?"  # untranslated
        row = database.execute(query, (id_,)).fetchone()
    if row is None:
        raise StoreError(msg("That run is no longer among the saved runs."))
    name, chosen, document, version, closures, bound_min = row
    try:
        run = read_document(zlib.decompress(document))
    except (zlib.error, TypeError):
        raise StoreError(msg("The saved run “{name}” is damaged, and was left as it is.", name=name)) from None
    run.name, run.version, run.closures_now = name, version or 0, closures and read_closures(json.loads(closures))
    run.wait_bound_min = run.wait_bound_min if bound_min is None else bound_min
    if not run.edits:  # Changes by hand belong to the plan that was chosen when they were made.
        run.chosen = min(chosen, len(run.front.plans) - 1)
    if last := last_issue(run.operation):
        run.last_revision = max(run.last_revision, last[1].revision)
    return run


def rename(id_: str, name: str) -> None:
    with opened() as database:
        database.execute("UPDATE runs SET name = ? WHERE id = ?", (name, id_))


def delete(id_: str) -> None:
    with opened(writing=True) as database:
        database.execute("PRAGMA secure_delete = ON")
        operations.before_deleting(database, id_)
        database.execute("DELETE FROM runs WHERE id = ?", (id_,))
        database.execute(
            "DELETE FROM standing WHERE (id = ? AND revision IS NULL)"
            " OR operation NOT IN (SELECT operation FROM standing JOIN runs USING (id))",
            (id_,),
        )


def take_in_revision(database: sqlite3.Connection, run: Run) -> None:
    """One from an operation's file, under its own id. A revision never changes, so one that is here stays."""
    assert run.issue
    query = "SELECT id FROM standing WHERE operation = ? AND revision = ?"
    here = database.execute(query, (run.operation, run.revision)).fetchone()
    if here and _last_issue(database, run.operation, run.revision) != run.issue:
        raise ConflictError(
            msg(
                "Revision {revision} of “{run}” was issued on both laptops, and differs, so nothing was "
                "taken in. Export the other laptop's ledger, and read that in here.",
                revision=run.revision,
                run=run.name,
            )
        )
    if not here or (here[0] == run.id and not database.execute("SELECT 1 FROM runs WHERE id = ?", here).fetchone()):
        database.execute("DELETE FROM standing WHERE id = ?", (run.id,))
        _write(database, replace(run, version=0), zlib.compress(write_document(run), 1))


def _write(database: sqlite3.Connection, run: Run, document: bytes) -> None:
    _write_standing(database, run)
    database.execute(
        "INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE"
        " SET summary = excluded.summary, chosen = excluded.chosen, document = excluded.document",
        (run.id, run.name, run.created.isoformat(), as_column(_summary(run)), run.chosen, document),
    )


def _write_standing(database: sqlite3.Connection, run: Run) -> None:
    saved = database.execute("SELECT version FROM standing WHERE id = ?", (run.id,)).fetchone()
    if saved and saved[0] != run.version:
        raise ConflictError(msg("Someone else has changed this run since you opened it."))
    stamp = (run.issue.revision, run.issue.name, run.issue.time.isoformat()) if run.issue else (None, None, None)
    database.execute(
        "INSERT INTO standing VALUES (?, ?, ?, ?, ?, ?, ?, ?, NULL) ON CONFLICT (id) DO UPDATE SET"
        " (operation, version, is_what_if, revision, issued_as, issued_at) = (excluded.operation, excluded.version,"
        " excluded.is_what_if, excluded.revision, excluded.issued_as, excluded.issued_at)",
        (run.id, run.operation, run.version + 1, run.is_what_if, *stamp, _as_text(run, run.closures)),
    )


def _closures(database: sqlite3.Connection, run: Run) -> tuple[Closure, ...]:
    row = database.execute("SELECT closures FROM standing WHERE id = ?", (run.id,)).fetchone()
    return read_closures(json.loads(row[0])) if row and row[0] else run.request.travel.closures


def _as_text(run: Run, closures: tuple[Closure, ...]) -> str | None:
    return None if set(closures) == set(run.request.travel.closures) else json.dumps(write_closures(closures))


def _last_issue(database: sqlite3.Connection, operation: str, up_to: float = math.inf) -> Issue | None:
    query = "SELECT issued_as, revision, issued_at FROM standing WHERE operation = ? AND revision <= ?"
    row = database.execute(f"{query} ORDER BY revision DESC LIMIT 1", (operation, up_to)).fetchone()
    return _issue(*row) if row else None


def _issue(name: str, revision: int | None, time: str) -> Issue | None:
    return Issue(name, revision, datetime.datetime.fromisoformat(time)) if revision else None


def _summary(run: Run) -> str:
    problem, plan = run.problem, run.plan
    counts = [
        text.sites(len(problem.sites)),
        plural("{count} vehicle", "{count} vehicles", len(problem.vehicles)),
        plural("{count} plan", "{count} plans", len(run.choices.plans)),
    ]
    marks = [
        (plural("{count} day", "{count} days", plan.days), plan.days > 1),
        (msg("from {time} on", time=text.moment(problem, run.as_of_min)), run.is_under_way),
        (msg("partial", meaning="of a plan"), plan.partial),
        (msg("shared evenly"), plan.partial and problem.settings.share == Share.EVEN),
        (msg("a ration of {share}", share=text.percent(plan.ration)), problem.settings.ration is not None),
        (msg("changed by hand"), bool(run.edits)),
        (msg("unfinished", meaning="of a search"), not run.finished),
    ]
    return joined(", ", [*counts, *(mark for mark, applies in marks if applies)])
