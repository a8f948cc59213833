"""A plan's life: a draft, then a revision on the road, until a later one supersedes it."""

import contextlib
import datetime
import sqlite3
from dataclasses import replace

from ..language import msg
from ..model.errors import InputError
from ..operation.entries import Kind
from ..operation.revising import SoFar, with_revision
from ..present.heading import Heading, Stale
from ..run_model.run import Draft, Issue, Revision, Run
from ..storage import ledger, operations, store
from ..storage.database import ConflictError, StoreError, opened
from .persistence import summary_of

MOST_LETTERS = 80


def up_to_date(run: Run) -> Run:
    """The run with the number of its operation's last revision, if the database can be read."""
    with contextlib.suppress(StoreError):
        if last := store.last_issue(run.operation):
            return run.knowing_of(last.issue.revision)
    return run


def heading_of(run: Run, stale: str = "") -> Heading:
    """`stale` is what the caller knows to have changed since the run was made."""
    last_revision = up_to_date(run).last_revision
    draft_name = msg("{name} (what-if)", name=run.name) if run.is_what_if else run.name
    name, revision, time = run.issue or (draft_name, 0, None)
    return Heading(
        msg("{name} · {date}", name=name, date=run.date) if run.problem.has_history else name,
        revision,
        time,
        superseded_by=last_revision if last_revision > run.revision else 0,
        stale=stale if run.closures_now is None else Stale.ROADS,
        remarks=run.request.remarks,
        code=run.operation[:4].upper(),
        closures=run.closures_now,
    )


def checked_name(name: str) -> str:
    if not 0 < len(name := " ".join(name.split())) <= MOST_LETTERS:
        raise InputError(
            msg("Give the plan a name of 1 to {most} letters, such as “Port-au-Prince, Monday”.", most=MOST_LETTERS)
        )
    return name


def issue(run: Run, name: str, anyway: bool = False, date: datetime.date | None = None) -> Revision:
    """Save the run as its operation's next revision. If this raises, nothing was issued.

    A first revision joins the operation of that name, if there is one, or else begins one whose first day is `date`.
    Raises ConflictError if a revision has been issued that the run was not made from, unless it is issued `anyway`.
    """
    name, draft = checked_name(name), _issuable(run)
    with opened(writing=True) as database:
        operation = draft.operation
        if not store.find_issue(database, operation):
            operation = store.operation_issued_as(database, name) or operation
        last = store.find_issue(database, operation)
        revision = _next_revision(draft, name, operation, last.issue if last else None, anyway)
        operations.write(database, *with_revision(_so_far(database, operation), revision, date))
        store.write_title(database, revision.id, revision.title)
        return store.write(database, revision, summary_of(revision))


def issue_unsaved(run: Run, name: str) -> Revision:
    """Issue a run on the command line, where a revision is a run file and belongs to no saved operation."""
    return _issuable(run).issued(checked_name(name), after=run.last_revision)


def begin_operation(run: Run) -> None:
    """Make an operation of a revision that was issued by an earlier release, or on another laptop."""
    assert isinstance(run, Revision)
    with opened(writing=True) as database:
        if operations.find(database, run.operation) is None:
            operations.write(database, *with_revision(None, run))


def _issuable(run: Run) -> Draft:
    if isinstance(run, Revision):
        raise InputError(msg("This plan was issued already, as revision {revision}.", revision=run.revision))
    if run.closures_now is not None:
        raise InputError(
            msg("This plan is stale: roads have been closed or reopened since it was made. Solve again, or replan.")
        )
    return run


def _next_revision(draft: Draft, name: str, operation: str, last: Issue | None, anyway: bool) -> Revision:
    """Only a draft that was made from the last revision knows which orders the drivers hold."""
    is_next = last is None or (operation, last.revision) == (draft.operation, draft.follows)
    if last and not is_next and not anyway:
        message = msg(
            "Revision {revision} of “{operation}” was issued at {time:%Y-%m-%d %H:%M}, and this plan was "
            "not made from it. Open that one on the Operation page, or issue this one in its place "
            "and call every driver.",
            revision=last.revision,
            operation=last.name,
            time=last.time,
        )
        raise ConflictError(message)
    draft = replace(draft, operation=operation, before=draft.before if is_next and draft.follows else None)
    return draft.issued(last.name, after=last.revision) if last else draft.issued(name, after=0)


def _so_far(database: sqlite3.Connection, id_: str) -> SoFar | None:
    if (operation := operations.find(database, id_)) is None:
        return None
    is_closed = any(entry.kind == Kind.CLOSING for entry in ledger.in_force(database, id_, operation.today.date))
    return SoFar(operation, is_closed, ledger.has_entries(database, id_), operations.latest_list_date(database, id_))
