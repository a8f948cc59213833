"""Each move's figures against a full recomputation by the evaluator."""

import numba
import numpy as np
import pytest

from ccvrp_core import evaluate
from ccvrp_core.search.kernels.anneal import anneal, begin
from ccvrp_core.search.kernels.layout import END
from ccvrp_core.search.kernels.recreate import cheapest_gap, insert
from ccvrp_core.search.packing import Packing, new_archive, new_state
from tests.search.cases import ADDITIONS, random_problem

OVERTIME_PRICE, OVERLOAD_PRICE = 0.7, 3.0


@numba.njit(_nrt=False)
def insert_cheapest(instance, state, job, route):
    price, gap, way = cheapest_gap(instance, state, job, route, True, np.inf, 0.0)
    insert(state, job, route, gap, way)
    return price


def prepared(problem, seed):
    packing = Packing(problem)
    instance = packing.instance()
    state, archive = new_state(instance, seed), new_archive(instance)
    goal = state.goal[0]
    goal["wait_price"], goal["cap"], goal["overtime_price"] = 1.0, np.inf, OVERTIME_PRICE
    goal["overload_price"] = goal["usual_overload_price"] = OVERLOAD_PRICE
    return packing, instance, state, archive


def tour_of(state):
    rows = zip(state.visits, state.routes["size"], strict=True)
    return np.array([job for row, size in rows for job in (*row[:size], END)], np.int32)


def recomputed(packing, state):
    problem = packing.problem
    plan = evaluate(problem, packing.itinerary(tour_of(state).tolist()))
    overload = sum(
        max(0.0, route.trip_load(trip) - vehicle.capacity)
        for route, vehicle in zip(plan.routes, problem.vehicles, strict=True)
        for trip in range(1, route.trips + 1)
    )
    return np.array([plan.total_wait_min, plan.overtime_cost, overload])


@pytest.mark.parametrize("additions", [(), ("priority", "fleet"), ("reloads",), ("reloads", "priority", "fleet")])
@pytest.mark.parametrize("asymmetric", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_an_insertions_price_is_the_change_in_cost(seed, asymmetric, additions):
    packing, instance, state, archive = prepared(random_problem(seed, 24, additions + ("asymmetric",) * asymmetric), 1)
    nothing, routes = np.zeros(0, np.int32), len(state.routes)
    begin(instance, state, archive, np.full(routes, END, np.int32), nothing)
    for job in range(len(instance.jobs)):
        before = recomputed(packing, state)
        price = insert_cheapest(instance, state, job, job * 7 % routes)
        change = (recomputed(packing, state) - before) @ [1.0, OVERTIME_PRICE, OVERLOAD_PRICE]
        assert price == pytest.approx(change, abs=1e-4)
        begin(instance, state, archive, tour_of(state), nothing)


@pytest.mark.parametrize("seed", range(12))
def test_after_any_step_kept_or_undone_the_running_figures_are_the_evaluators(seed):
    additions = [name for k, name in enumerate(ADDITIONS[:-1]) if (seed * 37 + 5) >> k & 1]
    packing, instance, state, archive = prepared(random_problem(seed, 24, additions), seed)
    everyone = np.arange(len(instance.jobs), dtype=np.int32)
    begin(instance, state, archive, np.full(len(state.routes), END, np.int32), everyone)
    seen = set()
    for step in range(200):
        anneal(instance, state, archive, 1, (1e6, 1.0)[step % 2], 1.0)
        running = [state.routes[name].sum() for name in ("wait", "overtime", "overload")]
        np.testing.assert_allclose(running, recomputed(packing, state), atol=1e-4)
        tour = tour_of(state)
        assert sorted(tour[tour >= 0]) == list(everyone)
        seen.add(tour.tobytes())
    assert len(seen) > 50
