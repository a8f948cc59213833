"""The true front of a tiny problem, by trying everything. Written from the model's definition, apart from the
evaluator and the kernels."""

import itertools
import math


def true_front(problem, parts=None):
    """(worth served, [(wait, overtime cost)]). `parts` are (site, quantity); by default each site is one."""
    parts = parts or [(site, site.demand) for site in problem.sites]
    fronts = {frozenset(): [(0.0, 0.0)]}
    for vehicle in problem.vehicles:
        own = _routes(problem, vehicle, parts)
        merged = {}
        for (served, before), (added, route) in itertools.product(fronts.items(), own.items()):
            if not served & added:
                merged.setdefault(served | added, []).extend((w + v, c + d) for w, c in before for v, d in route)
        fronts = {served: _pareto(points) for served, points in merged.items()}
    worth = {served: sum(parts[k][0].priority * parts[k][1] for k in served) for served in fronts}
    most = max(worth.values())
    return most, _pareto([point for served in fronts if worth[served] > most - 1e-9 for point in fronts[served]])


def _routes(problem, vehicle, parts):
    """For each set of parts, the best that this vehicle can do with exactly those."""
    found = {frozenset(): [(0.0, 0.0)]}
    index, settings = problem.index, problem.settings

    def drive(a, b):
        return problem.travel.minutes[index[a], index[b]] / vehicle.speed_factor

    def extend(served, here, last_arrival, clock, load, wait):
        for k, (site, quantity) in enumerate(parts):
            if k in served:
                continue
            ways = [
                (last_arrival if here == site.id else clock + drive(here, site.id), clock + drive(here, site.id), load)
            ]
            if served and settings.reload_min is not None:
                again = clock + drive(here, vehicle.depot) + settings.reload_min + drive(vehicle.depot, site.id)
                ways.append((again, again, 0.0))
            for arrival, unloading_from, carried in ways:
                if carried + quantity > vehicle.capacity + 1e-9 or arrival > site.deadline_min or math.isinf(arrival):
                    continue
                leave = unloading_from + site.unload_min * quantity / site.demand
                total = wait + site.priority * quantity / site.demand * arrival
                end = {"arrival": arrival, "unloading": leave, "depot": leave + drive(site.id, vehicle.depot)}
                worked = end[settings.shift_ends] - vehicle.start_min
                if worked <= vehicle.max_min and math.isfinite(worked):
                    cost = vehicle.overtime_rate * max(0.0, worked - vehicle.normal_min)
                    found.setdefault(served | {k}, []).append((total, cost))
                extend(served | {k}, site.id, arrival, leave, carried + quantity, total)

    extend(frozenset(), vehicle.depot, 0.0, vehicle.start_min, 0.0, 0.0)
    return {served: _pareto(points) for served, points in found.items()}


def _pareto(points):
    front = []
    for wait, cost in sorted((round(wait, 8), round(cost, 8)) for wait, cost in points):
        if not front or cost < front[-1][1] - 1e-6:
            if front and wait < front[-1][0] + 1e-6:
                front.pop()
            front.append((wait, cost))
    return front
