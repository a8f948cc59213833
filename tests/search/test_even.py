"""Sharing a shortage evenly. A km takes a minute, and the depot is at the origin."""

import math

import numpy as np
import pytest

from ccvrp_core import Budget, ReadOptions, Settings, Site, Vehicle, Visit, make_problem, read_sites, solve
from ccvrp_core.changes.remainder import remainder
from ccvrp_core.changes.situation import Situation
from ccvrp_core.present import summary
from tests.search.cases import ADDITIONS, even_level, random_problem, tight_problem
from tests.search.integer_program import may_reach_level
from tests.search.test_quantities import with_more
from tests.support import due_by, objectives, paper_problem, plane, quick, received


def totals(problem, **options):
    """What each site gets, which is the same in every plan of the front."""
    (got,) = {
        tuple(sum(received(plan).get(site.id, [])) for site in problem.sites)
        for plan in quick(problem, **options).plans
    }
    return list(got)


def row(*demands, **fields):
    return [Site(str(k), k + 1, 0, demand, **fields) for k, demand in enumerate(demands)]


def test_every_site_gets_the_same_share_times_its_priority_up_to_all():
    assert totals(plane(*row(100, 60, 40), share="even")) == [50, 30, 20]
    sites = Site("A", 1, 0, 100), Site("B", 2, 0, 100, priority=2), Site("C", 3, 0, 10, priority=9)
    assert totals(plane(*sites, share="even")) == [30, 60, 10]


def test_no_site_gets_nothing_however_small_or_low_its_priority():
    assert totals(plane(*row(10_000, 1), Site("C", 5, 0, 500, priority=0), share="even")) == [98, 1, 1]


def test_what_is_left_over_goes_to_the_lowest_share():
    assert totals(plane(*row(10, 10, 3), capacity=10, share="even")) == [4, 4, 2]


def test_a_site_that_can_get_little_holds_no_other_back():
    fleet = [Vehicle("truck", 300, "D"), Vehicle("helicopter", 20, "D", speed_factor=4)]
    far = Site("far", 100, 0, 400, deadline_min=30)
    got = totals(plane(*row(400, 200), far, fleet=fleet, share="even"))
    assert got == [pytest.approx(200, abs=4), pytest.approx(100, abs=4), 20] and sum(got) == 320


def test_without_time_for_every_site_the_most_people_are_reached_and_the_result_says_so():
    def sites(*people):
        places = {"town": (40, 0), "hamlet": (-40, 0), "farm": (-41, 0)}
        return [Site(id_, *at, 500, people=count) for (id_, at), count in zip(places.items(), people, strict=True)]

    problem = plane(*sites(900, 50, 10), max_min=60, share="even")
    assert totals(problem) == [100, 0, 0]
    assert "as many people as possible" in " ".join(summary.alerts(problem, quick(problem).plans[0]))
    assert totals(plane(*sites(None, None, None), max_min=60, share="even")) == [0, 50, 50]


@pytest.mark.parametrize("share", ["most", "even"])
def test_counting_people_changes_nobodys_share(share):
    camps = b"id,x,y,demand,people,priority\nD,0,0,0,,\nA,1,0,100,9000,1\nB,2,0,100,10,3\n"
    site_list = read_sites(camps, ReadOptions(weight_by_people=True)).site_list()
    problem = make_problem(site_list, Settings(vehicles=1, capacity=100, share=share))
    assert totals(problem) == {"most": [0, 100], "even": [25, 75]}[share]


def test_with_enough_for_everyone_sharing_evenly_changes_nothing():
    assert objectives(quick(paper_problem(share="even"))) == objectives(quick(paper_problem()))


def test_what_a_site_has_had_counts_towards_its_share_in_a_replan():
    problem = plane(*row(100, 100, 100), capacity=150, share="even")
    plan = quick(problem, start=[[Visit("0", 100), Visit("1", 50)]]).plans[0]
    assert received(plan) == {"0": [50], "1": [50], "2": [50]}
    problem, start = remainder(problem, plan, problem, Situation(1.5, due_by(plan, 1.5)))
    assert totals(problem, start=start) == [50, 50, 50]


def test_a_stop_at_once_still_gives_an_even_plan():
    budget = Budget(seconds=60)
    budget.stop.set()
    assert solve(plane(*row(1000, 600, 400), share="even"), budget).plans[0].least_share == 0.05


@pytest.mark.parametrize("seed", range(30))
def test_no_level_one_percent_higher_exists_by_an_integer_program(seed):
    problem = tight_problem(seed, share="even")
    level = min(even_level(problem, plan) for plan in quick(problem, 10_000).plans)
    assert math.isinf(level) or not may_reach_level(problem, 1.01 * level)


@pytest.mark.parametrize("seed", range(100, 112))
def test_more_never_lowers_the_level(seed):
    problem = tight_problem(seed, share="even")
    variants = {"": problem} | with_more(problem, np.random.default_rng(seed))
    levels = {name: even_level(variant, quick(variant, 6000).plans[0]) for name, variant in variants.items()}
    assert [name for name, level in levels.items() if level < 0.995 * levels[""]] == []


@pytest.mark.parametrize("seed", range(12))
def test_any_mix_of_limits_gives_valid_even_plans(seed):
    used = np.random.default_rng(seed).random(len(ADDITIONS)) < 0.5
    problem = random_problem(seed, 32, ["shortage", *(name for name, on in zip(ADDITIONS, used, strict=True) if on)])
    even = make_problem(
        problem.site_list,
        Settings(**vars(problem.settings) | {"share": "even"}),
        fleet=problem.vehicles,
        travel=problem.travel,
    )
    most = quick(problem).plans[0]
    for plan in quick(even).plans:
        assert not plan.breaches and plan.sites_with_nothing <= most.sites_with_nothing
