"""What the commander knows of the roads, marked before the first solve."""

import re

from playwright.sync_api import expect

from tests.support import pdf_pages
from tests.travel.networks import NODES, lon_lat, osm, site_csv

WAYS = [([1, 2, 7, 3], {"name": "Bridge Road", "maxheight": "3"}), ([1, 4, 5, 6, 3], {"ref": "N7"}), ([2, 11], {})]
TOWN = osm(NODES, WAYS, node_tags={7: {"barrier": "bollard"}, 11: {"place": "village", "name": "Anse Rouge"}})


def test_a_barrier_is_opened_a_line_slowed_an_area_limited_and_the_size_obeyed(app):
    def click(*points):
        for point in points:
            app.click_map(*lon_lat(*point)[::-1], position=0)

    def solved():
        app.solve()
        return app.figure("Total wait").inner_text(), max(p["lat"] for line in app.routes_on_map() for p in line) > 0

    app.upload("sites.csv", site_csv(D=(0, 0), A=(3, 0), B=(1, -2.3)).replace(b"-0.023,1", b"-0.023,0"))
    app.go("Maps")
    app.upload("town.osm", TOWN, "Add a road extract")
    app.click("Plan on these roads")
    app.go("Plan")
    app.fleet(1, 1)
    app.tick("Close roads by clicking")
    app.wait_for_job()
    expect(app.map(0).locator(".barrier")).to_have_count(1)
    expect(app.map(0).locator(".name", has_text="Anse Rouge")).to_be_visible()
    app.choose("What to do", "Open a barrier")
    click((2, 0))
    expect(app.text("Opened point: Barrier at")).to_be_visible()
    app.choose("What to do", "Slow down")
    app.choose("Mark", "A line", exact=True)
    click((0.5, -0.3), (0.5, 0.3))
    app.click("Finish the line")
    expect(app.text("At most 10 km/h, line")).to_be_visible()
    assert solved() == ("10.1 min", False)
    expect(app.text(re.compile(r"On the way of V\d+: a height limit of 3 m \(Bridge Road"))).to_be_visible()
    sheet = " ".join(pdf_pages(app.download("Plan (PDF)"))[-1].split())
    assert "3.3 km by Bridge Road" in sheet and "Mind a height limit" in sheet

    app.tab("Travel times")
    app.fill("Height, m", 3.2)
    assert solved()[1]
    app.tab("Travel times")
    app.fill("Height, m", 2)
    app.tab("Sites")
    app.tick("Close roads by clicking")
    app.choose("What to do", "Light vehicles only")
    app.choose("Mark", "An area", exact=True)
    click((2.4, -0.4), (2.8, -0.4), (2.6, 0.3))
    app.click("Finish the area")
    assert solved()[1]
    expect(app.text("closed to vehicles whose weight is not given")).to_be_visible()
    app.tab("Travel times")
    app.fill("Laden weight, t", 3)
    assert not solved()[1]

    app.tab("Travel times")
    app.click("Speeds")
    editor = app.page.get_by_test_id("stPopoverBody").locator(".dvn-scroller")
    assert editor.evaluate("own => own.scrollWidth <= own.clientWidth && own.clientWidth >= 280")


def test_an_inland_map_without_roads_names_its_towns_or_the_nearest(app):
    expect(app.map().locator(".name", has_text="Adana")).to_be_visible()
    app.upload("sites.csv", b"id,lat,lon,demand\nD,17.2,8.3,0\nA,17.22,8.33,1")
    expect(app.map().locator(".name", has_text=re.compile(r"Alaghsas: \d+ km south-west"))).to_be_visible()


def test_a_click_closes_and_draws_both_carriageways_and_a_route_nearby_is_named(app, running):
    nodes = {
        1: (0, 0),
        2: (1, 0),
        3: (2, 0),
        4: (3, 0),
        5: (1.2, 0.032),
        6: (1.8, 0.032),
        7: (1.2, -0.08),
        8: (1.8, -0.08),
    }
    tube = {"highway": "primary", "oneway": "yes", "tunnel": "yes"}
    ways = [([1, 2], {}), ([2, 3], tube), ([3, 6, 5, 2], tube), ([2, 7, 8, 3], {}), ([3, 4], {})]
    (running.folder / "maps").mkdir()
    (running.folder / "maps" / "tunnel.osm").write_bytes(osm(nodes, ways))
    app.upload("sites.csv", site_csv(D=(0, 0), A=(3, 0)))
    app.fleet(1, 1)
    app.tab("Travel times")
    app.choose("Travel times from", "tunnel.osm")
    app.solve()
    app.tick("Close roads by clicking")
    app.click_map(*lon_lat(1.5, 0)[::-1])
    dashed = "() => Object.values(map._layers).filter(line => line.options.dashArray === '6 4').length"
    app.wait_until(lambda: app.map().locator("body").evaluate(dashed) == 2, "both tubes to be drawn")
    expect(app.text("The route of V1 leads through the closure")).to_be_visible()
    app.solve()
    expect(app.text("The route of V1 passes within 90 m of the closure")).to_be_visible()


WORDS_OVER_DOTS = """(_, steps) => {
    map.setZoom(map.getZoom() + steps, {animate: false});
    const dots = Object.values(map._layers).filter(own => own instanceof L.CircleMarker);
    const isUnder = (box, dot) => {
        const {x, y} = map.latLngToContainerPoint(dot.getLatLng()), radius = Math.min(dot.getRadius(), 5);
        return box.left < x + radius && x - radius < box.right && box.top < y + radius && y - radius < box.bottom;
    };
    const words = [...document.querySelectorAll(".name, .note, .badge")];
    return words.filter(own => dots.some(dot => isUnder(own.getBoundingClientRect(), dot))).map(own => own.textContent);
}"""


def test_no_words_lie_over_a_dot_at_any_zoom(app):
    for is_solved in (False, True):
        if is_solved:
            app.solve()
        expect(app.map().locator(".name").first).to_be_visible()
        for steps in (0, -1.5, 2, 0.75, 1):
            assert app.map().locator("body").evaluate(WORDS_OVER_DOTS, steps) == []


def test_stop_while_the_roads_are_read_says_so(app, running):
    (running.folder / "maps").mkdir()
    filler = "".join(f'<node id="{k}" lat="0.5" lon="10.5"/>' for k in range(10**6, 3 * 10**6)).encode()
    (running.folder / "maps" / "large.osm").write_bytes(TOWN.replace(b"<way", filler + b"<way", 1))
    app.upload("sites.csv", site_csv(D=(0, 0), A=(3, 0)))
    app.fleet(1, 1)
    app.tab("Travel times")
    app.choose("Travel times from", "large.osm")
    app.solve_button.click()
    app.button("Stop").click()
    expect(app.page.locator(".st-key-sidebar")).to_contain_text("Stopped before there was a result")
