import pytest

from ccvrp_core import Algorithm, Budget, InputError, NoPlanError, Site, solve
from ccvrp_core.runs.race import mean_of_objectives
from tests.search.cases import random_problem
from tests.support import paper_problem, plane

PAPERS = [algorithm for algorithm in Algorithm if algorithm != Algorithm.DEFAULT]


@pytest.mark.parametrize("algorithm", PAPERS)
def test_each_gives_whole_valid_plans_and_repeats_with_its_seed(algorithm):
    first, second = (
        solve(paper_problem(), Budget(iterations=40 if algorithm == "ns-2opt" else 300, seed=2), algorithm=algorithm)
        for _ in range(2)
    )
    assert first.plans == second.plans
    assert not any(plan.partial or plan.breaches for plan in first.plans)
    assert algorithm.label in first.method


def test_with_its_defaults_dgwo_f2opt_reaches_the_published_figure():
    assert mean_of_objectives(solve(paper_problem(), algorithm="dgwo-f2opt")) <= 2668.5


@pytest.mark.parametrize("algorithm", PAPERS)
def test_each_reports_progress_and_stops(algorithm):
    budget, shares = Budget(iterations=10**9), []

    def watch(share, front):
        shares.append(share)
        if front:
            budget.stop.set()

    assert "stopped early" in solve(paper_problem(), budget, algorithm=algorithm, watch=watch).method
    assert shares == sorted(shares) and 0 < shares[-1] < 0.01


def test_a_plan_that_carries_a_penalty_is_never_shown():
    three_of_two = plane(*(Site(str(k), k, 1, 2) for k in range(3)), vehicles=2, capacity=3)
    with pytest.raises(NoPlanError, match="DGWO found no plan"):
        solve(three_of_two, Budget(iterations=50), algorithm="dgwo")


@pytest.mark.parametrize(
    ("addition", "words"),
    [
        ("priority", "priority weights"),
        ("deadline", "deadlines"),
        ("fleet", "a mixed fleet; several depots; later starts"),
        ("reloads", "reloads"),
        ("split", "split deliveries"),
        ("shortage", "a shortage"),
        ("no road", "no road"),
    ],
)
def test_what_lies_outside_the_papers_model_is_refused_by_name(addition, words):
    with pytest.raises(InputError, match=f"DGWO-F2OPT solves the paper's model only.*{words}"):
        solve(random_problem(1, 24, [addition]), algorithm="dgwo-f2opt")
