"""How long a user waits on the page with 350 sites, and for the first compile."""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable

from ccvrp_core.planning import warm_up
from tests.browser.driver import App

from .browser import dashboard, open_with_sites
from .report import isolated, print_table

WAITS = (
    "Solve to a first plan",
    "Stop to the answer",
    "a click on the chart to the new map and table",
    "a click on a stop to its card",
    "a click on the map to the vehicle's stops",
)


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--repeats", type=int, default=5)


def run(flags: argparse.Namespace) -> None:
    times = {"first compile": [isolated(_compile)[0]]}
    warm_up()
    with dashboard() as (process, browser):
        app = open_with_sites(browser, process.url, 350)
        app.search_for(600)
        rounds = [_round(app, repeat) for repeat in range(flags.repeats)]
    times |= {name: list(seconds) for name, seconds in zip(WAITS, zip(*rounds, strict=True), strict=True)}
    rows = [[name, f"{statistics.median(own):.2f} s", f"{max(own):.2f} s"] for name, own in times.items()]
    print_table(["wait", "median", "worst"], rows)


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

    first = until(app.solve_button.click, "document.querySelector('.st-key-working .the-answer')")
    page.wait_for_timeout(3000)
    stop = until(app.button("Stop").click, "document.querySelector('.st-key-final .the-answer')")
    app.routes_on_map()
    app.settle()
    page.wait_for_timeout(1500)
    table = "document.querySelector('table[aria-label=Vehicles]').innerText"
    drawn = (
        "JSON.stringify([...document.querySelectorAll('iframe[title*=st_folium]')].at(-1).contentWindow.map.routeLines)"
    )
    page.evaluate(f"window.before = [{table}, {drawn}]")
    chart = until(lambda: app.click_point(-(repeat % 2)), f"{table} !== before[0] && {drawn} !== before[1]")

    def click_map(point: Callable[[list], dict], condition: str) -> float:
        app.settle()
        where = max(app.routes_on_map(), key=lambda line: abs(line[0]["lat"] - line[1]["lat"]))
        frame = app.map().locator(".leaflet-container")
        frame.evaluate("() => addEventListener('pointerup', () => parent.clicked = parent.performance.now())")
        position = frame.evaluate("(_, point) => ({...map.latLngToContainerPoint(point)})", point(where))
        return until(lambda: frame.click(position=position), condition)

    card = click_map(lambda line: line[1], "document.querySelector('.st-key-stop-card button[kind=primary]')")
    app.click("Close")
    either = "document.querySelector('table[aria-label=Stops], .st-key-stop-card')"
    route = click_map(lambda line: {axis: (line[0][axis] + line[1][axis]) / 2 for axis in ("lat", "lng")}, either)
    return first, stop, chart, card, route
