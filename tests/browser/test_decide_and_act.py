import json
import re
import signal

import pytest
from playwright.sync_api import expect

from ccvrp_core.folders import DATA_VARIABLE
from ccvrp_core.storage import store
from tests.browser.driver import free_port, server
from tests.export.test_for_drivers import gpx_files
from tests.support import csv_rows, pdf_pages


@pytest.fixture
def solved(app):
    app.choose("Or use a sample", "Chi-Chi")
    app.search_for(0.5)
    app.solve()
    return app


def test_a_run_survives_a_kill_and_is_renamed_moved_and_deleted(visit, tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    port = free_port()
    with server(tmp_path, port) as process:
        app = visit(process.url)
        app.search_for(1)
        app.solve()
        app.click("Fastest")
        expect(app.answer).to_contain_text("fastest")
        expect(app.button("Stop proving")).to_have_count(0, timeout=120_000)
        app.settle()
        table, address = app.table("Vehicles").inner_text(), app.page.url
        app.search_until_stopped()
        app.solve_button.click()
        expect(app.text("Best so far")).to_be_visible()
        app.wait_until(lambda: any("unfinished" in entry.summary for entry in store.entries()), "the first save")
        app.page.close()
    with server(tmp_path, port):
        app = visit(address)
        expect(app.table("Vehicles")).to_have_text(table, use_inner_text=True)
        expect(app.text("STALE")).to_have_count(0)
        app.operation("Saved runs")
        expect(app.text("unfinished")).to_be_visible()
        app.unfold("1 earlier")
        app.click("Rename")
        app.fill("New name", "Monday")
        app.page.keyboard.press("Escape")
        file = app.download("Run file")
        assert app.last_file_name == "Monday.run.json"
        app.click("Delete")
        expect(app.text("Delete “Monday” for good?")).to_be_visible()
        app.click("Yes, delete")
        expect(app.text("Monday")).to_have_count(0)

        app.upload("cut.json", file[:-99], "Add a run file")
        expect(app.text("damaged or incomplete")).to_be_visible()
        app.upload("Monday.run.json", file, "Add a run file")
        app.page.locator('[class*="st-key-saved-"]', has_text="Monday").get_by_role("button", name="Open").click()
        expect(app.table("Vehicles")).to_have_text(table, use_inner_text=True)


def test_ctrl_c_in_mid_run_keeps_the_best_so_far(visit, tmp_path):
    with server(tmp_path) as process:
        app = visit(process.url)
        app.search_until_stopped()
        app.solve_button.click()
        expect(app.text("Best so far")).to_be_visible()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
        assert "has stopped" in process.stdout.read()
        app.page.close()
    with server(tmp_path) as process:
        app = visit(process.url + "/saved")
        app.click("Open")
        expect(app.text("stopped early")).to_be_visible()


def test_what_if_overlays_fronts_and_any_two_plans_are_compared(solved):
    app = solved
    app.go("Compare")
    app.solve(app.button("Solve what-ifs"))
    expect(app.text(re.compile("The fewest found that serve everyone without overtime: [56] vehicles"))).to_be_visible()
    expect(app.table("What if")).to_contain_text("4 vehicles (now)")
    expect(app.table("What if")).to_contain_text("less wait per site")
    expect(app.page.locator(".scatterlayer .trace")).to_have_count(5)
    app.choose("Run A", "6 vehicles")
    app.choose("Run B", "3 vehicles")
    expect(app.table("Figures").locator("tbody tr").first).to_have_text(re.compile(r"Vehicles used\s*6\s*3\s*-3"))
    expect(app.table("Waits")).to_contain_text("unserved")

    app.choose("Change", "Normal shift")
    app.fill("Value 1", "6h 10h")
    expect(app.text("“6h 10h” is no length of time")).to_be_visible()
    app.fill("Value 1", "6h")
    expect(app.text("it will try: normal shift 6 h.")).to_be_visible()
    app.solve_from_another_page("Use this: 6 vehicles")
    expect(app.field("Vehicles (V)")).to_have_value("6")
    expect(app.text("STALE")).to_have_count(0)
    app.click("Undo")
    expect(app.field("Vehicles (V)")).to_have_value("4")


def test_a_click_on_a_route_or_a_row_selects_that_vehicle_in_both(solved):
    app, rows = solved, solved.table("Vehicles").locator("tbody tr")
    lines = app.routes_on_map()
    start, end = max(lines, key=lambda line: abs(line[0]["lat"] - line[1]["lat"]))
    app.click_map((start["lat"] + end["lat"]) / 2, (start["lng"] + end["lng"]) / 2, marking=False)
    expect(rows.locator("[aria-pressed=true]")).to_have_count(1)
    number = int(rows.locator("[aria-pressed=true] .badge").inner_text()[1:])
    expect(app.text(f"Stops of vehicle {number}")).to_be_visible()
    assert len(app.routes_on_map()) == int(rows.nth(number - 1).locator("td").nth(1).inner_text()) < len(lines)

    rows.nth(number % 4).locator("td").nth(2).click()
    expect(app.field("Routes on the map")).to_have_value(f"Vehicle {number % 4 + 1}")
    app.settle()
    rows.nth(number % 4).get_by_role("button").press("Enter")
    expect(rows.locator("[aria-pressed=true]")).to_have_count(0)


def test_a_stop_is_moved_from_the_map_at_the_cost_shown_then_undone_and_locked(solved):
    app, wait = solved, solved.figure("Total wait").inner_text()
    card = app.page.locator(".st-key-stop-card")

    def route(number):
        return [row for row in csv_rows(app.download("Stops (CSV)")) if row["vehicle"] == str(number)]

    last = route(1)[-1]
    app.click_map(float(last["lat"]), float(last["lon"]), marking=False)
    expect(card).to_contain_text(last["name"])
    app.choose("Move it to", "Vehicle 2")
    cost = re.search(r"That would mean (.*)\.", card.inner_text())[1]
    app.click("Move")
    expect(app.text("1 move by hand:")).to_contain_text(cost)
    assert last["site"] in [row["site"] for row in route(2)]
    expect(app.page.locator(".scatterlayer", has_text="By hand")).to_be_visible()
    expect(app.field("Plan (or click")).to_have_count(0)
    assert not [tick for tick in app.page.locator(".ytick").all_text_contents() if tick[0] in "-−"]

    moves = 1
    while not app.text("BREAKS A LIMIT").count():
        app.choose("Find a site", route(1)[0]["name"])
        app.choose("Move it to", "Vehicle 2")
        app.click("Move")
        moves += 1
    assert "BREAKS A LIMIT: Vehicle 2" in csv_rows(app.download("Stops (CSV)"))[0]["warning"]
    by_hand = route(1)
    for _ in range(moves):
        app.click("Undo")
    expect(app.figure("Total wait")).to_have_text(wait)
    assert route(1) != by_hand

    app.choose("Find a site", last["name"])
    app.choose("Move it to", "Vehicle 1")
    app.choose("Place", "First", exact=True)
    app.click("Move")
    app.tab("Lock routes")
    app.choose("Lock these", "Vehicle 1")
    app.page.keyboard.press("Escape")
    app.solve(app.button("Solve the rest"))
    expect(app.table("Vehicles")).to_contain_text("Vehicle 1, locked")
    assert route(1)[0]["site"] == last["site"]


def test_drivers_get_sheets_gpx_and_geojson(solved):
    assert sum("Received by" in page for page in pdf_pages(solved.download("Plan (PDF)"))) == 4
    assert sum(len(gpx.waypoints) - 1 for gpx in gpx_files(solved.paper("GPX")).values()) == 28
    kinds = [feature["properties"]["kind"] for feature in json.loads(solved.paper("GeoJSON"))["features"]]
    assert (kinds.count("stop"), kinds.count("route")) == (28, 4)
