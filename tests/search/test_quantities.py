"""The search chooses quantities. A km takes a minute, and the depot is at the origin."""

import math
from dataclasses import replace

import numpy as np
import pytest

from ccvrp_core import Site, Vehicle, Visit, evaluate, make_problem
from ccvrp_core.evaluation.reachability import unreachable
from tests.search.cases import tight_problem
from tests.search.integer_program import most_delivered
from tests.support import plane, prize, quick, received


def ring(count, demand, km=5.0, **fields):
    angles = np.linspace(0, 2 * math.pi, count, endpoint=False)
    return [Site(str(k), km * math.cos(a), km * math.sin(a), demand, **fields) for k, a in enumerate(angles)]


def loads(problem):
    return {plan.load for plan in quick(problem).plans}


@pytest.mark.parametrize("last", [100, 59, 40])
def test_sites_that_fit_a_truck_are_split_where_that_serves_all(last):
    fleet = [Vehicle(str(k), capacity, "D") for k, capacity in enumerate([100, 100, last])]
    assert loads(plane(*ring(4, 60), fleet=fleet)) == {240}


@pytest.mark.parametrize("reload_min", [None, 10])
def test_allowing_reloads_that_no_shift_has_time_for_loses_nothing(reload_min):
    sites = [Site(str(k), 50, k, 160) for k in range(5)]
    assert loads(plane(*sites, vehicles=8, max_min=120, reload_min=reload_min)) == {800}


def test_a_site_that_takes_too_long_to_unload_is_shared_between_trucks():
    (plan,) = quick(plane(Site("A", 60, 0, 100, unload_min=200), vehicles=2, max_min=180)).plans
    assert received(plan) == {"A": [50, 50]}
    (plan,) = quick(plane(Site("A", 60, 0, 100, unload_min=200), max_min=180)).plans
    assert (received(plan), plan.unserved[0].cause) == ({"A": [60]}, "time")


@pytest.mark.parametrize("far_demand", [500, 5000])
@pytest.mark.parametrize("km", [100, 400])
def test_no_truck_drives_far_for_one_more_unit(far_demand, km):
    sites = Site("A", 5, 0, 500), Site("B", 6, 0, 499), Site("far", km, 0, far_demand)
    (plan,) = quick(plane(*sites, capacity=1000)).plans
    assert received(plan) == {"A": [500], "B": [499]}


def test_a_small_gain_is_taken_where_it_completes_the_plan_or_lies_on_the_way():
    assert loads(plane(Site("A", 5, 0, 999), Site("far", 400, 0, 1), capacity=1000)) == {1000}
    sites = Site("A", 5, 0, 9000), Site("late", 50, 0, 900, 90, deadline_min=50), *ring(5, 1, km=6)
    problem = plane(
        *sites, fleet=[Vehicle(str(speed), 10**5, "D", max_min=100, speed_factor=speed) for speed in (0.5, 1)]
    )
    assert [plan.sites_with_nothing for plan in quick(problem).plans] == [0]


def test_a_helicopter_brings_what_it_can_to_a_site_that_no_truck_reaches_in_time():
    fleet = [*(Vehicle(str(k), 1000, "D") for k in range(3)), Vehicle("helicopter", 20, "D", speed_factor=4)]
    problem = plane(*ring(6, 900), Site("far", 100, 0, 300, deadline_min=60), fleet=fleet, reload_min=30)
    for plan in quick(problem, 20_000).plans:
        assert received(plan) == {str(k): [900] for k in range(6)} | {"far": [20]}


@pytest.mark.parametrize("seed", range(10))
def test_sites_of_over_half_a_truck_are_all_served_by_just_enough_trucks(seed):
    random = np.random.default_rng(seed)
    sites = [Site(str(k), *random.uniform(-30, 30, 2), int(random.integers(51, 101))) for k in range(20)]
    demand = sum(site.demand for site in sites)
    assert loads(plane(*sites, vehicles=math.ceil(demand / 100))) == {demand}


def test_no_site_is_split_where_a_plan_without_splits_exists_though_greedy_loading_misses_it():
    sites = [Site(str(k), k + 1, 0, demand) for k, demand in enumerate([40, 40, 35, 35, 25, 25])]
    for plan in quick(plane(*sites, vehicles=2)).plans:
        assert received(plan) == {site.id: [site.demand] for site in sites}


@pytest.mark.parametrize(("demand", "places"), [(7, 0), (7.25, 2), (0.007, 3)])
def test_quantities_have_the_precision_of_the_demands(demand, places):
    problem = plane(*ring(5, demand, unload_min=31), vehicles=2, capacity=3 * demand, max_min=61.7)
    quantities = [q for plan in quick(problem).plans for stops in received(plan).values() for q in stops]
    assert min(quantities) < demand and all(q == round(q, places) for q in quantities)


def test_demands_that_no_decimals_hold_still_fit_and_add_up():
    assert not quick(plane(*ring(3, 1 / 3), capacity=1)).plans[0].partial
    assert not quick(plane(*ring(3, 2 / 3), capacity=1, vehicles=2)).plans[0].partial
    assert (
        not quick(plane(Site("A", 1, 0, math.pi * 1e6), Site("B", 1, 0, math.pi / 1e6), capacity=2e6, vehicles=2))
        .plans[0]
        .partial
    )


def test_the_stop_time_is_paid_once_at_every_stop_whatever_is_unloaded():
    problem = plane(
        Site("A", 10, 0, 8000, unload_min=40), Site("B", 20, 0, 8), capacity=9000, stop_min=10, reload_min=5
    )
    visits = [Visit("A", 1000), Visit("A", 1000), Visit("B", 8), Visit("A", 6000, True)]
    stops = evaluate(problem, [visits]).routes[0].stops
    assert [stop[1:] for stop in stops] == [(2000, 1, 10, 30), (8, 1, 40, 50), (6000, 2, 85, 125)]


@pytest.mark.parametrize("seed", range(30))
def test_what_is_delivered_is_within_one_percent_of_an_integer_program(seed):
    problem = tight_problem(seed)
    most = most_delivered(problem)
    for plan in quick(problem, 10_000).plans:
        assert 0.99 * most <= prize(problem, plan) <= most + 1e-6


@pytest.mark.parametrize("seed", range(60))
def test_a_cause_is_proven_exactly_where_not_even_one_unit_can_be_brought(seed):
    problem = tight_problem(seed, max_min=60, normal_min=60)
    problem = replace(problem, vehicles=[replace(v, max_min=25 + seed, normal_min=20) for v in problem.vehicles])
    for site in problem.sites:
        alone = ([[]] * k + [[Visit(site.id, 1)]] for k in range(len(problem.vehicles)))
        assert (site.id in unreachable(problem)) == all(evaluate(problem, routes).breaches for routes in alone)


def with_more(problem, random):
    """By name, problems that allow every plan of this one."""
    fleet, settings, site_list = problem.vehicles, problem.settings, problem.site_list

    def changed(site_list=site_list, settings=settings, fleet=fleet):
        return make_problem(site_list, settings, fleet=fleet)

    larger = replace(fleet[0], capacity=math.ceil(fleet[0].capacity * random.uniform(1, 1.5)))
    return {
        "a larger vehicle": changed(fleet=[larger, *fleet[1:]]),
        "another vehicle": changed(fleet=[*fleet, replace(fleet[-1], capacity=math.ceil(fleet[-1].capacity / 3))]),
        "a longer shift": changed(fleet=[replace(v, max_min=v.max_min + random.uniform(0, 20)) for v in fleet]),
        "reloads": changed(settings=replace(settings, reload_min=20.0)),
        "another order": changed(site_list=replace(site_list, sites=site_list.sites[::-1])),
    }


@pytest.mark.parametrize("seed", range(100, 130))
def test_more_never_serves_less(seed):
    """Apart from the gain of under 0.5% of the need, which does not outrank wait and overtime."""

    def served(problem):
        return max(prize(problem, plan) for plan in quick(problem, 6000).plans)

    problem = tight_problem(seed)
    least = served(problem) - 0.005 * sum(site.priority * site.demand for site in problem.sites)
    assert [
        name for name, more in with_more(problem, np.random.default_rng(seed)).items() if served(more) < least
    ] == []
