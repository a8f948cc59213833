"""The km of a leg, beside the haversine formula and figures worked out by hand."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from ccvrp_core import InputError, Settings, Site, SiteList, Travel, Vehicle, make_problem
from ccvrp_core.model.distances import leg_km, straight_km
from ccvrp_core.travel.straight import straight_lines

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
