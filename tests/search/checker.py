"""Checks a plan's JSON against the problem's own numbers. It shares nothing with the evaluator or the engine."""

import math
from collections import Counter

SLACK = 1e-6


def faults(problem, plan):
    places, items, settings = {p.id: p for p in problem.site_list.places}, problem.site_list.items, problem.settings
    got, taken, wait, cost = Counter(), Counter(), 0.0, 0.0

    def goods(entry):
        return [entry["items"][item.name] for item in items] or [entry["quantity"]]

    for route in plan["routes"]:
        vehicle, day = problem.vehicles[route["number"] - 1], 1440 * (route["day"] - 1)
        depot = here = places[vehicle.depot]
        clock, trip, kg, m3 = day + vehicle.start_min, 1, 0.0, 0.0
        for stop in route["stops"]:
            site = places[stop["site"]]
            if stop["trip"] != trip:
                clock += math.dist(here.point, depot.point) / vehicle.speed_factor + settings.reload_min
                here, trip, kg, m3 = depot, stop["trip"], 0.0, 0.0
            arrival = clock + math.dist(here.point, site.point) / vehicle.speed_factor
            spans = [(site.opens_min, site.closes_min), (site.reopens_min, site.closes_min + 1440)]
            start = min(max(arrival, day + a) if arrival <= day + b + SLACK else math.inf for a, b in spans)
            if abs(arrival - stop["arrival_min"]) > SLACK or not abs(start - stop["start_min"]) <= SLACK:
                yield f"{site.id}: wrong times, or closed"
            if start > site.deadline_min + SLACK:
                yield f"{site.id}: late"
            if site.only_vehicles and vehicle.name.split()[0].lower() not in [
                kind.lower() for kind in site.only_vehicles
            ]:
                yield f"{site.id}: barred"
            for k, amount in enumerate(goods(stop)):
                if amount < 0 or amount != int(amount):
                    yield f"{site.id}: no whole units"
                got[site.id, k] += amount
                taken[depot.id, k] += amount
                m3 += amount * items[k].m3 if items else 0
            if (
                items
                and abs(sum(n * item.kg for n, item in zip(goods(stop), items, strict=True)) - stop["quantity"]) > SLACK
            ):
                yield f"{site.id}: wrong weight"
            kg, share = kg + stop["quantity"], stop["quantity"] / site.demand
            if kg > vehicle.capacity + SLACK or m3 > vehicle.volume_m3 + SLACK:
                yield f"{vehicle.name}: overloaded"
            here, clock, wait = (
                site,
                start + settings.stop_min + share * site.unload_min,
                wait + site.priority * share * start,
            )
        home = clock + math.dist(here.point, depot.point) / vehicle.speed_factor
        end = {"arrival": start, "unloading": clock, "depot": home}[
            "depot" if settings.days > 1 else settings.shift_ends
        ]
        if (worked := end - day - vehicle.start_min) > vehicle.max_min + SLACK:
            yield f"{vehicle.name}: too long"
        cost += vehicle.overtime_rate * max(0.0, worked - vehicle.normal_min)
    for case in plan["unserved"]:
        for k, amount in enumerate(goods(case)):
            got[case["site"], k] += amount
    for site in problem.site_list.sites:
        if any(abs(got[site.id, k] - need) > SLACK for k, need in enumerate(site.needs or [site.demand])):
            yield f"{site.id}: what it gets and lacks is not its need"
    for depot in problem.site_list.depots:
        if any(taken[depot.id, k] > amount for k, amount in enumerate(depot.stock)):
            yield f"{depot.id}: overdrawn"
    if abs(wait - plan["total_wait_min"]) > 1e-4 or abs(cost - plan["overtime_cost"]) > 1e-4:
        yield "wrong objectives"
