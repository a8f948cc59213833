"""Where the paper's random start finds no plan, some wolves start from a valid one. A km takes a minute."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.paper import _repeat
from ccvrp_core import Algorithm, Budget, Site, Visit, evaluate, make_problem, read_sites, solve
from ccvrp_core.paper import driver
from ccvrp_core.planning import SeededFront
from ccvrp_core.planning.paper_search import first_valid_plan
from ccvrp_core.samples import SAMPLES, sample_bytes
from tests.paper.test_components import decode
from tests.support import objectives, paper_problem, plane

PAPERS = [algorithm for algorithm in Algorithm if algorithm != Algorithm.DEFAULT]
OPENING = make_problem(read_sites(sample_bytes(SAMPLES[0].file)).site_list(), SAMPLES[0].settings)


def assert_whole_and_valid(problem, front):
    for plan in front.plans:
        stops = Counter(stop.site for route in plan.routes for stop in route.stops)
        assert stops == Counter(site.id for site in problem.sites) and not plan.partial and not plan.violations


@pytest.mark.parametrize("algorithm", PAPERS)
def test_each_gives_plans_for_the_opening_sample_says_how_and_repeats_with_its_seed(algorithm):
    shares = []
    first, second = (
        solve(OPENING, Budget(iterations=20), algorithm=algorithm, watch=watch)
        for watch in (lambda share, _: shares.append(share), None)
    )
    assert_whole_and_valid(OPENING, first)
    assert isinstance(first, SeededFront) and first.method.endswith("started from a simple valid plan")
    assert first.plans == second.plans and shares == sorted(shares) and shares[-1] == 1


def test_the_wolves_improve_on_the_plan_that_they_start_from():
    start = evaluate(OPENING, first_valid_plan(OPENING, Budget()))
    best = solve(OPENING, Budget(iterations=100), algorithm="dgwo-f2opt").plans[0]
    assert best.total_wait_min < start.total_wait_min and best.overtime_cost < start.overtime_cost


def test_a_search_with_a_time_or_one_that_is_stopped_at_once_has_a_plan_too():
    (stopped := Budget()).stop.set()
    for budget in (Budget(seconds=0.001), stopped):
        assert_whole_and_valid(OPENING, front := solve(OPENING, budget, algorithm="dgwo-f2opt"))
    assert "stopped early" in front.method


def test_a_random_start_that_finds_a_plan_gives_what_it_always_gave():
    """The expected figures are those of the last release."""
    front = solve(paper_problem(), Budget(iterations=300, seed=2), algorithm="dgwo-f2opt")
    assert not isinstance(front, SeededFront) and "valid plan" not in front.method
    assert [round(figure, 2) for figure in objectives(front)[0]] == [2234.12, 1054.43]


def test_the_experiments_count_no_run_that_needed_a_valid_start(monkeypatch):
    monkeypatch.setattr(driver, "ITERATIONS", 300)
    assert [len(_repeat(problem, Algorithm.DGWO_F2OPT, 1)) for problem in (paper_problem(), OPENING)] == [1, 0]


def test_a_plan_decodes_from_its_position_even_with_idle_vehicles():
    problem = plane(Site("idle", 9, 9, 0), *(Site(name, 1, k, 1) for k, name in enumerate("ABCFE")), vehicles=4)
    routes = [[Visit(name, 1) for name in names] for names in ("", "EAC", "", "FB")]
    paths = driver.make_pack(5, 4, seed=1).paths
    decode(driver.position_of(problem, routes), paths)
    assert (paths.nodes.tolist(), paths.starts.tolist()) == ([5, 1, 3, 4, 2], [0, 0, 3, 3, 5])


def test_no_overtime_is_a_limit_for_the_papers_algorithm_too():
    problem = paper_problem(no_overtime=True)
    assert_whole_and_valid(problem, front := solve(problem, Budget(iterations=50), algorithm="dgwo-f2opt"))
    assert max(route.operation_min for plan in front.plans for route in plan.routes) <= 120


@pytest.mark.parametrize("seed", range(12))
def test_a_list_that_was_built_round_a_plan_with_little_to_spare_gets_a_plan(seed):
    """Each vehicle's sites fill it exactly, and the longest of those routes sets the maximum shift."""
    chance, sites, longest = random.Random(seed), [], 0.0
    for _ in range(vehicles := chance.randint(2, 5)):
        cuts = [0, *sorted(chance.sample(range(1, 20), 3)), 20]
        points = [(0, 0), *((chance.uniform(-30, 30), chance.uniform(-30, 30)) for _ in range(4))]
        longest = max(longest, sum(itertools.starmap(math.dist, itertools.pairwise(points))))
        sites += [
            Site("unnamed", *point, b - a) for point, (a, b) in zip(points[1:], itertools.pairwise(cuts), strict=True)
        ]
    chance.shuffle(sites)
    sites = [replace(site, id=str(k)) for k, site in enumerate(sites)]
    problem = plane(*sites, vehicles=vehicles, capacity=20, max_min=longest + 1)
    assert_whole_and_valid(problem, solve(problem, Budget(iterations=2, seed=seed), algorithm="dgwo-f2opt"))


def test_the_start_is_the_result_where_no_leader_is_valid():
    """The evaluator allows a shift to pass its limit by a billionth, and the wolves by half of that."""
    problem, start = plane(Site("A", 100, 0, 1), max_min=100 * (1 - 0.75e-9)), [[Visit("A", 1)]]
    found = [
        driver.search(problem, Algorithm.DGWO, Budget(iterations=1), lambda *_: None, given) for given in ((), start)
    ]
    assert found == [[], [start]] and not evaluate(problem, start).violations
