"""The page and the ledger of an operation with 90 days of 2,000 sites."""

import datetime
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace

from ccvrp_core import Budget, solve
from ccvrp_core.folders import DATA_VARIABLE
from ccvrp_core.operation.arrears import Need
from ccvrp_core.operation.entries import Entry, Kind
from ccvrp_core.run_model.request import Request
from ccvrp_core.run_model.run import Draft, Run
from ccvrp_core.runs import days, lifecycle
from ccvrp_core.storage import ledger, operations
from tests.browser.driver import App

from .browser import dashboard
from .large import generated
from .report import print_table

SITES, DAYS, ROUNDS = 2000, 90, 5


def _operation() -> Run:
    """Every site has had a delivery on each earlier day, and the last day is on the road."""
    problem, today = generated(SITES), datetime.date.today()
    first = today - datetime.timedelta(DAYS - 1)
    request = Request(problem.site_list, problem.settings)
    draft = Draft.of("Long", request, problem, solve(problem, Budget(iterations=1)), 0)
    run = lifecycle.issue(draft, draft.name, date=today)
    operations.change(run.operation, lambda own: replace(own, need=Need(first)))
    for date in (first + datetime.timedelta(day) for day in range(DAYS - 1)):
        entries = (
            Entry(Kind.DELIVERY, f"{date}/{site.id}", date, site.id, site.goods, vehicle=1) for site in problem.sites
        )
        ledger.record(run.operation, *entries)
    return run


def _row(name: str, action: Callable[[], object]) -> list[str]:
    seconds = []
    for _ in range(ROUNDS):
        began = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - began)
    return [name, f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"]


def time_it() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ[DATA_VARIABLE] = folder
        run = _operation()
        operation = operations.load(run.operation)
        assert operation
        progress = days.progress_of(operation, run, 0.0)
        rows = [_row("an entry is saved", lambda: days.record(run, progress.delivered(progress.calls[0])))]
        rows.append(_row("the report is worked out", lambda: days.status_report_of(operation, progress).whole_share))
        with dashboard(**{DATA_VARIABLE: folder}) as (server, browser):
            page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
            app = App(page, f"{server.url}/operation")
            page.wait_for_timeout(8000)  # The search is loaded in the background after a start.

            def opening(path: str, shown: str) -> None:
                page.goto(server.url + path)
                page.locator(shown).first.wait_for()

            rows.append(_row("a click on Done, to the redrawn page", lambda: app.click("Done")))
            rows.append(_row("the Operation page opens", lambda: opening("/operation", "table")))
            rows.append(_row("the Plan page opens on the operation", lambda: opening("/", "table")))
    with dashboard() as (server, browser):
        page = browser.new_page()
        App(page, server.url).page.wait_for_timeout(8000)
        rows.append(_row("beside them: the sample opens, with no operation", lambda: opening("/", "iframe")))
    print_table(["wait", "median (s)", "worst (s)"], rows)
