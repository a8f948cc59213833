"""A ration: who gets it, with what, and after a replan. A km takes a minute, and the depot is at the origin."""

import pytest

from ccvrp_core import (
    Budget,
    InputError,
    Item,
    Settings,
    Site,
    SiteList,
    Situation,
    Visit,
    evaluate,
    make_problem,
    replan,
)
from ccvrp_core.evaluation.figures import site_goods
from ccvrp_core.present.range_words import ration_name, ration_notes
from ccvrp_core.present.robustness import risks
from tests.search.cargo_cases import cargo_problem
from tests.search.ration_cases import rationed_problem, reached
from tests.search.ration_program import due, most_with_ration
from tests.support import plane, quick, received


def totals(plan):
    return {site: sum(stops) for site, stops in received(plan).items()}


@pytest.mark.parametrize("seed", range(30))
def test_as_many_people_get_it_as_an_integer_program_can_reach_and_nobody_gets_more(seed):
    problem = rationed_problem(seed)
    best, ration = most_with_ration(problem, problem.settings.ration), problem.settings.ration
    for plan in quick(problem, 20_000).plans:
        assert reached(problem, plan) == pytest.approx(best, rel=1e-3, abs=1e-6)
        got = totals(plan)
        assert all(got.get(site.id, 0) <= due(site, ration) for site in problem.sites)
        heads = {site: site.people or 1 for site in problem.sites}
        with_it = sum(count for site, count in heads.items() if got.get(site.id, 0) == due(site, ration))
        assert plan.with_ration == pytest.approx(with_it / sum(heads.values()))


def test_people_count_and_not_quantity_and_what_is_left_goes_to_the_next():
    sites = Site("Store", 1, 0, 160, people=10), Site("Camp", 9, 0, 100, people=500), Site("Few", 5, 0, 3, people=4)
    plan = quick(plane(*sites, ration=0.5)).plans[0]
    assert totals(plan) == {"Camp": 50, "Few": 1, "Store": 49}
    assert (plan.ration, plan.with_ration) == (0.5, 504 / 514)
    assert {case.site: case.cause for case in plan.unserved} == {"Camp": "ration", "Few": "ration", "Store": "capacity"}


@pytest.mark.parametrize(("priority", "served"), [(1, "Camp"), (6, "Clinic")])
def test_a_priority_weighs_the_people(priority, served):
    sites = Site("Clinic", 1, 0, 200, people=100, priority=priority), Site("Camp", 1, 0, 200, people=500)
    assert totals(quick(plane(*sites, ration=0.5)).plans[0]) == {served: 100}


def test_a_ration_is_rounded_down_to_packs_but_never_to_nothing():
    plan = quick(plane(Site("A", 1, 0, 100), Site("B", 2, 0, 20), ration=0.6, pack=25)).plans[0]
    assert totals(plan) == {"A": 50, "B": 25} and plan.with_ration == 1


@pytest.mark.parametrize(
    ("needs", "name", "notes"),
    [
        ((3, 7), "50%", ["Rounded to whole units, the ration is 33.3% to 57.1% of a site's need."]),
        ((2, 4), "50%", ["Rounded to whole units, the ration is 50% of each site's need."]),
        ((1, 1), "100%", []),
        ((1, 1, 2), "75%", ["Rounded to whole units, the ration is 50% to 100% of a site's need."]),
        ((61, 81), "64%", []),
        ((601, 801), "65%", []),
        ((3, 7, 9000), "50%", ["Rounded to whole units, the ration is 33.3% to 57.1% of a site's need."]),
    ],
)
def test_a_ration_is_named_by_what_those_who_get_it_really_receive(needs, name, notes):
    problem = plane(*(Site(f"{k}", 1, k, need) for k, need in enumerate(needs)), capacity=1000, ration=0.65)
    plan = quick(problem).plans[0]
    assert (plan.ration, ration_name(plan)) == (0.65 if plan.partial else 1, name)
    assert ration_notes(problem, plan) == notes


def test_the_items_of_a_ration_count_by_weight():
    items, site = (Item("rice", 25), Item("soap", 1)), Site("A", 1, 0, 85, needs=(3, 10))
    site_list = SiteList((Site("D", 0, 0),), (site,), False, "kg", items=items)
    plan = quick(make_problem(site_list, Settings(vehicles=1, capacity=999, ration=0.6))).plans[0]
    assert plan.rounded_ration == pytest.approx((25 + 6) / 85)


@pytest.mark.parametrize(("needs", "got", "share"), [((12, 4, 4), (11, 4, 4), 0.95), ((20, 20), (8, 20), 0.4)])
def test_an_even_share_counts_what_is_rounded_up_but_not_what_is_left_over(needs, got, share):
    problem = plane(*(Site(f"{k}", 1, k, need) for k, need in enumerate(needs)), share="even")
    assert evaluate(problem, [[Visit(f"{k}", own) for k, own in enumerate(got)]]).rounded_ration == share


def test_a_short_stock_of_one_good_gives_some_the_ration():
    sites = tuple(Site(f"{k}", k, 0, 100, people=100 + k) for k in range(1, 5))
    site_list = SiteList((Site("D", 0, 0, stock=(160,)),), sites, False)
    plan = quick(make_problem(site_list, Settings(vehicles=1, capacity=999, ration=0.8))).plans[0]
    assert totals(plan) == {"3": 80, "4": 80}


def test_a_short_item_is_spread_as_evenly_as_the_rest_and_is_named():
    items = Item("rice", 1), Item("soap", 0.5)
    sites = tuple(Site(f"{n}", n / 10, 0, 1.5 * n, needs=(n, n), people=n) for n in (100, 200, 300))
    site_list = SiteList((Site("D", 0, 0, stock=(9999, 240)),), sites, False, "kg", items=items)
    problem = make_problem(site_list, Settings(vehicles=1, capacity=999, ration=0.7))
    plan = quick(problem).plans[0]
    assert (
        site_goods(problem, plan.routes) == {"100": (70, 40), "200": (140, 80), "300": (210, 120)}
        and plan.with_ration == 1
        and plan.rounded_ration == 0.7
    )
    assert (
        risks(problem, plan)[-1].sentence == "The stock of soap is short, so the ration holds 40% of the need for it."
    )


def test_the_fewest_days_are_those_that_bring_everyone_the_ration():
    sites = [Site(f"{k}", 10, k, 100) for k in range(6)]
    plan = quick(plane(*sites, ration=0.5, days="auto")).plans[0]
    assert (plan.days, plan.with_ration, plan.load) == (3, 1, 300)


def test_a_replan_keeps_the_ration_and_calls_nobody_without_cause():
    sites = [Site(f"{k}", 10 + k, 0, 100, people=10 + k) for k in range(8)]
    problem = plane(*sites, vehicles=2, capacity=60, ration=0.6, reload_min=5, max_min=100, shift_ends="depot")
    plan, steps = quick(problem).plans[0], Budget(iterations=3000, threads=2)
    assert replan(problem, plan, Situation(20), steps).changed_vehicles() == []
    later = replan(problem, plan, Situation(20, broken=[0]), steps)
    for own in (*later.front.plans, *later.free.plans):
        assert set(totals(own).values()) == {60} and own.ration == 0.6 and own.with_ration < plan.with_ration


@pytest.mark.parametrize("seed", range(25))
def test_any_cargo_keeps_its_limits_and_its_ration(seed):
    problem = cargo_problem(seed, 12).answered("most", 0.6, seed % 3 == 0)
    for plan in quick(problem, 600).plans:
        assert not plan.breaches and not (problem.settings.no_overtime and plan.overtime_min)
        for id_, units in site_goods(problem, plan.routes).items():
            assert all(
                got <= max(1, 0.6 * need + 1e-9) for got, need in zip(units, problem.place(id_).goods, strict=True)
            )


@pytest.mark.parametrize(("quantities", "ration"), [((3, 3), 0.3), ((4, 3), 0.3), ((10, 9), 0.9), ((5, 0), 0.5)])
def test_an_even_plan_is_named_by_the_ration_that_it_really_brings(quantities, ration):
    problem = plane(Site("A", 1, 0, 10), Site("B", 2, 0, 10), share="even")
    plan = evaluate(problem, [[Visit(id_, own) for id_, own in zip("AB", quantities, strict=True) if own]])
    assert (plan.ration, plan.with_ration) == (ration, 1 if all(quantities) else 0.5)


@pytest.mark.parametrize("settings", [{"ration": 0}, {"ration": 65}, {"ration": 0.5, "share": "range"}])
def test_a_ration_that_makes_no_sense_is_refused_with_the_remedy(settings):
    with pytest.raises(InputError, match=r"such as 0\.65|Leave the ration or the range out"):
        Settings(**settings)
