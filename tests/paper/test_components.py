"""Each part of DGWO-F2OPT against values worked out apart from the kernels."""

import itertools

import numba
import numpy as np
import pytest

from ccvrp_core import Site, Visit, evaluate
from ccvrp_core.jit.random import uniform
from ccvrp_core.model.front import utopia_optimum
from ccvrp_core.paper.driver import make_case, make_pack
from ccvrp_core.paper.kernels import decoding, fitness, layout, leaders, two_opt, wolves
from ccvrp_core.paper.kernels.layout import PENALTY
from tests.search.cases import random_problem
from tests.support import plane


def callable_(kernel):
    """Inner kernels have no entry from Python."""
    return numba.njit(kernel.py_func, _nrt=False)


decode, write_back, score = map(callable_, (decoding.decode, decoding.write_back, fitness.fitness))
update_set, update_best_three = map(callable_, (leaders.update_set, leaders.update_best_three))
add_along, reversal, run_two_opt = map(callable_, (two_opt.add_along, two_opt.reversal, two_opt.two_opt))
update_position, choose_leaders, assess = map(callable_, (wolves.update_position, wolves.choose_leaders, wolves.assess))
draw = callable_(uniform)


def paths_of(pack):
    return [pack.paths.nodes[a:b].tolist() for a, b in itertools.pairwise(pack.paths.starts)]


def test_decoding_divides_the_range_equally_and_ranks_within_each_part():
    pack = make_pack(7, 4, seed=1)
    decode(np.array([0.30, 1.0, 0.1, 0.26, 0.0, 0.80, 0.30]), pack.paths)
    assert paths_of(pack) == [[5, 3], [4, 1, 7], [], [6, 2]]


def test_an_order_written_back_decodes_to_itself():
    pack, position = make_pack(4, 2, seed=1), np.array([0.1, 0.2, 0.3, 0.9])
    decode(position, pack.paths)
    pack.paths.nodes[:3] = 3, 1, 2
    write_back(position, pack.paths)
    assert position.tolist() == [0.2, 0.3, 0.1, 0.9]


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({}, (24, 20 * 5, True)),
        ({"capacity": 2}, (24 + PENALTY, 100 + PENALTY, False)),
        ({"max_min": 22}, (24, 100 + 3 * PENALTY, False)),
    ],
)
def test_overload_penalises_both_values_and_a_long_shift_only_the_second(limits, expected):
    problem = plane(Site("A", 3, 4, 2, 10), Site("B", 3, 0, 1, 6), normal_min=20, **limits)
    pack = make_pack(2, 1, seed=1)
    decode(np.array([0.1, 0.2]), pack.paths)
    assert score(make_case(problem), pack.paths, False) == pytest.approx(expected, rel=1e-8)


def members(points, most=80, seed=1, update=None):
    pack = make_pack(1, 1, seed, most)
    for first, second in points:
        arguments = pack.leaders, (float(first), float(second), True), np.array([float(first)]), pack.paths
        update(*arguments) if update else update_set(*arguments, pack.random)
    kept = pack.leaders.fitness[: pack.leaders.size[0]]
    assert pack.leaders.positions[: len(kept), 0].tolist() == kept[:, 0].tolist()
    return [tuple(point) for point in kept.tolist()]


def test_a_dominated_or_equal_wolf_changes_nothing():
    assert members([(2, 2), (2, 3), (3, 3), (2, 2)]) == [(2, 2)]


def test_a_dominating_wolf_replaces_the_first_it_beats_and_deletes_the_others():
    assert members([(1, 9), (4, 6), (5, 5), (9, 1), (6, 4), (3, 4)]) == [(1, 9), (3, 4), (9, 1)]


def test_an_incomparable_wolf_is_added():
    assert members([(1, 9), (9, 1), (5, 5)]) == [(1, 9), (9, 1), (5, 5)]


def test_past_mp_a_random_member_of_the_fullest_of_ten_intervals_leaves():
    points = [(first, 100 - first) for first in (0, 25, 51, 55, 59, 61, 62, 100)]
    evicted = {(set(points) - set(members(points, most=7, seed=seed))).pop()[0] for seed in range(40)}
    assert evicted == {51, 55, 59}


def test_for_one_objective_the_leaders_are_the_best_three():
    assert members([(v, v) for v in (5, 9, 7, 7, 8, 1)], update=update_best_three) == [(1, 1), (5, 5), (7, 7)]


@pytest.mark.parametrize(("size", "distinct"), [(1, 1), (2, 2), (3, 3), (6, 3)])
def test_leaders_are_drawn_at_random_and_differ_where_they_can(size, distinct):
    pack, alphas = make_pack(1, 1, seed=3), set()
    pack.leaders.size[0], pack.leaders.positions[:size, 0] = size, range(size)
    for _ in range(60):
        choose_leaders(pack, True)
        assert len(set(pack.chosen[:, 0])) == distinct
        alphas.add(pack.chosen[0, 0])
    assert alphas == set(range(size))


def test_one_position_update_follows_equations_14_to_22():
    position, wa = np.array([0.2, 0.9, 0.5, 0.0]), 1.5
    chosen = np.array([[0.4, 0.1, 0.95, 0.0], [0.5, 0.3, 0.99, 0.1], [0.6, 0.2, 0.9, 0.7]])
    twin = np.array([7], np.uint64)
    r1, r2 = np.array([draw(twin) for _ in range(24)]).reshape(4, 3, 2).T
    distances = np.abs(2 * r1 * chosen - position)
    expected = (chosen - (2 * wa * r2 - wa) * distances).mean(axis=0).clip(0, 1)
    update_position(position, chosen, wa, np.array([7], np.uint64))
    np.testing.assert_allclose(position, expected)


def driven(problem, path):
    sites = [problem.sites[node - 1] for node in path]
    route = evaluate(problem, [[Visit(site.id, site.demand) for site in sites]]).routes[0]
    loop = [0, *path, 0]
    return route.wait_min, route.operation_min, problem.travel.minutes[loop[:-1], loop[1:]].sum()


@pytest.mark.parametrize("additions", [(), ("asymmetric",)])
@pytest.mark.parametrize("shift_ends", ["unloading", "arrival", "depot"])
def test_the_constant_time_change_of_every_reversal_equals_recomputation(shift_ends, additions):
    problem = random_problem(5, 8, additions, shift_ends)
    case, sums, path = make_case(problem), make_pack(8, 1, seed=1).sums, np.array([3, 8, 1, 6, 2, 7, 5, 4])
    add_along(case, path, sums)
    wait, _, travel = driven(problem, path)
    for i, j in itertools.combinations(range(8), 2):
        new_wait, operation, new_travel = driven(problem, [*path[:i], *path[i : j + 1][::-1], *path[j + 1 :]])
        assert reversal(case, path, sums, i, j) == pytest.approx((new_wait - wait, operation, new_travel - travel))


# A, B waits 1 + 42 = 43 and ends at 42; B, A waits 10 + 30 = 40 and ends at 60.
DILEMMA = {"minutes": [[0, 1, 10], [1, 0, 11], [10, 20, 0]], "normal_min": 40, "overtime_rate": 1}
SLOW_FIRST = Site("A", 1, 0, 1, 30), Site("B", 2, 0, 1, 0)


@pytest.mark.parametrize(
    ("weights", "max_min", "expected"),
    [((1.0, 0.0, 0.0), 99, [2, 1]), ((0.5, 0.5, 0.0), 99, [1, 2]), ((1.0, 0.0, 0.0), 59, [1, 2])],
    ids=["wait alone", "weighted with overtime", "past TOPMax"],
)
def test_a_move_needs_a_lower_cf_and_a_shift_within_topmax(weights, max_min, expected):
    path = np.array([1, 2])
    run_two_opt(make_case(plane(*SLOW_FIRST, max_min=max_min, **DILEMMA)), path, make_pack(2, 1, 1).sums, weights)
    assert path.tolist() == expected


@pytest.mark.parametrize(
    ("search", "capacity", "orders"),
    [(layout.FLOATING_2OPT, 2, {(1, 2), (2, 1)}), (layout.WAIT_2OPT, 2, {(2, 1)}), (layout.WAIT_2OPT, 1.5, {(1, 2)})],
    ids=["weights float", "plain 2-opt", "overloaded"],
)
def test_local_search_floats_its_weights_and_skips_overloaded_plans(search, capacity, orders):
    case, pack, seen = make_case(plane(*SLOW_FIRST, capacity=capacity, **DILEMMA)), make_pack(2, 1, 1), set()
    for _ in range(60):
        assess(case, pack, np.array([0.1, 0.2]), search)
        seen.add(tuple(paths_of(pack)[0]))
    assert seen == orders


@pytest.mark.parametrize("scaled", [False, True])
def test_the_utopia_optimum_of_table_6(scaled):
    table = [(2797, 2540), (2723, 3380), (2999, 2420), (2895, 2500), (2759, 3000), (2737, 3180)]
    assert table[utopia_optimum(table, scaled)] == (2797, 2540)
