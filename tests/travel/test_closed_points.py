"""A closed point closes its own road both ways and no other, is drawn, and is named where a route comes near it."""

import io
import json
import re
import zipfile
from xml.etree import ElementTree

import pytest
import shapely

from ccvrp_core import Closure, Effect, Settings, Visit, evaluate, make_problem, read_roads, read_sites
from ccvrp_core.cli import main
from ccvrp_core.export.svg_map import scene_maps
from ccvrp_core.present import directions, near_closures
from ccvrp_core.present.colours import ALERT
from ccvrp_core.present.scene import plan_scene
from ccvrp_core.runs.lifecycle import heading_of
from ccvrp_core.runs.papers import Paper, Papers
from ccvrp_core.storage.document import read_document, read_run
from tests.storage.test_stored_messages import signed
from tests.support import pdf_pages
from tests.travel.networks import BLOCK_KM, lon_lat, osm, site_csv

METRE = 0.001 / BLOCK_KM
ON_THE_FIRST = Closure("Slide", "point", ((lon_lat(1.5, 0),),))
EAST = {"highway": "primary", "oneway": "yes"}
WEST = EAST | {"oneway": "-1"}
BRIDGE, TUNNEL, N1, N2 = {"bridge": "yes"}, {"tunnel": "yes"}, {"ref": "N1"}, {"ref": "N2"}
STREET, MOTORWAY = {"highway": "residential"}, {"highway": "motorway"}
SETTINGS = Settings(vehicles=1, capacity=1)


def side_by_side(first, second, metres):
    """Two roads, both drawn eastwards, between D at (0, 0) and A at (3, 0). A long way round goes by y = 9."""
    nodes = {1: (0, 0), 2: (1, 0), 3: (2, 0), 4: (3, 0), 5: (1.2, metres * METRE), 6: (1.8, metres * METRE)}
    ways = [([1, 2], {}), ([2, 3], first), ([2, 5, 6, 3], second), ([3, 4], {}), ([1, 7, 8, 4], {})]
    return osm(nodes | {7: (0, 9), 8: (3, 9)}, ways)


@pytest.fixture
def planned(tmp_path):
    """Gives the problem and the plan of one drive from D to A and back."""

    def plan(extract, *closures, settings=SETTINGS):
        (tmp_path / "roads.osm").write_bytes(extract)
        sites = read_sites(site_csv(D=(0, 0), A=(3, 0))).site_list()
        travel = read_roads(tmp_path / "roads.osm", sites, settings, closures=closures)
        return (problem := make_problem(sites, settings, travel=travel)), evaluate(problem, [[Visit("A", 1)]])

    return plan


def blocks_home(problem):
    return round(problem.travel.km[1, 0] / BLOCK_KM)


@pytest.mark.parametrize(
    ("first", "second", "metres", "is_one_road"),
    [
        (EAST | TUNNEL | N1, WEST | TUNNEL, 36, True),
        (EAST | BRIDGE | N1, WEST | BRIDGE | N2, 50, True),
        (EAST | MOTORWAY | N1, WEST | MOTORWAY | N1, 180, True),
        (EAST | N1, WEST | N1 | {"highway": "secondary"}, 50, True),
        (EAST | STREET, WEST | STREET, 18, True),
        (BRIDGE | N1, BRIDGE | N1, 40, True),
        (BRIDGE, BRIDGE, 12, True),
        (EAST | MOTORWAY | N1, WEST | MOTORWAY, 180, False),
        (EAST | N1, WEST | N1, 80, False),
        (EAST | N1, WEST | N2, 36, False),
        (EAST | STREET, WEST | STREET, 36, False),
        (EAST | N1, WEST | STREET | N1, 10, False),
        (EAST | N1, WEST | N1 | {"highway": "primary_link"}, 36, False),
        (EAST | N1, WEST | TUNNEL | N2, 10, False),
        (EAST | N1, N1 | {"highway": "primary"}, 36, False),
        (BRIDGE, BRIDGE, 50, False),
        ({}, {}, 10, False),
    ],
)
def test_the_road_beside_a_closed_point_closes_only_if_it_is_the_same_road(planned, first, second, metres, is_one_road):
    problem, _ = planned(side_by_side(first, second, metres), ON_THE_FIRST)
    assert blocks_home(problem) == (21 if is_one_road else 3)


def test_an_oncoming_road_beyond_the_other_carriageway_stays_open(planned):
    beside = {5: (1.2, 20 * METRE), 6: (1.8, 20 * METRE), 7: (1.2, 50 * METRE), 8: (1.8, 50 * METRE)}
    ways = [([1, 2], {}), ([2, 3], EAST | N1), ([2, 7, 8, 3], WEST), ([2, 5, 6, 3], WEST | N1), ([3, 4], {})]
    problem, _ = planned(osm({1: (0, 0), 2: (1, 0), 3: (2, 0), 4: (3, 0)} | beside, ways), ON_THE_FIRST)
    assert max(lat for _, lat in problem.travel.shapes([("A", "D")])["A", "D"]) == pytest.approx(0.00045, abs=1e-6)


@pytest.mark.parametrize(
    ("crossing", "metres_north", "is_passed"),
    [(BRIDGE, 0, True), (BRIDGE, 5, True), (TUNNEL, 5, True), (TUNNEL, 0, False), (None, 10, False), (None, 20, True)],
)
def test_a_point_on_a_crossing_road_closes_this_one_only_at_a_junction(planned, crossing, metres_north, is_passed):
    nodes = {1: (0, 0), 2: (1.5, 0), 3: (3, 0), 4: (1.5, -1), 5: (1.5, 1), 7: (0, 9), 8: (3, 9)}
    ways = [([1, 2, 3], {}), ([4, 5], crossing) if crossing else ([4, 2, 5], {}), ([1, 7, 8, 3], {})]
    problem, _ = planned(osm(nodes, ways), Closure("Slide", "point", ((lon_lat(1.5, metres_north * METRE),),)))
    assert blocks_home(problem) == (3 if is_passed else 21)


@pytest.mark.parametrize(("metres", "said"), [(36, 40), (97, 100), (103, None)])
def test_a_route_within_100_m_is_named(planned, metres, said):
    problem, plan = planned(side_by_side({}, {}, metres), ON_THE_FIRST)
    passes = f"passes within {said} m of the closure “Slide”."
    for_all, for_one = directions.warnings(problem, plan), near_closures.driver_warnings(problem, plan.routes[0])
    assert for_all == ([f"The route of V1 {passes} If that road is blocked too, close it as well."] if said else [])
    assert for_one == ([f"The way to A, D {passes} Ask whether it is open."] if said else [])


@pytest.mark.parametrize(
    ("effect", "limit", "count"), [(Effect.LIGHT, 2, 1), (Effect.LIGHT, 4, 0), (Effect.SLOW, 5, 0)]
)
def test_only_what_is_closed_to_the_vehicle_is_named(planned, effect, limit, count):
    closure = Closure("Slide", "point", ON_THE_FIRST.lines, effect, limit)
    problem, plan = planned(side_by_side({}, {}, 36), closure, settings=Settings(vehicles=1, capacity=1, weight_t=3))
    assert len(directions.warnings(problem, plan)) == count


@pytest.mark.parametrize(
    ("kind", "points", "places"),
    [
        ("point", [(1.5, 0)], "A, D"),
        ("line", [(1.5, -1), (1.5, 0.01)], "A"),
        ("area", [(-1, -1), (4, -1), (4, 1), (-1, 1)], "A, D"),
    ],
)
def test_a_plan_from_before_a_closure_is_told_to_lead_through_it(planned, kind, points, places):
    problem, plan = planned(side_by_side(EAST | TUNNEL, WEST | TUNNEL, 36))
    now = [Closure("Slide", kind, (tuple(lon_lat(*point) for point in points),))]
    through = "leads through the closure “Slide”."
    assert directions.warnings(problem, plan, now)[0] == f"The route of V1 {through} Solve again, or replan."
    for_driver = near_closures.driver_warnings(problem, plan.routes[0], now)
    assert for_driver[0] == f"The way to {places} {through} Ask for another route."


def test_a_reopened_road_is_neither_named_nor_drawn(planned):
    problem, plan = planned(side_by_side({}, {}, 36), ON_THE_FIRST)
    assert directions.warnings(problem, plan, ()) == [] == plan_scene(problem, plan, closures=()).located_closures


def solved(folder, capsys, extract, sites, point):
    """Solve on the command line with one closed point. Return the JSON, the driver's sheet and the run's file."""
    (folder / "sites.csv").write_bytes(sites)
    feature = {"geometry": {"type": "Point", "coordinates": point}, "properties": {"name": "Slide"}}
    (folder / "closed.json").write_text(json.dumps(feature))
    files = {"roads": extract, "closures": "closed.json", "sheets": "sheets.pdf", "run": "run.json"}
    flags = [f"--{flag}={folder / name}" for flag, name in files.items()]
    flags += ["--vehicles=1", "--capacity=1", "--iterations=10", "--json"]
    assert main(["solve", str(folder / "sites.csv"), *flags]) == 0
    sheet = " ".join(pdf_pages((folder / "sheets.pdf").read_bytes())[0].split())
    return json.loads(capsys.readouterr().out), sheet, folder / "run.json"


def test_the_command_line_and_the_sheet_warn_and_so_does_a_run_that_was_saved_without_its_marks(tmp_path, capsys):
    (tmp_path / "roads.osm").write_bytes(side_by_side({}, {}, 36))
    front, sheet, file = solved(tmp_path, capsys, "roads.osm", site_csv(D=(0, 0), A=(3, 0)), lon_lat(1.5, 0))
    body = json.loads(file.read_bytes())["run"]
    del body["travel"]["marked"]
    earlier = read_document(signed(body, 4))
    assert earlier.plan.total_wait_min == front["plans"][0]["total_wait_min"]
    for words in (front["warnings"][0], sheet, directions.warnings(earlier.problem, earlier.plan)[0]):
        assert "passes within 40 m of the closure “Slide”" in words
    assert plan_scene(earlier.problem, earlier.plan).located_closures[0][1] == ((lon_lat(1.5, 0),), ())


def test_the_papers_of_a_run_tell_of_what_was_closed_since(tmp_path, capsys):
    (tmp_path / "roads.osm").write_bytes(side_by_side({}, {}, 500))
    run = read_run(solved(tmp_path, capsys, "roads.osm", site_csv(D=(0, 0), A=(3, 0)), lon_lat(1.5, 9))[2])
    run = run.with_closures((Closure("Flood", "point", ON_THE_FIRST.lines),))
    papers = Papers(run, heading_of(run))
    printed = (" ".join(pdf_pages(papers.make(paper))[0].split()) for paper in (Paper.SHEETS, Paper.SUMMARY))
    for words in (*printed, " ".join(json.loads(papers.json())["warnings"])):
        assert "leads through the closure “Flood”" in words
    with zipfile.ZipFile(io.BytesIO(papers.make(Paper.GPX))) as archive:
        assert re.findall(rb"Closed: (\w+)", archive.read("vehicle-01.gpx")) == [b"Flood"]


def test_a_saved_run_draws_both_closed_carriageways(tmp_path, capsys):
    (tmp_path / "roads.osm").write_bytes(side_by_side(EAST | MOTORWAY | N1, WEST | MOTORWAY | N1, 180))
    run = read_run(solved(tmp_path, capsys, "roads.osm", site_csv(D=(0, 0), A=(3, 0)), lon_lat(1.5, 0))[2])
    ((_, marked),) = (scene := plan_scene(run.problem, run.plan)).located_closures
    assert marked.spots == ((10.015, 0), (10.015, 0.001619))
    assert sorted(marked.lines) == [
        ((10.01, 0), (10.012, 0.001619), (10.018, 0.001619), (10.02, 0)),
        ((10.01, 0), (10.02, 0)),
    ]
    for size, signs in ((200, 1), (1000, 2)):
        shapes = list(ElementTree.fromstring(scene_maps(scene, size, size)[0]))
        assert sum(shape.get("fill") == ALERT for shape in shapes) == signs
        assert [len(re.findall("M", shape.get("d"))) for shape in shapes if shape.get("stroke") == ALERT] == [2]


def test_both_tubes_of_the_dos_valires_tunnel_close(shared, tmp_path, capsys):
    sites = b"id,lat,lon,demand\nEncamp,42.5345,1.58,0\nLa Massana,42.544,1.515,1"
    _, sheet, file = solved(tmp_path, capsys, shared / "roads" / "andorra.osm.pbf", sites, (1.53407, 42.52572))
    there = "Encamp", "La Massana"
    lines = read_run(file).problem.travel.shapes([there, there[::-1]]).values()
    assert [shapely.LineString(line).distance(shapely.Point(1.53407, 42.52572)) > 0.005 for line in lines] == [True] * 2
    assert "closure" not in sheet
