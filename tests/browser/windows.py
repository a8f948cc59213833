"""Browser windows that have no internet, and that note what should never happen in them."""

from urllib.parse import urlsplit

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.browser.driver import App

SCREEN = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
# Streamlit names the visit that it wants to resume in the websocket's third protocol.
_FORGETTING = """
window.WebSocket = class extends WebSocket {
    constructor(url, protocols) {
        super(url, window.forgets ? protocols.slice(0, 2) : protocols);
        this.addEventListener("open", () => { window.forgets = false; });
        window.forget = () => { window.forgets = true; this.close(); };
    }
};
"""
_LAST_BYTES = list(ForwardMsg(session_status_changed={"script_is_running": False}).SerializeToString())
# Streamlit draws the whole page again for each part of an answer. A browser that is busy gets them together, too.
_WHOLE_ANSWERS = """
window.WebSocket = class extends WebSocket {
    addEventListener(kind, hear, ...more) {
        if (kind !== "message") return super.addEventListener(kind, hear, ...more);
        const held = [], last = LAST_BYTES;
        const handOver = () => {
            clearTimeout(window.holding);
            window.holding = null;
            held.splice(0).forEach(event => hear(event));
        };
        super.addEventListener(kind, event => {
            held.push(event);
            const isSmall = event.data.byteLength < 200;
            if (isSmall && String(new Uint8Array(event.data).slice(-last.length)) === String(last)) handOver();
            else window.holding ??= setTimeout(handOver, 400);
        });
    }
};
""".replace("LAST_BYTES", str(_LAST_BYTES))


class Window:
    """With cookies and a cache of its own, like another browser. One that `is_plain` runs no script of the tests'."""

    def __init__(self, browser, locale="en-US", is_plain=False, is_a_phone=False):
        screen = {"viewport": PHONE if is_a_phone else SCREEN, "has_touch": is_a_phone, "is_mobile": is_a_phone}
        self.context = browser.new_context(locale=locale, **screen)
        if not is_plain:
            self.context.add_init_script(_WHOLE_ANSWERS)
        self.outside, self.errors = [], []
        self.context.on("request", lambda request: self._note(request.url))

    def _note(self, url):
        if url.startswith(("http", "ws")) and urlsplit(url).hostname != "127.0.0.1":
            self.outside.append(url)

    def open(self, url):
        page = self.context.new_page()
        page.on("websocket", lambda socket: self._note(socket.url))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        app = App(page, url)
        app.window = self
        return app

    def mishaps(self):
        faults = [f"a fault on {page.url}" for page in self.context.pages if page.get_by_text("met a fault").count()]
        return [*self.outside, *self.errors, *faults]

    def close(self):
        self.context.close()


class KeptWindow(Window):
    """Serves one test after another, since loading Streamlit's and Plotly's scripts takes as long as a short test.

    Only the scripts are kept. Each test is a new visit to the server, with nothing typed and no plan.
    """

    def __init__(self, browser):
        super().__init__(browser)
        self.context.add_init_script(_FORGETTING)
        self._app = None

    def begin(self, url):
        if self._app is None:
            self._app = self.open(url)
        else:
            self._app.go("Plan")
        return self._app

    def end(self):
        """By way of a page without fields, so that the browser has none to report to the next visit."""
        app = self._app
        for page in self.context.pages:
            if page is not app.page:
                page.close()
        app.page.keyboard.press("Escape")
        app.page.set_viewport_size(SCREEN)
        app.go("Maps")
        app.page.evaluate("forget()")
        app.page.wait_for_function("!window.forgets", polling=20)
        app.settle()
