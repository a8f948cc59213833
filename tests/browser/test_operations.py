import math
import re

from playwright.sync_api import expect

from tests.support import csv_rows, pdf_pages
from tests.travel.networks import lon_lat, site_csv, town
from tests.travel.test_own_files import mbtiles


def test_the_operation_sample_shows_trips_shortage_timeline_and_an_editable_fleet(app):
    app.choose("Or use a sample", "mixed fleet")
    app.search_for(1)
    app.solve()
    expect(app.text("PARTIAL PLAN")).to_be_visible()
    expect(app.map().locator(".unserved").first).to_be_visible()
    app.tab("Not served")
    expect(app.table("Not served")).to_contain_text("Elbistan")
    app.tab("Vehicles")
    expect(app.table("Vehicles")).to_contain_text("Trips")
    column = app.table("Vehicles").locator("thead th").all_inner_texts().index("Trips")
    rows = app.table("Vehicles").locator("tr[data-row]").all()
    trips = [int(row.locator("td").nth(column).inner_text() or 0) for row in rows]
    app.choose("Routes on the map", f"Vehicle {trips.index(max(trips)) + 1}")  # Which reloads differs by search.
    expect(app.table("Stops")).to_contain_text(re.compile(r"Trip 2: reload.*\d\d:\d\d"))
    expect(app.map().locator(".badge", has_text="Trip").first).to_be_visible()
    app.tab("Timeline")
    for name in ("Loading", "Normal shift (TNormal)", "Maximum shift (TOPMax)"):
        expect(app.page.locator(".legendtext", has_text=re.compile(f"^{re.escape(name)}"))).to_be_visible()
    expect(app.text("Share of the demand delivered")).to_be_visible()

    app.tab("Mixed fleet")
    app.edit_cell(row=0, column=1, value=5)
    expect(app.text("fleet table's 10 vehicles")).to_be_visible()
    app.upload("fleet.csv", b"count,capacity,depot\n2,lots,KCM\n", "upload a fleet table")
    expect(app.text("“lots” is not a number")).to_be_visible()
    app.upload("fleet.csv", b"name,count,capacity,depot\nPickup,2,5000,KCM\n", "upload a fleet table")
    expect(app.text("fleet table's 2 vehicles can carry 10,000 kg")).to_be_visible()


def test_closing_a_road_by_a_click_changes_the_route_and_reopening_restores_it(app, running):
    app.upload("sites.csv", site_csv(D=(0, 0), A=(3, 0), B=(1, -2)))
    app.go("Maps")
    app.upload("cut.osm", town()[:300], "Add a road extract")
    expect(app.text("cut.osm breaks off")).to_be_visible()
    app.upload("town.osm", town(), "Add a road extract")
    app.click("Plan on these roads")
    assert str(running.folder) not in app.page.content()
    app.go("Plan")
    app.fleet(2, 1)
    app.solve()
    expect(app.map().locator(".credit")).to_contain_text("OpenStreetMap contributors")
    wait = app.figure("Total wait").inner_text()

    def northmost():
        return max(point["lat"] for line in app.routes_on_map() for point in line)

    assert northmost() == 0
    app.tick("Close roads by clicking")
    app.click_map(*lon_lat(1.5, 0.01)[::-1])
    expect(app.text("Closed point: Road at 0.00000, 10.01")).to_be_visible()
    expect(app.map().locator(".closure")).to_be_visible()
    expect(app.text("STALE: roads have been closed")).to_be_visible()
    assert all("STALE" in page for page in pdf_pages(app.download("Plan (PDF)")))
    app.solve()
    expect(app.text(re.compile("The closures cost .* more wait"))).to_be_visible()
    assert math.isclose(northmost(), 0.02)

    app.tab("Travel times")
    slide = f'{{"type": "Point", "coordinates": {list(lon_lat(1, -1))}}}'
    app.upload("slide.geojson", slide.encode(), "Closed points")
    app.solve()
    app.tab("Not served")
    expect(app.table("Not served")).to_contain_text("Cut off by a closure")
    assert "OpenStreetMap" in pdf_pages(app.download("Plan (PDF)"))[0]
    app.click("Reopen all")
    app.solve()
    expect(app.figure("Total wait")).to_have_text(wait)


def test_own_minutes_are_used_and_a_wrong_table_changes_nothing(app):
    app.upload("sites.csv", site_csv(D=(0, 0), A=(3, 0)))
    app.fleet(1, 1)
    app.tab("Travel times")
    app.choose("Travel times from", "My own table")
    app.upload("minutes.csv", b",D,A\nD,0,42\nA,9,0\n", "Table of minutes")
    app.upload("other.csv", b",D,Z\nD,0,7\nZ,7,0\n", "Table of minutes")
    expect(app.text("not in the site list: “Z”")).to_be_visible()
    app.solve()
    assert csv_rows(app.download("Stops (CSV)"))[0]["arrival_min"] == "42"


def test_own_tiles_show_offline_and_online_tiles_only_behind_their_switch(app, tmp_path):
    tiles = mbtiles(tmp_path / "area.mbtiles", [(5, x, 31 - y) for x in (18, 19) for y in (11, 12)])
    expect(app.map().locator(".credit")).to_have_text("Coasts: Natural Earth. Towns: GeoNames")
    expect(app.map().locator(".scale")).to_contain_text("km")
    app.go("Maps")
    app.upload("area.mbtiles", tiles.read_bytes(), "Add a road extract")
    app.go("Plan")
    expect(app.map().locator(".leaflet-tile-loaded").first).to_be_visible()
    expect(app.map().locator(".credit")).to_contain_text("© Survey")
    assert app.window.outside == []

    app.tick("Online map")  # The test's browser drops these requests before they leave it.
    expect(app.map().locator(".credit")).to_contain_text("Online map: © OpenStreetMap contributors")
    app.page.wait_for_timeout(500)
    app.tick("Online map")
    expect(app.map().locator(".credit")).not_to_contain_text("Online map")
    asked = app.window.outside
    assert asked and all(url.startswith("https://tile.openstreetmap.org/") for url in asked)
    asked.clear()
