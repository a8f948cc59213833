"""OR-Tools on the same problem, with as much processor time as the default engine: one process for each core.

Total wait is a soft upper bound of 0 on every arrival, and overtime a soft bound of TNormal at each route's end. Where
there can be overtime, the time is shared among a sweep of its weights, and every solution on the way counts. Building
the model is not charged.
"""

import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np

from ccvrp_core import Problem, ShiftEnds, Visit
from ccvrp_core.model.budget import usable_cores
from ccvrp_core.model.plan import Itinerary

TICKS = 1000
"""A minute, in the solver's whole numbers."""
WAIT_WEIGHT = 10
"""Against 1 for driving time. Guided local search penalises arcs by their cost, so without any it would not guide."""
OVERTIME_WEIGHTS = (0, 20, 80, 400)
STARTS = ("PARALLEL_CHEAPEST_INSERTION", "PATH_CHEAPEST_ARC")


def ortools_routes(problem: Problem, seconds: float) -> list[Itinerary]:
    cores = usable_cores()
    weights = OVERTIME_WEIGHTS if math.isfinite(problem.settings.normal_min) else (0,)
    runs = cores * math.ceil(len(weights) / cores)
    with ProcessPoolExecutor(cores, multiprocessing.get_context("spawn")) as pool:
        futures = [
            pool.submit(search, problem, weights[k % len(weights)], STARTS[k % 2], seconds * cores / runs)
            for k in range(runs)
        ]
        return [itinerary for future in futures for itinerary in future.result()]


def search(problem: Problem, overtime_weight: int, start: str, seconds: float) -> list[Itinerary]:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    places, vehicles = problem.places, range(len(problem.vehicles))
    depots = [problem.index[vehicle.depot] for vehicle in problem.vehicles]
    manager = pywrapcp.RoutingIndexManager(len(places), len(vehicles), depots, depots)
    model = pywrapcp.RoutingModel(manager)
    _describe(problem, manager, model, overtime_weight)
    found: list[Itinerary] = []

    def record() -> None:
        routes: list[list[Visit]] = []
        for vehicle in vehicles:
            routes.append([])
            index = model.Start(vehicle)
            while not model.IsEnd(index := model.NextVar(index).Value()):
                site = places[manager.IndexToNode(index)]
                routes[-1].append(Visit(site.id, site.demand))
        found.append(routes)

    # With one objective only the best counts, and reading every solution out would waste the peer's time.
    best_cost = math.inf

    def record_if_useful() -> None:
        nonlocal best_cost
        if model.CostVar().Max() < best_cost or math.isfinite(problem.settings.normal_min):
            best_cost = min(best_cost, model.CostVar().Max())
            record()

    model.AddAtSolutionCallback(record_if_useful)
    options = pywrapcp.DefaultRoutingSearchParameters()
    options.first_solution_strategy = getattr(routing_enums_pb2.FirstSolutionStrategy, start)
    options.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    options.guided_local_search_lambda_coefficient = 0.1 * WAIT_WEIGHT * max(1.0, len(places) / len(vehicles) / 2)
    options.time_limit.FromMilliseconds(round(1000 * seconds))
    model.SolveWithParameters(options)
    return found


def _describe(problem: Problem, manager: Any, model: Any, overtime_weight: int) -> None:
    settings, places, depots = problem.settings, problem.places, len(problem.site_list.depots)
    unload = np.array([place.unload_min for place in places])
    drive = problem.travel.minutes.copy()
    if settings.shift_ends != ShiftEnds.DEPOT:
        drive[:, :depots] = 0
    transit = drive + unload[:, None]
    if settings.shift_ends == ShiftEnds.ARRIVAL:
        transit[:, :depots] = 0

    def register(minutes: np.ndarray) -> int:
        return model.RegisterTransitMatrix(np.ceil(minutes * TICKS - 1e-6).astype(np.int64).tolist())

    model.SetArcCostEvaluatorOfAllVehicles(register(drive))
    latest_opening = max(place.opens_min for place in places)
    horizon = round(TICKS * min(settings.max_min, latest_opening + transit.max() * len(places)))
    model.AddDimension(register(transit), horizon if problem.has_hours else 0, horizon, True, "time")
    demands = model.RegisterUnaryTransitVector([math.ceil(TICKS * place.demand) for place in places])
    model.AddDimension(demands, 0, math.floor(TICKS * problem.vehicles[0].capacity), True, "load")
    time = model.GetDimensionOrDie("time")
    for node in set(range(depots)) - {problem.index[vehicle.depot] for vehicle in problem.vehicles}:
        model.ActiveVar(manager.NodeToIndex(node)).SetValue(0)  # A depot with no vehicle is no site.
        model.AddDisjunction([manager.NodeToIndex(node)], 0)
    for node in range(depots, len(places)):
        time.SetCumulVarSoftUpperBound(manager.NodeToIndex(node), 0, WAIT_WEIGHT)
        if problem.has_hours:
            closes = min(horizon, TICKS * places[node].closes_min)
            time.CumulVar(manager.NodeToIndex(node)).SetRange(round(TICKS * places[node].opens_min), round(closes))
        # A site may be left out at a prohibitive price, so that a tight fleet still gives a start to repair.
        model.AddDisjunction([manager.NodeToIndex(node)], 100 * WAIT_WEIGHT * horizon)
    for vehicle in range(len(problem.vehicles)) if overtime_weight else ():
        time.SetCumulVarSoftUpperBound(model.End(vehicle), round(TICKS * settings.normal_min), overtime_weight)
