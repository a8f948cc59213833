import pytest

from ccvrp_core import Budget, NoPlanError, Site, solve
from ccvrp_core.model.front import READABLE
from tests.search.cases import random_problem
from tests.support import objectives, paper_problem, plane, quick


def test_the_papers_case_has_one_plan_at_the_proven_optimum():
    (plan,) = quick(paper_problem(), 150_000).plans
    assert (round(plan.total_wait_min, 2), plan.overtime_cost) == (1933.58, 0)


@pytest.mark.parametrize(
    ("changes", "plans", "fastest", "cheapest"),
    [
        ({"vehicles": 5}, 6, (2242.7062, 325.9889), (2262.8634, 0.0)),
        ({"shift_ends": "depot"}, 10, (1933.5773, 716.2802), (2053.3497, 204.1931)),
    ],
)
def test_best_known_fronts_are_found_with_their_plans_inside_the_convex_hull(changes, plans, fastest, cheapest):
    found = objectives(quick(paper_problem(**changes), 400_000))
    assert len(found) == plans
    assert (found[0], found[-1]) == (pytest.approx(fastest, abs=1e-3), pytest.approx(cheapest, abs=1e-3))


def test_a_seed_with_iterations_repeats_exactly_and_another_seed_differs():
    problem = random_problem(1, 120)

    def plans(seed):
        return solve(problem, Budget(iterations=25_000, seed=seed, threads=3)).plans

    assert plans(4) == plans(4) != plans(5)


def test_stop_keeps_the_best_so_far():
    budget, seen = Budget(seconds=3600), []

    def watch(share, front):
        seen.append(front)
        budget.stop.set()

    front = solve(random_problem(2, 200), budget, watch=watch)
    assert len(seen) == 1
    assert 1 <= len(front.plans) <= READABLE
    assert front.plans[0].total_wait_min <= seen[0].plans[0].total_wait_min


def test_a_small_case_ends_long_before_its_hour_is_up():
    shares = []
    solve(random_problem(3, 6), Budget(seconds=3600), watch=lambda share, _: shares.append(share))
    assert max(shares) < 0.1


def test_sites_at_one_position_and_spare_vehicles_are_no_trouble():
    (plan,) = quick(plane(Site("A", 0, 0, 1, 5), Site("B", 0, 0, 1, 5), vehicles=4)).plans
    assert plan.total_wait_min == 0
    assert sorted(len(route.stops) for route in plan.routes) == [0, 0, 1, 1]


def test_when_nothing_can_be_served_the_reason_is_given():
    with pytest.raises(NoPlanError, match=r"A: Even driven to directly it takes 100 min(.|\n)*Raise the maximum"):
        quick(plane(Site("A", 100, 0, 1), max_min=60))
