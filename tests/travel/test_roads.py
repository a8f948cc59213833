import json
import math
import threading
from pathlib import Path

import numpy as np
import pyrosm
import pytest

from ccvrp_core import InputError, Settings, Site, SiteList, make_problem, plan_pdf, read_sites
from ccvrp_core.cli import main
from ccvrp_core.folders import data_folder
from ccvrp_core.intake.travel.closures import read_closures
from ccvrp_core.model.errors import StoppedError
from ccvrp_core.model.geometry import distances_km
from ccvrp_core.model.travel import Closure
from ccvrp_core.travel.roads import extract
from ccvrp_core.travel.roads.router import Router
from ccvrp_core.travel.roads.speeds import RoadSpeeds
from tests.support import pdf_pages, quick
from tests.travel.networks import BLOCK_KM, NODES, lon_lat, osm, site_csv, town

A_BLOCK_A_MINUTE = RoadSpeeds({"residential": 60 * BLOCK_KM, "off road": 6 * BLOCK_KM}, junctions=0)


@pytest.fixture
def router(tmp_path):
    def make(data=None, **places):
        (tmp_path / "town.osm").write_bytes(data or town())
        return Router(tmp_path / "town.osm", read_sites(site_csv(**places)).site_list())

    return make


def closure(kind, *points):
    return Closure("test", kind, (tuple(lon_lat(*point) for point in points),))


def assert_minutes(travel, expected):
    np.testing.assert_allclose(travel.minutes, expected, atol=2e-3)


def test_a_one_way_street_makes_the_way_back_longer_and_the_shape_follows_it(router):
    travel = router(town(oneway="yes"), D=(0, 0), A=(3, 0)).travel(A_BLOCK_A_MINUTE)
    assert_minutes(travel, [[0, 3], [7, 0]])
    back = travel.shapes([("A", "D")])["A", "D"]
    assert list(dict.fromkeys(back)) == [pytest.approx(lon_lat(*NODES[node])) for node in (3, 6, 5, 4, 1)]


def test_a_site_joins_the_road_between_its_nodes_and_its_way_there_takes_time(router):
    travel = router(D=(0, 0), A=(0.75, 2.5)).travel(A_BLOCK_A_MINUTE)
    assert_minutes(travel, [[0, 2.75 + 5], [2.75 + 5, 0]])
    assert travel.warnings[0].startswith("A is 0.6 km from the nearest road")


@pytest.mark.parametrize(
    "closed",
    [
        closure("point", (1.5, 0.03)),
        closure("line", (1.5, -0.5), (1.5, 0.5)),
        closure("line", (1.2, 0), (1.8, 0)),
        closure("area", (1.2, -0.3), (1.8, -0.3), (1.8, 0.3), (1.2, 0.3)),
    ],
    ids=["point", "line across", "line along", "area"],
)
def test_a_closed_bridge_is_driven_round_but_its_near_end_can_still_be_reached(router, closed):
    roads = router(D=(0, 0), near=(1.1, 0), far=(1.9, 0))
    np.testing.assert_allclose(roads.travel(A_BLOCK_A_MINUTE).minutes[0], [0, 1.1, 1.9], atol=2e-3)
    np.testing.assert_allclose(roads.travel(A_BLOCK_A_MINUTE, [closed]).minutes[0], [0, 1.1, 8.1], atol=2e-3)


def test_an_area_closes_what_lies_wholly_inside_it_but_not_in_its_hole(router):
    outline, hole = ([lon_lat(x * s + 1.5, y * s) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))] for s in (20, 10))
    roads = router(D=(0, 0), A=(3, 0))
    assert roads.travel(A_BLOCK_A_MINUTE, [Closure("flood", "area", (outline,))]).minutes[0, 1] == math.inf
    travel = roads.travel(A_BLOCK_A_MINUTE, [Closure("flood", "area", (outline, hole))])
    assert_minutes(travel, [[0, 3], [3, 0]])
    assert "closes nothing" in travel.warnings[0]


def test_sites_that_are_cut_off_are_unserved_with_the_reason_and_never_snapped_across(router):
    roads = router(D=(0, 0), A=(3, 0), beyond=(1, -0.12), island=(5, 2), nowhere=(0, 9))
    travel = roads.travel(A_BLOCK_A_MINUTE, [closure("point", (1, -0.06))])
    (plan,) = quick(make_problem(roads.site_list, Settings(vehicles=2, capacity=9), travel=travel)).plans
    assert {case.site: case.reason for case in plan.unserved} == {
        "beyond": "Cut off by a closure. It is 1.1 km from the depot in a straight line.",
        "island": "Cut off: no road in the extract leads to it from the depot. "
        "It is 6.0 km from the depot in a straight line.",
        "nowhere": "No road: the nearest in the extract is 7.8 km away.",
    }


@pytest.mark.parametrize(
    "beside",
    [[([3, 4], {})], [([2, 3], {"oneway": "yes"}), ([3, 5], {})], [([2, 3, 5], {"tunnel": "yes"})]],
    ids=["a fragment", "a trap behind a one-way street", "a tunnel"],
)
def test_a_site_by_a_road_that_is_no_use_to_it_joins_the_connected_road_nearby(router, beside):
    data = osm({1: (0, 0), 2: (3, 0), 3: (2, 0.1), 4: (2.1, 0.1), 5: (0.5, 0.1)}, [([1, 2], {}), *beside])
    assert_minutes(router(data, D=(0, 0), A=(2, 0.1)).travel(A_BLOCK_A_MINUTE), [[0, 3], [3, 0]])


def test_of_parallel_roads_the_quicker_counts_and_a_missing_node_is_not_bridged(router):
    ways = [([1, 2], {}), ([1, 2], {"surface": "mud"}), ([2, 99, 3], {}), ([3, 4], {})]
    roads = router(osm({1: (0, 0), 2: (2, 0), 3: (3, 0), 4: (5, 0)}, ways), D=(0, 0), A=(2, 0), B=(4, 0))
    np.testing.assert_allclose(roads.travel(A_BLOCK_A_MINUTE).minutes[0], [0, 2, math.inf], atol=2e-3)


def test_surface_limit_and_slowness_set_the_speed(router):
    ways = [([1, 2], {"highway": "primary", "surface": "dirt"}), ([2, 3], {"highway": "primary", "maxspeed": "30"})]
    roads = router(osm({1: (0, 0), 2: (1, 0), 3: (2, 0)}, ways), D=(0, 0), A=(2, 0))
    expected = 1.5 * 60 * BLOCK_KM * (1 / 10 + 1 / 30)
    assert roads.travel(RoadSpeeds({"earth": 10}, slowness=1.5, junctions=0)).minutes[0, 1] == pytest.approx(
        expected, rel=1e-4
    )


def test_roads_cross_the_date_line(tmp_path):
    (tmp_path / "fiji.osm").write_bytes(osm({1: (179.99, 0), 2: (-179.99, 0)}, [([1, 2], {})], place=lambda *at: at))
    site_list = SiteList((Site("D", 179.99, 0),), (Site("A", -179.99, 0, 1),), True)
    assert_minutes(Router(tmp_path / "fiji.osm", site_list).travel(A_BLOCK_A_MINUTE), [[0, 2], [2, 0]])


def test_the_network_is_cached_and_a_damaged_cache_is_rebuilt(router, tmp_path, monkeypatch):
    first = router(D=(0, 0), A=(3, 0))
    (cached,) = (data_folder() / "cache").iterdir()
    cached.write_bytes(cached.read_bytes()[:100])
    Router(tmp_path / "town.osm", first.site_list)
    monkeypatch.delattr(extract, "_build")
    assert_minutes(Router(tmp_path / "town.osm", first.site_list).travel(A_BLOCK_A_MINUTE), [[0, 3], [3, 0]])


def test_building_can_be_stopped_and_leaves_nothing_behind(tmp_path):
    (tmp_path / "town.osm").write_bytes(town())
    (stop := threading.Event()).set()
    with pytest.raises(StoppedError):
        Router(tmp_path / "town.osm", read_sites(site_csv(D=(0, 0), A=(3, 0))).site_list(), stop=stop)
    assert not list((data_folder() / "cache").iterdir())


HELSINKI = Path(pyrosm.get_data("helsinki_pbf"))


@pytest.mark.parametrize(
    ("data", "places", "words"),
    [
        (town()[:-30], {}, "breaks off"),
        (HELSINKI.read_bytes()[:400_000], {}, "breaks off"),
        (HELSINKI.read_bytes()[:9000] + bytes(500) + HELSINKI.read_bytes()[9500:], {}, "is damaged"),
        (town().replace(b"</way>", b"</wax>"), {}, "is damaged"),
        (b"id,lat,lon", {}, "not an OpenStreetMap extract"),
        (HELSINKI.read_bytes(), {}, "no roads near these sites"),
        (town(), {"D": (0, 12), "A": (1, 0)}, "does not cover the depot: its nearest road is 11 km away"),
    ],
    ids=["cut XML", "cut PBF", "damaged PBF", "damaged XML", "wrong file", "elsewhere", "depot outside"],
)
def test_a_bad_extract_gets_a_clear_error(router, data, places, words):
    with pytest.raises(InputError, match=words):
        router(data, **(places or {"D": (0, 0), "A": (3, 0)}))


@pytest.mark.parametrize(
    "geometry",
    [{"type": "Point"}, {"type": "Point", "coordinates": [780000, 2050000]}, {"type": "Polygon", "coordinates": [[]]}],
)
def test_a_bad_closure_is_named(geometry):
    good = {"geometry": {"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]}, "properties": {"Name": "Ford"}}
    assert [c.name for c in read_closures(json.dumps(good).encode())] == ["Ford", "Ford"]
    with pytest.raises(InputError, match="feature 2"):
        read_closures(json.dumps({"features": [good, {"geometry": geometry}]}).encode())


def test_helsinki():
    points = np.random.default_rng(1).uniform((24.938, 60.1655), (24.951, 60.173), (25, 2)).tolist()
    places = tuple(Site(str(k), x, y, float(k > 0)) for k, (x, y) in enumerate(points))
    router = Router(HELSINKI, SiteList(places[:1], places[1:], True))
    travel = router.travel(RoadSpeeds())
    minutes = travel.minutes
    assert np.isfinite(minutes).all() and (np.abs(minutes - minutes.T) > 0.01).mean() > 0.5
    assert (minutes >= distances_km(points, True) * 60 / 80).all()

    line = travel.shapes([("0", "7")])["0", "7"]
    km = np.diagonal(distances_km(line, True), 1)
    assert len(line) > 10 and km.max() < 0.3 and 5 < 60 * km.sum() / minutes[0, 7] < 55
    closed = router.travel(RoadSpeeds(), [Closure("street", "point", ((line[len(line) // 2],),))])
    assert closed.minutes[0, 7] > minutes[0, 7] and (closed.minutes >= minutes - 1e-9).all()

    problem = make_problem(router.site_list, Settings(vehicles=3, capacity=10), travel=closed)
    assert "OpenStreetMap contributors" in pdf_pages(plan_pdf(problem, quick(problem).plans[0]))[0]


def test_the_command_line_avoids_closures_and_says_what_they_cost(tmp_path, capsys):
    files = {"town.osm": town(), "sites.csv": site_csv(D=(0, 0), A=(3, 0))}
    files["closed.json"] = json.dumps({"type": "Point", "coordinates": lon_lat(1.5, 0)}).encode()
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    flags = [
        "--roads",
        tmp_path / "town.osm",
        "--closures",
        tmp_path / "closed.json",
        "--road-speed",
        f"residential={60 * BLOCK_KM}",
    ]
    arguments = [
        "solve",
        tmp_path / "sites.csv",
        *flags,
        "--vehicles",
        1,
        "--capacity",
        1,
        "--iterations",
        10,
        "--json",
    ]
    assert main(list(map(str, arguments))) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["plans"][0]["total_wait_min"] == pytest.approx(7, abs=0.01)
    assert "The closures cost 4 min more wait per site served" in err
