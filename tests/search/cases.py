"""Seeded random problems, with any choice of the model's additions."""

import math

import numpy as np

from ccvrp_core import Settings, Site, SiteList, Travel, Vehicle, make_problem

ADDITIONS = ("priority", "deadline", "fleet", "reloads", "split", "shortage", "asymmetric", "no road")


def random_problem(seed, size, additions=(), shift_ends=None):
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 4)) if size < 20 else size // 8
    depots = tuple(Site(f"D{k}", *random.uniform(10, 40, 2)) for k in range(2 if "fleet" in additions else 1))
    demands = random.integers(1, 10, size).astype(float)
    capacity = max(9.0, math.ceil(1.3 * demands.sum() / count))
    if "reloads" in additions or "shortage" in additions:
        capacity = max(9.0, math.ceil(0.6 * demands.sum() / count))
    if "split" in additions:
        demands[0] = capacity + 2.5
        count += "shortage" not in additions and "reloads" not in additions
    sites = tuple(
        Site(
            f"S{k}",
            *random.uniform(0, 50, 2),
            demand=demand,
            unload_min=float(random.integers(0, 12)),
            priority=float(random.integers(1, 6)) if "priority" in additions else 1.0,
            deadline_min=random.uniform(25, 110) if "deadline" in additions and random.random() < 0.5 else math.inf,
        )
        for k, demand in enumerate(demands)
    )
    settings = Settings(
        vehicles=count,
        capacity=capacity,
        normal_min=random.uniform(45, 90),
        max_min=random.uniform(90, 130) if "shortage" in additions else random.uniform(250, 400),
        shift_ends=shift_ends or ("unloading", "arrival", "depot")[seed % 3],
        reload_min=7.0 if "reloads" in additions else None,
        stop_min=2.0 * (seed % 2),
    )
    fleet = travel = None
    if "fleet" in additions:
        fleet = [
            Vehicle(
                f"V{k}",
                capacity * (1, 1.5)[k % 2],
                depots[k % 2].id,
                normal_min=random.uniform(40, 90),
                max_min=settings.max_min + 10 * k,
                overtime_rate=random.uniform(5, 30),
                start_min=random.uniform(0, 20),
                speed_factor=random.uniform(0.7, 1.4),
            )
            for k in range(count)
        ]
    if "asymmetric" in additions or "no road" in additions:
        minutes = random.uniform(3, 50, (len(depots) + size,) * 2)
        minutes[random.random(minutes.shape) < 0.25 * ("no road" in additions)] = math.inf
        np.fill_diagonal(minutes, 0)
        travel = Travel(minutes)
    return make_problem(SiteList(depots, sites, geographic=False), settings, fleet=fleet, travel=travel)


def tight_problem(seed, **changes):
    """Up to 6 sites on a plane, whose whole-numbered demands mostly pass what the fleet can carry or has time for."""
    random = np.random.default_rng([12, seed])
    timed, reloads, ranked, mixed = random.random(4) < (0.2, 0.3, 0.4, 0.4)
    size, count = int(random.integers(1, 5 if timed else 7)), int(random.integers(1, 3 if reloads else 4))
    most = int(random.choice([12, 100, 2000]))
    sites = tuple(
        Site(
            f"S{k}",
            *(random.uniform(8, 30, 2) * random.choice([-1, 1], 2)),
            demand=float(random.integers(max(1, most // 10), most)),
            unload_min=float(random.choice([0, 10, 40, 120])),
            priority=float(random.integers(1, 4)) if ranked else 1.0,
            deadline_min=random.uniform(45, 120) if timed and random.random() < 0.6 else math.inf,
        )
        for k in range(size)
    )
    share = random.uniform(0.25, 0.6) if reloads else random.uniform(0.5, 1.2)
    capacity = math.ceil(share * sum(site.demand for site in sites) / count) + 1
    max_min = random.uniform(100, 200 if reloads else 300)
    settings = {
        "vehicles": count,
        "capacity": capacity,
        "normal_min": 0.7 * max_min,
        "max_min": max_min,
        "shift_ends": ("unloading", "arrival", "depot")[seed % 3],
        "reload_min": 20.0 if reloads else None,
        "stop_min": float(random.choice([0, 5])),
    }
    fleet = [
        Vehicle(
            f"V{k}",
            math.ceil(capacity * random.uniform(0.3, 1.5)),
            "D",
            60,
            max_min,
            start_min=5 * k,
            speed_factor=1 + k / 5,
        )
        for k in range(count)
    ]
    site_list = SiteList((Site("D", 0, 0),), sites, geographic=False)
    return make_problem(site_list, Settings(**settings | changes), fleet=fleet if mixed else None)


def even_level(problem, plan):
    """The lowest level that a plan of whole quantities does not reach; 0 if a site gets nothing."""
    got = {case: problem.place(case.site).demand - case.quantity for case in plan.unserved}
    claims = {case: problem.place(case.site).demand * problem.place(case.site).priority for case in plan.unserved}
    return min(((got[case] + 1) / claims[case] if got[case] else 0 for case in plan.unserved), default=math.inf)
