import math

import pytest

from ccvrp_core import ReadOptions, Settings, Site, Visit, evaluate, make_problem, read_sites
from ccvrp_core.present import summary, tables, text
from tests.support import plane

CAMPS = b"id,x,y,demand,people,priority\nD,0,0,0,,\nA,10,0,4,9000,1\nB,30,0,2,1000,1\nC,50,0,4,70,1\n"


def camps(**options):
    site_list = read_sites(CAMPS, ReadOptions(**options)).site_list()
    problem = make_problem(site_list, Settings(vehicles=1, capacity=10))
    return problem, evaluate(problem, [[Visit("A", 4), Visit("B", 1)]])


def test_shares_and_people_are_counted_over_all_sites_and_the_wait_over_those_supplied():
    _, plan = camps()
    assert (plan.delivered_share, plan.least_share, plan.last_arrival_min) == (0.5, 0, 30)
    assert (plan.sites_with_nothing, plan.people_with_nothing) == (1, 70)
    assert plan.wait_per_person_min == (9000 * 10 + 500 * 30) / 9500


def test_the_last_delivery_is_later_than_the_longest_wait_where_a_site_is_split():
    problem = plane(Site("A", 10, 0, 4), reload_min=5)
    plan = evaluate(problem, [[Visit("A", 2), Visit("A", 2, True)]])
    assert (plan.longest_wait_min, plan.last_arrival_min, plan.routes[0].back_min) == (22.5, 35, 45)
    assert (plan.wait_per_person_min, plan.people_with_nothing, plan.delivered_share) == (None, None, 1)


def test_a_vehicle_with_no_road_home_has_no_time_back():
    problem = plane(Site("A", 1, 0, 1), minutes=[[0, 5], [math.inf, 0]])
    assert evaluate(problem, [[Visit("A", 1)]]).routes[0].back_min is None


def test_counting_people_shows_the_wait_of_one_person_and_never_their_sum():
    problem, plan = camps(weight_by_people=True)
    assert [(site.priority, site.share_priority) for site in problem.sites] == [(9000, 1), (1000, 1), (70, 1)]
    assert plan.total_wait_min == 105_000
    assert summary.headline(problem, plan)["Wait per person"] == "11.1 min"
    shown = [*summary.headline(problem, plan).values(), *tables.vehicle_table(problem, plan).total]
    assert "105,000" not in " ".join(shown) and "11" in tables.vehicle_table(problem, plan).total


@pytest.mark.parametrize(
    ("share", "words"),
    [(0, "0%"), (1e-5, "under 0.1%"), (0.35, "35%"), (0.3599, "35.9%"), (0.99999, "99.9%"), (1, "100%")],
)
def test_a_share_is_never_rounded_up_to_all_nor_down_to_nothing(share, words):
    assert text.percent(share) == words
