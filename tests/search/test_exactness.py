import numpy as np
import pytest

from ccvrp_core.evaluation.reachability import unreachable
from tests.search.brute_force import front_of, true_front
from tests.search.cases import ADDITIONS, random_problem
from tests.support import objectives, prize, quick


def assert_true_front(problem, iterations=10_000):
    """Brute force knows whole stops only. Where those cannot serve all and get home, parts may do better."""
    most, expected = true_front(problem)
    front, hopeless = quick(problem, iterations), unreachable(problem)
    need = sum(site.priority * site.demand for site in problem.sites if site.id not in hopeless)
    is_stranded = any(route.is_stranded for route in front.plans[0].routes)
    if (most if is_stranded else front_of(problem, True)[0]) == pytest.approx(need):
        np.testing.assert_allclose(objectives(front), expected, atol=1e-5)
    for plan in front.plans:
        assert prize(problem, plan) >= 0.991 * most


@pytest.mark.parametrize("additions", [(), ("asymmetric",)], ids=["plane", "asymmetric"])
@pytest.mark.parametrize("shift_ends", ["unloading", "arrival", "depot"])
@pytest.mark.parametrize("size", range(1, 9))
def test_the_front_of_the_papers_model_equals_brute_force(size, shift_ends, additions):
    for seed in range(2 if size < 7 else 1):
        assert_true_front(random_problem(100 * size + seed, size, additions, shift_ends))


@pytest.mark.parametrize("addition", ADDITIONS)
@pytest.mark.parametrize("seed", range(6))
def test_each_addition_alone_equals_brute_force(seed, addition):
    assert_true_front(random_problem(seed, 5, [addition]))


# In the last three, some sites can only be served together, for want of a road to or from either alone.
@pytest.mark.parametrize("seed", [*range(40), 1025, 1073, 1193])
def test_combined_additions_equal_brute_force(seed):
    chosen = np.random.default_rng(seed).random(len(ADDITIONS)) < (1.0 if seed < 6 else 0.5)
    additions = [name for name, used in zip(ADDITIONS, chosen, strict=True) if used]
    assert_true_front(random_problem(seed, 5, additions), iterations=25_000)
