"""What the benchmarks that use the page share. They drive it as the browser tests do."""

import contextlib
import shutil
import tempfile
from collections.abc import Iterator
from typing import Any

from playwright.sync_api import sync_playwright

from ccvrp_core.export.csv_tables import write_csv
from tests.browser.driver import App, server

from .large import generated


@contextlib.contextmanager
def dashboard(**environment: str) -> Iterator[tuple[Any, Any]]:
    """A server on loopback with a data folder of its own, and a browser."""
    with tempfile.TemporaryDirectory() as folder, server(folder, **environment) as process, sync_playwright() as driver:
        yield process, driver.chromium.launch(executable_path=shutil.which("chromium"))


def open_with_sites(browser: Any, url: str, count: int) -> App:
    """A new browser with `count` generated sites and a fleet that can serve them."""
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    app, problem = App(page, url), generated(count, seed=count)
    app.button("Solve").wait_for()
    rows: list[list[Any]] = [[place.id, place.x, place.y, place.demand, place.unload_min] for place in problem.places]
    app.upload(f"{count} sites.csv", write_csv([["id", "x", "y", "demand", "unload_min"], *rows]))
    app.fleet(10, round(sum(site.demand for site in problem.sites) / 8))
    app.fill("TNormal", 180)
    app.fill("TOPMax", "")
    return app
