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
