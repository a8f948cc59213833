"""Ten browsers at once on loopback, and the server's memory over many runs. Bounded: it ends by itself."""

import argparse
import time

from playwright.sync_api import expect

from ccvrp_core.planning import warm_up
from tests.browser.driver import App

from .browser import dashboard, open_with_sites
from .report import memory_gb, print_table

BROWSERS = 10


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--runs", type=int, default=200, choices=range(BROWSERS, 1001, BROWSERS), metavar="N")


def run(flags: argparse.Namespace) -> None:
    warm_up()
    with dashboard() as (process, browser):
        counts = range(40, 40 + BROWSERS)
        apps = {count: open_with_sites(browser, process.url, count) for count in counts}
        print_table(["browsers", "shown a place in line", "got their own sites' plan"], [_all_at_once(apps)])
        for app in apps.values():
            app.search_for(0.1)
        rows, began = [], time.perf_counter()
        for done in range(BROWSERS, flags.runs + 1, BROWSERS):
            for app in apps.values():
                _solve_once_more(app)
            if done == BROWSERS or done % 50 == 0:
                rows.append([done, f"{memory_gb(process.pid, 'VmRSS'):.3f} GB", f"{time.perf_counter() - began:.0f}"])
        print_table(["runs", "server's memory", "seconds"], rows)


def _all_at_once(apps: dict[int, App]) -> list[int]:
    """The first holds the cores until all the others stand in line."""
    first, *others = apps.values()
    for app in apps.values():
        app.search_for(0.5 if app in others else 600)
    first.solve_button.click()
    expect(first.text("Best so far")).to_be_visible()
    for place, app in enumerate(others, start=1):
        app.solve_button.click()
        expect(app.text(f"number {place} in line")).to_be_visible()
    first.button("Stop").click()
    stops = {count: app.table("Vehicles").locator("tfoot td").nth(1).inner_text() for count, app in apps.items()}
    return [len(apps), len(others), sum(shown == str(count) for count, shown in stops.items())]


def _solve_once_more(app: App) -> None:
    before = app.page.evaluate("location.href")
    app.page.get_by_role("button", name="Solve", exact=True).dispatch_event("click")
    app.page.wait_for_function("before => location.href !== before", arg=before, polling=50)
