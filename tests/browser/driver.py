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
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

PATIENCE_MS = int(os.environ.get("CCVRP_PATIENCE_MS", "30000"))
expect.set_options(timeout=PATIENCE_MS)
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_IS_DRAWN = """async () => {
    const isDrawn = () => !window.holding && document.querySelector('[data-test-script-state="notRunning"]') &&
        ![...document.querySelectorAll('[data-testid="stSkeleton"]')].some(own => own.checkVisibility());
    if (!isDrawn()) return false;
    await new Promise(done => setTimeout(done, 80));
    await new Promise(done => requestIdleCallback(done, {timeout: 500}));
    return Boolean(isDrawn());
}"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextlib.contextmanager
def server(data_dir, port=None, command=(sys.executable, "-m", "ccvrp_core"), is_piped=False, **environment):
    port = port or free_port()
    process = subprocess.Popen(
        [*command, "--no-browser", "--port", str(port)],
        env=os.environ | {"CCVRP_DATA_DIR": str(data_dir)} | environment,
        stdout=subprocess.PIPE,
        text=True,
        **({"stdin": subprocess.PIPE, "stderr": subprocess.STDOUT} if is_piped else {}),  # As Python under Wine needs.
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
        process.wait() if is_piped else process.communicate()


class Traffic:
    """What the browser has asked of the server. The page itself does not show that an answer is still to come."""

    def __init__(self, page):
        self.asked = self.begun = self.answered = 0
        self._starts_again = False
        page.on("websocket", self._listen)

    @property
    def is_answered(self):
        return self.answered == self.asked and not self._starts_again

    def _listen(self, socket):
        self.answered, self._starts_again = self.asked, False
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        self.asked += message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self.begun = self.asked
        elif message.HasField("script_finished"):  # A job that ends has the page drawn again, though nobody asked.
            self._starts_again = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            if not self._starts_again:
                self.answered = self.begun


class App:
    def __init__(self, page, url):
        self.page, self.traffic = page, Traffic(page)
        page.set_default_timeout(PATIENCE_MS)
        page.goto(url)
        page.locator("h1, h2").first.wait_for()
        if self.traffic.asked:  # Else it is the page that asks for the access code.
            self.settle()

    def wait_until(self, happened, what):
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not happened():
            assert time.monotonic() < deadline, f"waited in vain for {what}"
            self.page.wait_for_timeout(20)

    def is_settled(self):
        """Whether the server has answered the last action, and the browser has drawn the answer and asked no more."""
        asked = self.traffic.asked
        return self.traffic.is_answered and self.page.evaluate(_IS_DRAWN) and self.traffic.asked == asked

    def settle(self):
        self.wait_until(self.is_settled, "the page to settle")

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

    def send_file(self, name, data, label="Upload your site list"):
        box = self.page.get_by_test_id("stFileUploader").filter(has_text=label).first
        asked = self.traffic.asked
        box.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
        self.wait_until(lambda: self.traffic.asked > asked, "the upload")

    def upload(self, name, data, label="Upload your site list"):
        self.send_file(name, data, label)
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

    def search_thoroughly(self):
        """Several times the steps in which the paper's case reaches its optimum."""
        self.search_for(10)

    def search_until_stopped(self):
        """What it has found by then depends on the computer."""
        self.search_for(3600)

    def solve(self, button=None):
        (button or self.solve_button).click()
        self.wait_for_job()

    def offer(self, words):
        """The button of an alternative, once it has its figures."""
        button = self.page.locator('[class*="st-key-offer-"] button:enabled').filter(has_text=words, visible=True)
        expect(button).to_be_visible(timeout=180_000)
        return button

    def take(self, words):
        self.offer(words).click()
        self.settle()

    def wait_for_job(self):
        working = self.page.locator(".st-key-working")
        # A tiny case may be solved before the page has shown any progress.
        self.wait_until(lambda: working.count() or self.is_settled(), "the job to start")
        self.page.wait_for_function("!document.querySelector('.st-key-working')", polling=50, timeout=180_000)
        self.settle()
        self.page.wait_for_timeout(300)  # The page scrolls to a new plan.

    def figure(self, name):
        return self.page.locator(".figures div", has=self.page.get_by_text(name, exact=True)).locator("dd").first

    @property
    def answer(self):
        return self.page.locator(".st-key-answer")

    def paper(self, label):
        """One of those under More."""
        self.page.get_by_role("button", name="More", exact=True).click()
        self.settle()
        data = self.download(label)
        self.page.keyboard.press("Escape")
        self.settle()
        return data

    def issue(self, revision=1, name=None):
        self.page.get_by_role("button", name="Issue", exact=True).click()
        if name:
            self.fill("Name of the plan", name)
        self.click(f"Issue as revision {revision}")

    def operation(self, tab):
        self.go("Operation")
        if self.page.get_by_role("tab", name=tab, exact=True).count():  # Without an operation there are only runs.
            self.tab(tab)

    def solve_from_another_page(self, label):
        self.button(label).click()
        self.solve_button.wait_for()
        self.wait_for_job()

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

    def click_point(self, index, by_finger=False):
        point = self.page.locator(".scatterlayer .trace").first.locator(".point").nth(index)
        point.scroll_into_view_if_needed()
        box = point.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        (self.page.touchscreen.tap if by_finger else self.page.mouse.click)(x, y)

    def download(self, label):
        with self.page.expect_download() as started:
            self.button(label).click()
        self.last_file_name = started.value.suggested_filename
        return Path(started.value.path()).read_bytes()
