"""How long a user waits on the page with 200 sites, and for the first compile."""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable

from ccvrp_core.planning import warm_up
from tests.browser.driver import App

from .browser import dashboard, open_with_sites
from .report import isolated, print_table, verdict

TARGETS = {
    "first compile": 30.0,
    "Solve to a first plan": 1.0,
    "Stop to the final plan's figures": 0.5,
    "Stop to its vehicle table": None,
    "a click to the new map and table": 1.0,
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--repeats", type=int, default=5)


def run(flags: argparse.Namespace) -> None:
    times: dict[str, list[float]] = {name: [] for name in TARGETS}
    times["first compile"].append(isolated(_compile)[0])
    warm_up()
    with dashboard() as (process, browser):
        app = open_with_sites(browser, process.url, 200)
        app.search_for(600)
        for repeat in range(flags.repeats):
            for name, seconds in zip(list(TARGETS)[1:], _round(app, repeat), strict=True):
                times[name].append(seconds)
    rows = []
    for name, most in TARGETS.items():
        median = statistics.median(times[name])
        target = f"{most:g} s: {verdict(median <= most)}" if most else ""
        rows.append([name, f"{median:.2f} s", f"{max(times[name]):.2f} s", target])
    print_table(["wait", "median", "worst", "target"], rows)


def _compile() -> float:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CCVRP_CACHE_DIR"] = folder
        began = time.perf_counter()
        warm_up()
        return time.perf_counter() - began


def _round(app: App, repeat: int) -> tuple[float, ...]:
    """Each time runs from the mouse's release to the change on the page, by the browser's own clock."""
    page = app.page

    def until(act: Callable[[], None], condition: str) -> float:
        page.evaluate(
            "addEventListener('pointerup', () => window.clicked = performance.now(), {capture: true, once: true})"
        )
        act()
        return (
            page.wait_for_function(f"({condition}) && performance.now() - window.clicked", polling=20).json_value()
            / 1000
        )

    first = until(
        page.get_by_role("button", name="Solve", exact=True).click, "document.querySelector('.st-key-working .figures')"
    )
    page.wait_for_timeout(3000)
    stop = until(app.button("Stop").click, "document.querySelector('.st-key-final .figures')")
    whole = until(lambda: None, "document.querySelector('table[aria-label=Vehicles]')")
    app.routes_on_map()
    app.settle()
    table = "document.querySelector('table[aria-label=Vehicles]').innerText"
    lines = (
        "JSON.stringify([...document.querySelectorAll('iframe[title*=st_folium]')].at(-1).contentWindow.map.routeLines)"
    )
    page.evaluate(f"window.before = [{table}, {lines}]")
    click = until(lambda: app.click_point(-(repeat % 2)), f"{table} !== before[0] && {lines} !== before[1]")
    return first, stop, whole, click
