"""The km of a leg, beside the haversine formula and figures worked out by hand."""

import itertools
import json
import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyrosm
import pytest

from ccvrp_core import InputError, Settings, Site, SiteList, Travel, Vehicle, make_problem, read_sites
from ccvrp_core.model.distances import leg_km, straight_km
from ccvrp_core.model.fleet import RoutingProfile
from ccvrp_core.storage import migrations, stored_travel
from ccvrp_core.storage.document import read_document, write_document
from ccvrp_core.travel.roads.router import Router
from ccvrp_core.travel.roads.speeds import RoadSpeeds
from ccvrp_core.travel.straight import straight_lines
from tests.storage.test_stored_messages import signed
from tests.support import ROOT, quick, run_of
from tests.travel.networks import BLOCK_KM, site_csv, town

TRUCK, HELICOPTER = Vehicle("truck", 9, depot="D", speed_factor=2), Vehicle("helicopter", 9, depot="D", travel="air")
PLANE = SiteList((Site("D", 0, 0),), (Site("A", 1.5, 2, 1), Site("B", 0, 2.4, 1)), False)
MINUTES = np.array([[0, 5, 7], [6, 0, math.inf], [8, 3, 0]])


def haversine_km(a, b):
    x, p, y, q = map(math.radians, (*a, *b))
    squared = math.sin((p - q) / 2) ** 2 + math.cos(p) * math.cos(q) * math.sin((x - y) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(squared))


@pytest.mark.parametrize(("detour", "factor"), [(None, 1.3), (1.7, 1.7)])
def test_on_the_globe_a_leg_is_the_great_circle_times_the_detour_but_by_air(detour, factor):
    rng = random.Random(1)
    sites = [Site(f"S{k}", rng.uniform(-180, 180), rng.uniform(-90, 90), 1) for k in range(20)]
    site_list = SiteList((Site("D", 179.99, -17),), (Site("over the date line", -179.99, -17, 1), *sites), True)
    problem = make_problem(site_list, Settings(detour=detour, speed_kmh=40), fleet=[TRUCK, HELICOPTER])
    assert problem.travel.km is None
    for a, b in itertools.product(site_list.places, repeat=2):
        km = haversine_km(a.point, b.point)
        assert straight_km(problem, a.id, b.id) == leg_km(problem, HELICOPTER, a.id, b.id) == pytest.approx(km)
        assert leg_km(problem, TRUCK, a.id, b.id) == pytest.approx(factor * km)
        assert problem.drive_min(TRUCK, a.id, b.id) == pytest.approx(factor * km / 80 * 60)


@pytest.mark.parametrize(
    ("detour", "rounded", "km"), [(None, False, [2.5, 2.4]), (None, True, [3, 2]), (2, True, [6, 4])]
)
def test_on_a_plane_the_line_is_rounded_before_the_detour(detour, rounded, km):
    settings = Settings(detour=detour)
    problem = make_problem(PLANE, settings, fleet=[TRUCK], travel=straight_lines(PLANE, settings, rounded))
    assert [leg_km(problem, TRUCK, "D", site) for site in "AB"] == km
    assert straight_km(problem, "D", "A") == 2.5


def test_a_table_comes_first_and_a_leg_with_no_road_has_no_km():
    travel = Travel(MINUTES, km=np.array([[0, 11, math.inf], [12, 0, 13], [14, 15, 0]]))
    problem = make_problem(PLANE, Settings(detour=2), fleet=[TRUCK, HELICOPTER], travel=travel)
    assert [leg_km(problem, TRUCK, *leg) for leg in ("DA", "AD", "DB", "AB")] == [11, 12, 4.8, None]
    assert leg_km(problem, HELICOPTER, "D", "A") == 2.5


@pytest.mark.parametrize(("table", "km"), [(None, None), (np.full((3, 3), 4), 4)])
def test_a_list_with_no_positions_has_only_the_km_of_a_table(table, km):
    problem = make_problem(replace(PLANE, placed=False), Settings(), fleet=[TRUCK], travel=Travel(MINUTES, km=table))
    assert (leg_km(problem, TRUCK, "D", "A"), straight_km(problem, "D", "A")) == (km, None)


@pytest.mark.parametrize(
    ("km", "fault"),
    [
        (MINUTES.tolist(), "km is a list"),
        (MINUTES.astype(str), "km holds str"),
        (MINUTES[:2], "differ in shape"),
        (-MINUTES, "negative"),
        (np.full((3, 3), math.nan), "not a number"),
    ],
)
def test_a_faulty_table_of_km_is_refused(km, fault):
    with pytest.raises(InputError, match=fault):
        Travel(MINUTES, km=km)


def on_roads(tmp_path, **places):
    """A van may cross the town's bridge, and a lorry must go round."""
    (tmp_path / "town.osm").write_bytes(town(maxweight="5"))
    site_list = read_sites(site_csv(**places)).site_list()
    fleet = Vehicle("van", 2, depot="D", weight_t=3), Vehicle("lorry", 2, depot="D", weight_t=18)
    travel = Router(tmp_path / "town.osm", site_list).travel(RoadSpeeds(), (), [vehicle.build for vehicle in fleet])
    return make_problem(site_list, Settings(), fleet=fleet, travel=travel)


def test_each_routing_profile_has_the_km_of_its_own_way_with_the_walk_from_the_road(tmp_path):
    problem = on_roads(tmp_path, D=(0, 0), A=(3.5, 0), twin=(3.5, 0), island=(6, 2), far=(1, -9))
    van, lorry = problem.vehicles
    assert leg_km(problem, van, "D", "A") == pytest.approx(3.5 * BLOCK_KM, abs=1e-3)
    assert leg_km(problem, lorry, "A", "D") == pytest.approx(7.5 * BLOCK_KM, abs=1e-3)
    assert [leg_km(problem, van, "A", other) for other in ("A", "twin", "island", "far")] == [0, 0, None, None]
    assert np.array_equal(np.isinf(problem.travel.km), np.isinf(problem.travel.minutes))


def test_in_a_real_town_the_table_has_the_km_of_every_course():
    rng = random.Random(2)
    places = [Site(f"S{k}", rng.uniform(24.936, 24.953), rng.uniform(60.165, 60.178), min(k, 1)) for k in range(30)]
    router = Router(Path(pyrosm.get_data("helsinki_pbf")), SiteList(places[:1], places[1:], True))
    travel = router.travel(RoadSpeeds(), (), [RoutingProfile(18, 3.8, 2.5)])
    courses = travel.courses(itertools.permutations([place.id for place in places], 2))
    assert len(courses) > 500
    for (origin, target), course in courses.items():
        km = travel.km[int(origin[1:]), int(target[1:])]
        assert km == pytest.approx(course.km, rel=1e-6)
        assert km == pytest.approx(sum(itertools.starmap(haversine_km, itertools.pairwise(course.line))), abs=5e-3)


@pytest.mark.parametrize("whole_up_to", [2000, 3])
def test_a_saved_run_keeps_the_km_of_the_legs_whose_minutes_it_keeps(tmp_path, monkeypatch, whole_up_to):
    monkeypatch.setattr(stored_travel, "WHOLE_MATRIX_UP_TO", whole_up_to)
    problem = on_roads(tmp_path, D=(0, 0), A=(3, 0), B=(1.5, 2), C=(1, -2), E=(0, 1))
    opened = read_document(write_document(run_of(problem, quick(problem)))).problem
    for vehicle in problem.vehicles:
        saved, kept = problem.travel_of(vehicle), opened.travel_of(vehicle)
        assert np.isinf(kept.minutes).any() == (whole_up_to == 3)
        np.testing.assert_array_equal(kept.km, np.where(np.isinf(kept.minutes), math.inf, saved.km))


@pytest.mark.parametrize("format_", [1, 2])
def test_an_older_run_takes_its_km_from_its_courses_and_keeps_them(format_):
    body = json.loads((ROOT / "tests/fixtures/format-1.run.json").read_bytes())["run"]
    expected = {
        (origin, target): sum(itertools.starmap(haversine_km, itertools.pairwise(line)))
        for origin, target, line in body["travel"]["shapes"]
    }
    if format_ == 2:
        body = migrations._from_format_1(body)
        for km, course in enumerate(body["travel"]["courses"], start=50):
            course[3] = expected[course[0], course[1]] = km
    run = read_document(signed(body, format_))
    for problem in (run.problem, read_document(write_document(run)).problem):
        found = {leg: leg_km(problem, problem.vehicles[0], *leg) for leg in expected}
        assert len(found) > 2 and found == pytest.approx(expected)
