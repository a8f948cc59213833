"""A browser that lags behind the server must neither lose nor undo what the page has set, and must get its files."""

from pathlib import Path

from playwright.sync_api import expect

from tests.support import SAMPLES

TOWNS = (SAMPLES / "chi_chi_1999.csv").read_bytes()
DEAFNESS = """
const {set} = Object.getOwnPropertyDescriptor(WebSocket.prototype, "onmessage");
const listen = WebSocket.prototype.addEventListener;
const late = hear => event => window.unheard ? window.unheard.push(() => hear(event)) : hear(event);
Object.defineProperty(WebSocket.prototype, "onmessage", {set(hear) { set.call(this, late(hear)); }});
WebSocket.prototype.addEventListener = function (kind, hear, ...more) {
    listen.call(this, kind, kind === "message" ? late(hear) : hear, ...more);
};
"""


def make_deafenable(app):
    app.page.add_init_script(DEAFNESS)
    app.page.reload()
    app.solve_button.wait_for()
    app.settle()


def deafen(app):
    app.page.evaluate("window.unheard = []")


def enter_unheard(app, label, value):
    """The server answers, but the browser goes on showing the page as it was."""
    asked = app.traffic.asked
    app.field(label).fill(value)
    app.field(label).press("Enter")
    app.wait_until(lambda: app.traffic.answered > asked, "the answer")
    assert app.page.evaluate("window.unheard.length") > 0


def catch_up(app):
    app.page.evaluate("() => { const all = window.unheard; window.unheard = null; all.forEach(hear => hear()); }")
    app.settle()


def has_the_defaults_for_the_globe(app):
    expect(app.page.locator(".st-key-sidebar")).to_contain_text("they leave at 08:00")
    expect(app.field("TNormal")).to_have_value("8 h")
    expect(app.field("TOPMax")).to_have_value("12 h")


def test_a_field_that_loads_late_still_gets_its_value(fresh_app):
    app, held = fresh_app, []
    app.page.route("**/TimeInput.*", lambda route: held.append(route))
    app.send_file("towns.csv", TOWNS)
    app.wait_until(lambda: held and app.traffic.is_answered, "the field to be asked for")
    asked = app.traffic.asked
    app.field("Vehicles (V)").fill("4")
    app.field("Vehicles (V)").press("Enter")
    app.wait_until(lambda: app.traffic.answered > asked, "the page to be drawn anew")
    app.page.wait_for_timeout(300)
    held[0].continue_()
    app.settle()
    app.fill("Capacity (U)", 45)
    has_the_defaults_for_the_globe(app)


def test_a_click_made_before_the_answer_is_heard_does_not_put_old_values_back(fresh_app):
    app = fresh_app

    def deafen_during(route):
        deafen(app)
        route.continue_()

    make_deafenable(app)
    app.page.route("**/upload_file/**", deafen_during, times=1)
    app.send_file("towns.csv", TOWNS)
    app.wait_until(lambda: app.traffic.is_answered, "the answer")
    enter_unheard(app, "Capacity (U)", "45")
    catch_up(app)
    app.fleet(4, 46)
    has_the_defaults_for_the_globe(app)


def test_a_button_pressed_before_the_redrawn_page_is_heard_still_gives_its_file(fresh_app):
    app = fresh_app
    make_deafenable(app)
    template = app.button("Template for a site list")
    template.wait_for()
    deafen(app)
    enter_unheard(app, "Capacity (U)", "45")
    enter_unheard(app, "Vehicles (V)", "4")
    with app.page.expect_download() as started:
        template.click()
        catch_up(app)
    assert Path(started.value.path()).read_bytes() == (SAMPLES / "template.csv").read_bytes()
