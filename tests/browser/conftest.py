import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import server
from tests.browser.windows import KeptWindow, Window
from tests.kits import KIT, server_of

# Even without a screen, Chromium would start a process for each new window's toolbar and address bar, and a spare one.
UNUSED = "InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess"
# A page is closed before the slower of the two optimising compilers has paid for itself.
UNOPTIMISED = "--no-turbofan --min-semi-space-size=64"


@pytest.fixture(scope="package")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium or Chrome on PATH: apt install chromium")
    with sync_playwright() as playwright:
        offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
        lean = ["--disable-gpu", f"--disable-features={UNUSED}", f"--js-flags={UNOPTIMISED}"]
        yield playwright.chromium.launch(executable_path=path, args=[*offline, *lean])


@pytest.fixture(scope="package")
def shared_server(tmp_path_factory):
    with server(folder := tmp_path_factory.mktemp("data"), **(server_of(KIT) if KIT else {})) as process:
        yield process, folder


@pytest.fixture
def running(shared_server):
    """With an empty data folder, so that it opens on the sample and not on an earlier test's operation or maps."""
    process, folder = shared_server
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(exist_ok=True)
    process.folder = folder
    return process


@pytest.fixture
def visit(browser):
    """Opens an address in a new browser that has no internet, and fails the test if the page asks for any."""
    windows = []

    def open_(url, **options):
        windows.append(Window(browser, **options))
        return windows[-1].open(url)

    yield open_
    mishaps = [mishap for window in windows for mishap in window.mishaps()]
    for window in windows:
        window.close()
    assert mishaps == []


@pytest.fixture(scope="package")
def spare_windows():
    return []


@pytest.fixture
def app(browser, running, spare_windows, request):
    """A new visit to the shared server. Its window is passed on only by a test that has passed."""
    window = spare_windows.pop() if spare_windows else KeptWindow(browser)
    failed_before = request.session.testsfailed
    try:
        yield window.begin(running.url)
        assert window.mishaps() == []
        if request.session.testsfailed == failed_before:
            window.end()
            spare_windows.append(window)
    finally:
        if window not in spare_windows:
            window.close()


@pytest.fixture
def fresh_app(visit, running):
    """In a new window that loads and draws the page just as a user's does."""
    return visit(running.url, is_plain=True)
