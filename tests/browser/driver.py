"""Starting the real server, and doing in a browser what a user would."""

import contextlib
import os
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

from playwright.sync_api import expect

PATIENCE_MS = int(os.environ.get("CCVRP_PATIENCE_MS", "30000"))
expect.set_options(timeout=PATIENCE_MS)
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextlib.contextmanager
def server(data_dir, port=None, command=(sys.executable, "-m", "ccvrp_core"), **environment):
    port = port or free_port()
    process = subprocess.Popen(
        [*command, "--no-browser", "--port", str(port)],
        env=os.environ | {"CCVRP_DATA_DIR": str(data_dir)} | environment,
        stdout=subprocess.PIPE,
        text=True,
    )
    process.url = f"http://127.0.0.1:{port}"
    try:
        for _ in range(600):
            assert process.poll() is None, "the server ended at its start"
            with contextlib.suppress(OSError), _DIRECT.open(f"{process.url}/_stcore/health"):
                break
            time.sleep(0.1)
        yield process
    finally:
        process.kill()
        process.communicate()


class App:
    def __init__(self, page):
        self.page = page
        page.set_default_timeout(PATIENCE_MS)

    def settle(self):
        self.page.wait_for_timeout(250)
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")

    def text(self, words):
        return self.page.get_by_text(words).filter(visible=True).first

    def button(self, name):
        return self.page.get_by_role("button", name=name).filter(visible=True).last

    def click(self, name):
        self.button(name).click()
        self.settle()

    def unfold(self, title):
        summary = self.page.locator("summary", has_text=title).filter(visible=True).first
        if summary.locator("..").get_attribute("open") is None:
            summary.click()
            self.page.wait_for_timeout(500)
            self.settle()

    def tab(self, *names):
        for name in names:
            tab = self.page.get_by_role("tab", name=name, exact=True)
            for _ in range(3):  # The page may move under the pointer.
                if tab.get_attribute("aria-selected") == "true":
                    break
                tab.click()
                self.settle()

    def go(self, title):
        self.page.get_by_role("link", name=title, exact=True).click()
        self.settle()

    def field(self, label, exact=False):
        return self.page.locator(f'input[aria-label{"" if exact else "*"}="{label}"]').filter(visible=True).first

    def fill(self, label, value):
        self.field(label).fill(str(value))
        self.field(label).press("Enter")
        self.settle()

    def choose(self, label, option, exact=False, new=False):
        self.field(label, exact).click()
        self.field(label, exact).fill(option)
        self.page.get_by_role("option", name=f"Add: {option}" if new else option).first.click()
        self.settle()

    def edit_cell(self, row, column, value, editor=0):
        """An editable table is a canvas, so it is worked by keyboard from its first cell."""
        self.page.get_by_test_id("stDataFrame").filter(visible=True).nth(editor).click(position={"x": 60, "y": 52})
        for key in ["Home"] + ["ArrowDown"] * row + ["ArrowRight"] * column + ["Enter"]:
            self.page.wait_for_timeout(100)
            self.page.keyboard.press(key)
        cell = self.page.locator("#portal textarea, #portal input").first
        cell.fill(str(value))
        self.page.wait_for_timeout(200)
        cell.press("Enter")
        self.page.wait_for_timeout(400)
        self.settle()

    def tick_first_cell(self):
        self.page.get_by_test_id("stDataFrame").filter(visible=True).first.click(position={"x": 15, "y": 52})
        self.page.wait_for_timeout(200)
        self.page.keyboard.press("Space")
        self.settle()

    def tick(self, label):
        self.page.locator("label", has_text=label).filter(visible=True).first.click()
        self.settle()

    def upload(self, name, data, label="Upload your site list"):
        box = self.page.get_by_test_id("stFileUploader").filter(has_text=label)
        box.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
        self.page.wait_for_timeout(500)
        self.settle()

    def _type_into(self, widget, digits):
        """A time or a date is typed part by part."""
        widget.get_by_role("spinbutton").first.click()
        self.page.keyboard.type(digits, delay=60)
        self.page.keyboard.press("Enter")
        self.page.locator("h1, h2").first.click()
        self.settle()

    def set_time(self, label, clock):
        self._type_into(self.page.get_by_test_id("stTimeInput").filter(has_text=label), clock.replace(":", ""))

    def set_date(self, label, date):
        self._type_into(self.page.get_by_test_id("stDateInput").filter(has_text=label), date.replace("-", ""))

    def search_for(self, seconds):
        self.tab("More settings")
        self.fill("Search time", seconds)

    @property
    def solve_button(self):
        return self.page.get_by_role("button", name="Solve", exact=True)

    def fleet(self, vehicles, capacity):
        self.fill("Vehicles (V)", vehicles)
        self.fill("Capacity (U)", capacity)

    def search_to_the_end(self):
        """A small case ends once nothing improves, so it finds its optimum however busy the computer is."""
        self.search_for(120)

    def solve(self, button=None):
        (button or self.solve_button).click()
        self.wait_for_job()

    def wait_for_job(self):
        working = self.page.locator(".st-key-working")
        with contextlib.suppress(AssertionError):  # A tiny case may be solved before the page has shown any progress.
            expect(working).to_be_visible(timeout=1000)
        expect(working).to_have_count(0, timeout=180_000)
        self.settle()
        self.page.wait_for_timeout(300)  # The page scrolls to a new plan.

    def figure(self, name):
        return self.page.locator(".figures div", has=self.page.get_by_text(name, exact=True)).locator("dd").first

    @property
    def answer(self):
        return self.page.locator(".st-key-answer")

    def paper(self, label):
        self.tab("Papers")
        return self.download(label)

    def table(self, name):
        return self.page.get_by_role("table", name=name, exact=True)

    def map(self, position=-1):
        return self.page.locator('iframe[title*="st_folium"]').filter(visible=True).nth(position).content_frame

    def routes_on_map(self, position=-1):
        """The lines that Leaflet really holds."""
        self.map(position).locator(".depot").first.wait_for()
        is_route = "l => l._tooltip && l.getLatLngs && !l.options.behind && l.options.dashArray !== '6 4'"
        lines = f"() => Object.values(map._layers).filter({is_route}).map(l => l.getLatLngs())"
        return self.map(position).locator("body").evaluate(lines)

    def click_map(self, lat, lon, position=-1, marking=True):
        container = self.map(position).locator(".leaflet-container.clickable" if marking else ".leaflet-container")
        container.scroll_into_view_if_needed()
        self.page.wait_for_timeout(400)
        container.click(position=container.evaluate(f"() => ({{...map.latLngToContainerPoint([{lat}, {lon}])}})"))
        self.page.wait_for_timeout(500)
        self.settle()

    def click_point(self, index):
        point = self.page.locator(".scatterlayer .trace").first.locator(".point").nth(index)
        point.scroll_into_view_if_needed()
        box = point.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.wait_for_timeout(200)
        self.page.mouse.click(x, y)

    def download(self, label):
        with self.page.expect_download() as started:
            self.button(label).click()
        self.last_file_name = started.value.suggested_filename
        return Path(started.value.path()).read_bytes()
