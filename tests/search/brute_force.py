"""The true front of a tiny problem, by trying everything. Written from the model's definition, apart from the
evaluator and the kernels."""

import itertools
import math


def true_front(problem):
    """(priority times quantity served, [(wait, overtime cost)]), where a site gets all at one stop, or nothing."""
    fronts = {frozenset(): [(0.0, 0.0)]}
    for vehicle in problem.vehicles:
        own = _routes(problem, vehicle)
        merged = {}
        for (served, before), (added, route) in itertools.product(fronts.items(), own.items()):
            if not served & added:
                merged.setdefault(served | added, []).extend((w + v, c + d) for w, c in before for v, d in route)
        fronts = {served: _pareto(points) for served, points in merged.items()}
    prize = {served: sum(site.priority * site.demand for site in served) for served in fronts}
    most = max(prize.values())
    return most, _pareto([point for served in fronts if prize[served] > most - 1e-9 for point in fronts[served]])


def _routes(problem, vehicle):
    """For each set of sites, the best that this vehicle can do with exactly those."""
    found = {frozenset(): [(0.0, 0.0)]}
    index, settings = problem.index, problem.settings

    def drive(a, b):
        return problem.travel.minutes[index[a], index[b]] / vehicle.speed_factor

    def extend(served, here, clock, load, wait):
        for site in set(problem.sites) - served:
            ways = [(clock + drive(here, site.id), load)]
            if served and settings.reload_min is not None:
                ways.append(
                    (clock + drive(here, vehicle.depot) + settings.reload_min + drive(vehicle.depot, site.id), 0)
                )
            for arrival, carried in ways:
                if (
                    carried + site.demand > vehicle.capacity + 1e-9
                    or arrival > site.deadline_min
                    or math.isinf(arrival)
                ):
                    continue
                leave, total = arrival + settings.stop_min + site.unload_min, wait + site.priority * arrival
                end = {"arrival": arrival, "unloading": leave, "depot": leave + drive(site.id, vehicle.depot)}
                worked = end[settings.shift_ends] - vehicle.start_min
                if worked <= vehicle.max_min and math.isfinite(worked):
                    cost = vehicle.overtime_rate * max(0.0, worked - vehicle.normal_min)
                    found.setdefault(served | {site}, []).append((total, cost))
                extend(served | {site}, site.id, leave, carried + site.demand, total)

    extend(frozenset(), vehicle.depot, vehicle.start_min, 0.0, 0.0)
    return {served: _pareto(points) for served, points in found.items()}


def _pareto(points):
    front = []
    for wait, cost in sorted((round(wait, 8), round(cost, 8)) for wait, cost in points):
        if not front or cost < front[-1][1] - 1e-6:
            if front and wait < front[-1][0] + 1e-6:
                front.pop()
            front.append((wait, cost))
    return front
