"""What issuing a revision does to its operation: it begins it, replaces its open day's plan, or begins its next day."""

import datetime
from dataclasses import replace
from typing import NamedTuple

from ..language import msg
from ..model.deliveries import MAX_OPERATION_DAYS
from ..model.errors import InputError
from ..model.sites import SiteList
from ..run_model.run import Revision
from .record import Day, Operation


class SoFar(NamedTuple):
    """An operation, and what the rules need to know of its ledger and its lists."""

    operation: Operation
    is_closed: bool
    has_entries: bool
    latest_list_date: datetime.date


def with_revision(
    so_far: SoFar | None, run: Revision, first_date: datetime.date | None = None
) -> tuple[Operation, datetime.date | None]:
    """The operation afterwards and, if its list has changed, the date from which that list holds.

    Until the first day is closed or a newer list is taken in, the list of its latest revision is the operation's.
    """
    known, since = so_far.operation if so_far else None, None
    if so_far is None:
        operation = _begun(run, since := first_date or run.date)
    elif _is_for_the_first_day(so_far, run) and so_far.latest_list_date == so_far.operation.today.date:
        operation = _begun_again(so_far, _begun(run, since := so_far.operation.today.date))
    else:
        operation = _continued(so_far, run)
        if len(operation.site_list.sites) > len(so_far.operation.site_list.sites):
            since = max(operation.today.date, so_far.latest_list_date)
    visited = {stop.site for route in run.plan.routes for stop in route.stops}
    checked = {remark.site for remark in run.request.remarks if remark.doubts_position} & {*visited, ""}
    reloads = known.has_reloads if known and run.result.is_under_way else run.problem.settings.reload_min is not None
    return replace(operation, checked=operation.checked | checked, has_reloads=reloads), since


def _is_for_the_first_day(so_far: SoFar, run: Revision) -> bool:
    return len(so_far.operation.days) == 1 and not so_far.is_closed and not run.problem.has_history


def _begun(run: Revision, date: datetime.date) -> Operation:
    site_list, request, day = run.problem.site_list, run.request, Day(date, run.id, run.plan.days)
    site_list = replace(site_list, sites=tuple(replace(site, history=None) for site in site_list.sites))
    return Operation(run.operation, run.name, site_list, (day,), answers=request.file_answers, remarks=request.remarks)


def _begun_again(so_far: SoFar, fresh: Operation) -> Operation:
    known = so_far.operation
    if so_far.has_entries:
        _check_goods(known, fresh.site_list)
    gone = known.sites_not_in(fresh.site_list.places) if fresh.site_list.items == known.site_list.items else ()
    return replace(fresh, need=known.need, gone=gone, checked=known.checked)


def _continued(so_far: SoFar, run: Revision) -> Operation:
    """The operation gains the revision's depots and new sites, and keeps its own needs and first stock."""
    known, planned, days = so_far.operation, run.problem.site_list, _days_with(so_far, run)
    _check_goods(known, planned)
    ids = {site.id for site in known.every_site.sites}
    sites = known.site_list.sites + tuple(site for site in planned.sites if site.id not in ids)
    stocks = {depot.id: depot.stock for depot in known.site_list.depots}
    depots = tuple(replace(depot, stock=stocks.get(depot.id, depot.stock)) for depot in planned.depots)
    return replace(known, site_list=replace(known.site_list, depots=depots, sites=sites), days=days)


def _check_goods(known: Operation, planned: SiteList) -> None:
    ours, theirs = ((listed.unit, [item.name for item in listed.items]) for listed in (known.site_list, planned))
    if ours != theirs:
        message = msg(
            "The ledger of “{operation}” counts other items or another unit than this plan. Keep to "
            "those, or upload the list again and issue it under a new name.",
            operation=known.name,
        )
        raise InputError(message)


def _days_with(so_far: SoFar, run: Revision) -> tuple[Day, ...]:
    known, day = so_far.operation, Day(run.date, run.id, run.plan.days)
    if not so_far.is_closed:
        if _is_for_the_first_day(so_far, run) or (run.problem.has_history and run.date == known.today.date):
            return (*known.days[:-1], day._replace(date=known.today.date))
        message = msg(
            "This plan is for {date}, but the open day of “{operation}” is {open_date}. On the Operation "
            "page, open that day's plan or close the day.",
            date=run.date,
            operation=known.name,
            open_date=known.today.date,
        )
        raise InputError(message)
    if not run.problem.has_history or run.date <= known.last_date:
        message = msg(
            "“{operation}” has closed {last_date}, and this plan does not know of its deliveries. On the "
            "Operation page, plan the next day or undo the closing.",
            operation=known.name,
            last_date=known.last_date,
        )
        raise InputError(message)
    if (run.date - known.days[0].date).days >= MAX_OPERATION_DAYS:
        raise InputError(
            msg("An operation takes at most {most} days. Begin a new one under another name.", most=MAX_OPERATION_DAYS)
        )
    return (*known.days, day)
