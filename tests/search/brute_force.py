"""The true front of a tiny problem, by trying everything. Written from the model's definition, apart from the
evaluator and the kernels."""

import functools
import itertools
import math
from dataclasses import replace

_NOTHING = {frozenset(): [(0.0, 0.0)]}


def true_front(problem):
    """(priority times quantity served, [(wait, overtime cost)]), where a site gets all at one stop, or nothing.

    No route ends where no road leads home, unless that serves more.
    """
    anywhere, homeward = front_of(problem, False), front_of(problem, True)
    return homeward if homeward[0] > anywhere[0] - 1e-9 else anywhere


@functools.lru_cache(2)
def front_of(problem, must_get_home):
    fronts, routes = _NOTHING, functools.cache(_routes)
    for depot in problem.site_list.depots:
        own = _NOTHING
        for vehicle, day in itertools.product(problem.vehicles, range(problem.settings.days)):
            if vehicle.depot == depot.id:
                kind = replace(vehicle, name=vehicle.name.split()[0])  # Like vehicles have the same routes.
                own = _together(own, routes(problem, kind, 1440 * day, must_get_home))
        fronts = _together(fronts, {served: points for served, points in own.items() if _in_stock(depot, served)})
    prize = {served: sum(site.priority * site.demand for site in served) for served in fronts}
    most = max(prize.values())
    return most, _pareto([point for served in fronts if prize[served] > most - 1e-9 for point in fronts[served]])


def _together(first, second):
    merged = {}
    for (served, before), (added, route) in itertools.product(first.items(), second.items()):
        if not served & added:
            merged.setdefault(served | added, []).extend((w + v, c + d) for w, c in before for v, d in route)
    return {served: _pareto(points) for served, points in merged.items()}


def _in_stock(depot, served):
    return all(sum((site.needs or [site.demand])[k] for site in served) <= held for k, held in enumerate(depot.stock))


def _routes(problem, vehicle, day_min, must_get_home):
    """For each set of sites, the best that this vehicle can do with exactly those."""
    found = {frozenset(): [(0.0, 0.0)]}
    index, settings, minutes = problem.index, problem.settings, problem.travel.minutes.tolist()

    def drive(a, b):
        return minutes[index[a]][index[b]] / vehicle.speed_factor

    def fits(trip):
        m3 = sum(units * item.m3 for site in trip for units, item in zip(site.needs, problem.items, strict=True))
        return sum(site.demand for site in trip) <= vehicle.capacity + 1e-9 and m3 <= vehicle.volume_m3 + 1e-9

    def unloading_begins(site, arrival):
        spans = (site.opens_min, site.closes_min), (site.reopens_min, site.closes_min + 1440)
        return min(max(arrival, day_min + a) if arrival <= day_min + b else math.inf for a, b in spans)

    def extend(served, here, clock, trip, wait):
        for site in set(problem.sites) - served:
            if site.only_vehicles and vehicle.name.lower() not in map(str.lower, site.only_vehicles):
                continue
            ways = [(clock + drive(here, site.id), [*trip, site])]
            if served and settings.reload_min is not None:
                by_the_depot = drive(here, vehicle.depot) + settings.reload_min + drive(vehicle.depot, site.id)
                ways.append((clock + by_the_depot, [site]))
            for arrival, carried in ways:
                start = unloading_begins(site, arrival)
                if not fits(carried) or start > site.deadline_min or math.isinf(start):
                    continue
                leave, total = start + settings.stop_min + site.unload_min, wait + site.priority * start
                end = {"arrival": start, "unloading": leave, "depot": leave + drive(site.id, vehicle.depot)}
                worked = end["depot" if settings.days > 1 else settings.shift_ends] - day_min - vehicle.start_min
                if worked <= vehicle.max_min and math.isfinite(end["depot"] if must_get_home else worked):
                    cost = vehicle.overtime_rate * max(0.0, worked - vehicle.normal_min)
                    found.setdefault(served | {site}, []).append((total, cost))
                extend(served | {site}, site.id, leave, carried, total)

    extend(frozenset(), vehicle.depot, day_min + vehicle.start_min, [], 0.0)
    return {served: _pareto(points) for served, points in found.items()}


def _pareto(points):
    front = []
    for wait, cost in sorted((round(wait, 8), round(cost, 8)) for wait, cost in points):
        if not front or cost < front[-1][1] - 1e-6:
            if front and wait < front[-1][0] + 1e-6:
                front.pop()
            front.append((wait, cost))
    return front
