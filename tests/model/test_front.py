import numpy as np
import pytest

from ccvrp_core import Front, InputError, Plan
from ccvrp_core.model.front import READABLE
from tests.support import objectives


def front_of(points):
    return Front.of(Plan((), wait, cost, 0, 0) for wait, cost in points)


def test_beaten_and_repeated_plans_are_dropped():
    points = [(5, 5), (1, 9), (5, 5), (6, 5), (1 + 1e-13, 8), (9, 0), (9, 1)]
    assert objectives(front_of(points)) == [(1 + 1e-13, 8), (5, 5), (9, 0)]


def test_the_recommendation_scales_each_objective_by_its_range():
    assert front_of([(100, 9000), (101, 2000), (110, 0)]).recommended == 1
    assert front_of([(7, 0)]).recommended == 0


def test_thinning_keeps_the_ends_and_the_shape():
    points = [(wait, 1000 / wait) for wait in np.linspace(1, 30, 500)]
    kept = objectives(front_of(points))
    assert len(kept) == READABLE
    assert (kept[0], kept[-1]) == (points[0], points[-1])
    for wait, cost in points:
        assert any(w <= wait + 0.02 * 29 and c <= cost + 0.02 * 967 for w, c in kept)


def test_plans_are_found_by_role_or_by_their_number_from_one():
    front = front_of([(1, 9), (2, 2), (9, 1)])
    assert [front.find(choice) for choice in ("fastest", "recommended", "least-overtime", "1", "3")] == [0, 1, 2, 0, 2]
    for choice in ("0", "4", "best"):
        with pytest.raises(InputError, match="no plan"):
            front.find(choice)
