"""Taking in a run or a whole operation from another laptop."""

import sqlite3
from dataclasses import replace

from ..language import msg
from ..model.errors import InputError
from ..operation.record import Operation
from ..run_model.ids import new_id
from ..run_model.run import Revision, Run
from ..storage import ledger, operations, store
from ..storage.database import ConflictError, opened
from ..storage.operation_file import read_operation_file
from .persistence import summary_of


def as_taken_in(run: Run) -> Run:
    """A run from a file gets a new id, so that it replaces none here, and forgets the path of its road file."""
    return replace(run, id=new_id(), version=0).with_travel(road_path=None)


def take_in_run(run: Run) -> Run:
    """A revision whose number is taken here is saved as a draft."""
    run = as_taken_in(run)
    with opened(writing=True) as database:
        if isinstance(run, Revision) and (here := store.find_issue(database, run.operation, number := run.revision)):
            if here.is_saved and here.issue == run.issue:
                message = msg(
                    "Revision {revision} of “{run}” is among the saved runs already.", revision=number, run=run.name
                )
                raise InputError(message)
            note = msg(
                "On another laptop, this was issued as revision {revision}. That one here differs.", revision=number
            )
            title = run.title.extended(f"revision {number} of another laptop")  # untranslated
            run = replace(run.without_issue(), title=title).with_note(note)
        return store.write(database, run, summary_of(run))


def take_in_operation(data: bytes) -> Operation:
    """All of the file is saved, or nothing. An operation that is here already is joined, and no entry counts twice.

    The list that was changed last holds, and so do the days of the laptop with the later revision.
    """
    operation, changed, needs, entries, revisions = read_operation_file(data)
    with opened(writing=True) as database:
        here, changed_here = operations.find(database, operation.id), operations.last_changed(database, operation.id)
        last_here = store.find_issue(database, operation.id)
        for run in revisions:
            _take_in_revision(database, run)
        is_newer = here is None or changed > changed_here
        for since, by_site in needs if is_newer else ():
            operations.write_needs(database, operation.id, since, by_site)
        if here:
            is_ahead_here = last_here and last_here.issue.revision >= max(run.revision for run in revisions)
            newer, older = (operation, here) if is_newer else (here, operation)
            gone = newer.gone + older.sites_not_in(newer.every_site.sites)
            operation = replace(newer, days=(here if is_ahead_here else operation).days, gone=gone)
        elif last := store.find_issue(database, operation.id):  # One that came by its run file has another id here.
            operation = replace(operation, days=(*operation.days[:-1], operation.today._replace(run=last.id)))
        ledger.insert(database, operation.id, entries)
        operations.write(database, operation, changed=max(changed, changed_here))
    return operation


def _take_in_revision(database: sqlite3.Connection, run: Revision) -> None:
    """A revision keeps its id. It never changes, so one that is here already stays."""
    here = store.find_issue(database, run.operation, run.revision)
    if here and here.issue != run.issue:
        message = msg(
            "Revision {revision} of “{run}” was issued on both laptops, and differs, so nothing was "
            "taken in. Export the other laptop's ledger, and read that in here.",
            revision=run.revision,
            run=run.name,
        )
        raise ConflictError(message)
    if not here or (here.id == run.id and not here.is_saved):
        store.write_anew(database, run, summary_of(run))
