import json
import re
import signal

import pytest
from playwright.sync_api import expect

from tests.browser.driver import free_port, server
from tests.export.test_for_drivers import gpx_files
from tests.support import csv_rows, pdf_pages


@pytest.fixture
def solved(app):
    app.choose("Or use a sample", "Chi-Chi")
    app.search_for(0.5)
    app.solve()
    return app


def test_a_run_survives_a_kill_and_is_renamed_moved_and_deleted(visit, tmp_path):
    port = free_port()
    with server(tmp_path, port) as process:
        app = visit(process.url)
        app.search_for(1)
        app.solve()
        app.choose("Plan (or click", "Fastest")
        table, address = app.table("Vehicles").inner_text(), app.page.url
        app.fill("Search time", 600)
        app.button("Solve").click()
        expect(app.text("Best so far")).to_be_visible()
        app.page.wait_for_timeout(2500)
        app.page.close()
    with server(tmp_path, port):
        app = visit(address)
        expect(app.table("Vehicles")).to_have_text(table, use_inner_text=True)
        expect(app.text("stale")).to_have_count(0)
        app.go("Saved runs")
        expect(app.text("unfinished")).to_be_visible()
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
        app.search_for(600)
        app.button("Solve").click()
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


def test_a_stop_is_moved_by_hand_undone_and_locked(solved):
    app, wait = solved, solved.figure("Total wait").inner_text()
    app.tab("Change by hand")
    app.choose("To vehicle", "Vehicle 2")
    moves = 0
    while moves < 12 and not app.text("BREAKS A LIMIT").count():
        app.click("Move")
        moves += 1
        expect(app.text(re.compile(f"{moves} changes? to plan"))).to_be_visible()
    expect(app.text("BREAKS A LIMIT: Vehicle 2")).to_be_visible()
    expect(app.page.locator(".scatterlayer", has_text="By hand, breaks a limit")).to_be_visible()
    assert "BREAKS A LIMIT" in csv_rows(app.download("Stops (CSV)"))[0]["warning"]
    for _ in range(moves):
        app.click("Undo")
    expect(app.figure("Total wait")).to_have_text(wait)

    def first_route():
        return [row["site"] for row in csv_rows(app.download("Stops (CSV)")) if row["vehicle"] == "1"]

    app.choose("To vehicle", "Vehicle 1")
    app.click("Move")
    by_hand = first_route()
    app.choose("Lock these", "Vehicle 1")
    app.page.keyboard.press("Escape")
    app.solve(app.button("Solve the rest"))
    app.tab("Vehicles")
    expect(app.table("Vehicles")).to_contain_text("Vehicle 1, locked")
    assert first_route() == by_hand


def test_a_replan_takes_out_a_vehicle_and_adds_a_site(solved):
    app = solved
    before = csv_rows(app.download("Stops (CSV)"))
    due = {(row["site"], row["arrival_min"]) for row in before if float(row["arrival_min"]) <= 100}
    app.tab("Replan")
    app.fill("Now: minutes", 100)
    expect(app.text(f"{len(due)} of 28 stops delivered")).to_be_visible()
    app.tick_first_cell()
    expect(app.text(f"{len(due) - 1} of 28 stops delivered")).to_be_visible()
    due.remove((before[0]["site"], before[0]["arrival_min"]))
    app.choose("Out of service", "Vehicle 2")
    app.page.keyboard.press("Escape")
    app.tab("Vehicles")
    app.tab("Replan")
    app.unfold("Add sites")
    for label, value in (
        ("New site's name", "Field hospital"),
        ("Its latitude", 24.2),
        ("Its longitude", 120.7),
        ("Its demand", 3),
    ):
        app.field(label).fill(str(value))
        app.field(label).blur()
    app.click("Add this site")
    app.solve(app.button("Solve the remainder"))
    expect(app.text("Replanned at 100 min")).to_be_visible()
    after = csv_rows(app.download("Stops (CSV)"))
    assert {(row["site"], row["arrival_min"]) for row in after if row["status"] == "delivered"} == due
    assert not [row for row in after if row["vehicle"] == "2" and row["status"] == "planned"]
    assert "Field hospital" in {row["name"] for row in after}


def test_drivers_get_sheets_gpx_and_geojson(solved):
    assert sum("Received by" in page for page in pdf_pages(solved.download("Plan (PDF)"))) == 4
    assert sum(len(gpx.waypoints) - 1 for gpx in gpx_files(solved.download("GPX")).values()) == 28
    kinds = [feature["properties"]["kind"] for feature in json.loads(solved.download("GeoJSON"))["features"]]
    assert (kinds.count("stop"), kinds.count("route")) == (28, 4)
