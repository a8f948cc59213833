"""Seeded random problems that mix items, volume, stock, opening hours, access, days and reloads."""

import itertools
import math

import numpy as np

from ccvrp_core import Item, Settings, Site, SiteList, Vehicle, make_problem
from tests.search.brute_force import true_front

ITEMS = Item("rice", 25, 0.04), Item("blankets", 7.5, 0.06), Item("soap", 0.45, 0.001)


def cargo_problem(seed, size, scarcity=1.0, **changes):
    """At a `scarcity` of 1 the fleet and the stock mostly just suffice."""
    random = np.random.default_rng([14, seed])
    has_items, has_volume, has_stock, has_hours, has_access, reloads, two_depots, ranked = random.random(8) < 0.6
    days = 2 if random.random() < 0.15 else 1
    items, count = ITEMS[: random.integers(1, 4)] if has_items else (), 2 if size < 8 else size // 5
    needs = random.integers(0, 12, (size, len(items) or 1)) * (1 if size < 8 else random.integers(1, 9, (size, 1)))
    needs[:, 0] += needs.sum(axis=1) == 0
    weights = needs @ ([item.kg for item in items] or [1.0])
    sites = []
    for k in range(size):
        opens = float(random.integers(0, 90)) if has_hours and random.random() < 0.6 else 0.0
        closes = opens + random.integers(30, 160) if has_hours and random.random() < 0.6 else math.inf
        sites.append(
            Site(
                f"S{k}",
                *random.uniform(0, 50, 2),
                demand=round(float(weights[k]), 6),
                unload_min=float(random.integers(0, 15)),
                people=float(random.integers(10, 500)),
                priority=float(random.integers(1, 4)) if ranked else 1.0,
                deadline_min=random.uniform(90, 200) if random.random() < 0.1 else math.inf,
                opens_min=opens,
                closes_min=float(closes),
                reopens_min=closes + 30.0 if random.random() < 0.2 else math.inf,
                only_vehicles=(("van",), ("Lorry",), ("Van", "Lorry"))[k % 3]
                if has_access and random.random() < 0.4
                else (),
                needs=tuple(needs[k].tolist()) if items else (),
            )
        )
    stock = np.ceil(
        needs.sum(axis=0) * random.uniform(*((0.5, 1.1) if two_depots else (1, 1.3)), (2, needs.shape[1])) / scarcity
    )
    depots = [
        Site(f"D{k}", *random.uniform(10, 40, 2), stock=tuple(stock[k]) if has_stock else ())
        for k in range(1 + two_depots)
    ]
    share = random.uniform(*((0.8, 1.2) if reloads else (1.3, 1.8)), (2, count)) / count / scarcity
    volume = float((needs @ [item.m3 for item in items]).sum()) if items and has_volume else math.inf
    fleet = [
        Vehicle(
            f"{('Lorry', 'Van')[k % 2]} #{k + 1}",
            max(25, math.ceil(share[0, k] * weights.sum())),
            depots[k // (1 if size < 8 else 2) % len(depots)].id,
            normal_min=random.uniform(60, 120),
            max_min=random.uniform(200, 330),
            start_min=5.0 * (k % 3),
            speed_factor=1 + k % 2 / 4,
            volume_m3=max(0.06, share[1, k] * volume),
        )
        for k in range(count)
    ]
    settings = {
        "shift_ends": ("unloading", "arrival", "depot")[seed % 3],
        "reload_min": 8.0 if reloads else None,
        "stop_min": 2.0 * (seed % 2),
        "days": days,
    }
    site_list = SiteList(depots, sites, False, "kg", items=items)
    return make_problem(site_list, Settings(**settings | changes), fleet=fleet)


def larger_problem(seed):
    return cargo_problem(seed, 10 + seed % 25, (1, 1, 1.5, 3)[seed % 4], share=("most", "even")[seed // 4 % 2])


def whole_cases(count):
    """Tiny ones in which one stop each can serve every site: the seed, the problem and its true front."""
    problems = ((seed, cargo_problem(seed, 3 + seed % 3)) for seed in itertools.count())
    solved = ((seed, problem, *true_front(problem)) for seed, problem in problems if problem.has_further_limits)
    whole = (
        (seed, problem, front)
        for seed, problem, most, front in solved
        if math.isclose(most, sum(site.priority * site.demand for site in problem.sites))
    )
    return itertools.islice(whole, count)
