"""A plan's life: a draft, then a revision on the road, until a later one supersedes it."""

import contextlib
import datetime
from collections.abc import Callable
from dataclasses import replace

from ..changes.orders import Orders, orders_of
from ..language import msg
from ..model.errors import InputError
from ..present.heading import ROADS_CHANGED, Heading
from ..run_model.ids import new_id
from ..run_model.run import Issue, Run, time_now
from ..storage import store

MOST_LETTERS = 80


def heading_of(run: Run, stale: str = "") -> Heading:
    """`stale` is what the caller knows to have changed."""
    with contextlib.suppress(store.StoreError):
        if last := store.last_issue(run.operation):
            run.last_revision = max(run.last_revision, last[1].revision)
    name, revision, time = run.issue or (
        msg("{name} (what-if)", name=run.name) if run.is_what_if else run.name,
        0,
        None,
    )
    return Heading(
        msg("{name} · {date}", name=name, date=run.date) if run.problem.has_history else name,
        revision,
        time,
        superseded_by=run.last_revision if run.last_revision > run.revision else 0,
        stale=stale if run.closures_now is None else ROADS_CHANGED,
        remarks=run.request.remarks,
        code=run.operation[:4].upper(),
    )


def checked_name(name: str) -> str:
    if not 0 < len(name := " ".join(name.split())) <= MOST_LETTERS:
        raise InputError(
            msg("Give the plan a name of 1 to {most} letters, such as “Port-au-Prince, Monday”.", most=MOST_LETTERS)
        )
    return name


def issue(run: Run, name: str, anyway: bool = False, saved: bool = True, date: datetime.date | None = None) -> None:
    """With `saved`, the revision is among the saved runs once this returns; if it raises, nothing was issued."""
    name = checked_name(name)
    if run.issue:
        raise InputError(msg("This plan was issued already, as revision {revision}.", revision=run.issue.revision))
    if run.closures_now is not None:
        raise InputError(
            msg("This plan is stale: roads have been closed or reopened since it was made. Solve again, or replan.")
        )
    if saved:
        keep_own(run)
        store.issue(run, name, anyway, date)
    else:
        run.last_revision = max(run.last_revision, run.follows) + 1
        run.name, run.issue, run.is_what_if = name, Issue(name, run.last_revision, time_now()), False


def draft_of(run: Run) -> Run:
    """The run itself if it may be changed; for a revision, a new draft that follows it."""
    if run.issue is None:
        return run
    return descendant(run, replace(run, id=new_id(), created=time_now(), edits=list(run.edits), issue=None, version=0))


def descendant(parent: Run, run: Run) -> Run:
    """`run` as a later draft of the parent's operation, for vehicles that stand where the parent's do."""
    orders = orders_of(parent.plan) if parent.issue else parent.before
    before = None
    if orders and run.as_of_min == parent.as_of_min and _is_same_work(parent, run):
        by_shift = {(route.day, route.number): own for route, own in zip(parent.plan.routes, orders, strict=True)}
        before = tuple(by_shift.get((route.day, route.number), Orders(())) for route in run.plan.routes)
    return replace(
        run, operation=parent.operation, follows=parent.revision, before=before, last_revision=parent.last_revision
    )


def _is_same_work(parent: Run, run: Run) -> bool:
    """Only then can the drivers' old orders be set beside their new ones."""
    old, new = parent.problem, run.problem
    return new.travel is old.travel and len(new.vehicles) >= len(old.vehicles) and new.days >= old.days


def keep_own(run: Run, save: Callable[[Run], None] = store.save) -> bool:
    """Save a run. If someone else has changed it meanwhile, theirs stays, this becomes a copy, and True is returned."""
    try:
        save(run)
    except store.ConflictError:
        run.id, run.name, run.created, run.version = new_id(), f"{run.name} (own copy)", time_now(), 0  # untranslated
        store.save(run)
        return True
    return False


def take_in(run: Run) -> None:
    """Save a run from another laptop. It never replaces one that is here, nor takes the number of a revision here."""
    run.id, run.version = new_id(), 0
    run.request = replace(run.request, travel=replace(run.request.travel, road_path=None))
    issued = [entry.issue for entry in store.entries() if entry.operation == run.operation and entry.issue]
    if run.issue in issued:
        raise InputError(
            msg("Revision {revision} of “{run}” is among the saved runs already.", revision=run.revision, run=run.name)
        )
    if run.issue and store.has_revision(run.operation, run.revision):
        run.notes.append(
            msg(
                "On another laptop, this was issued as revision {revision}. That one here differs.",
                revision=run.revision,
            )
        )
        run.name, run.issue = f"{run.name}: revision {run.revision} of another laptop", None  # untranslated
    store.save(run)
