"""Seeded tiny problems for the bound, with any mix of what it covers."""

import math

import numpy as np

from ccvrp_core import Budget, NoPlanError, Settings, Site, SiteList, Travel, Vehicle, make_problem, solve, wait_bound
from tests.search.brute_force import true_front


def bound_case(seed):
    random = np.random.default_rng([18, seed])
    ranked, mixed, timed, hours, lopsided, gaps, access, fractions = random.random(8) < (
        0.4,
        0.4,
        0.3,
        0.3,
        0.5,
        0.2,
        0.15,
        0.3,
    )
    size, count, days = int(random.integers(2, 7)), int(random.integers(1, 4)), 1 + (random.random() < 0.1)
    depots = tuple(Site(f"D{k}", *random.uniform(0, 50, 2)) for k in range(2 if mixed else 1))
    demands = random.integers(1, 10, size) * (0.37 if fractions else 1.0)

    def site(k):
        opens = random.uniform(0, 80) if hours and random.random() < 0.6 else 0.0
        closes = opens + random.uniform(30, 150) if hours and random.random() < 0.6 else math.inf
        return Site(
            f"S{k}",
            *random.uniform(0, 50, 2).round(-1 if seed % 7 == 0 else 3),
            demand=round(float(demands[k]), 2),
            unload_min=float(random.choice([0, 0, 3, 15])),
            priority=float(random.choice([0, 0.5, 1, 2, 3, 40])) if ranked else 1.0,
            deadline_min=random.uniform(50, 160) if timed and random.random() < 0.5 else math.inf,
            opens_min=opens,
            closes_min=closes,
            reopens_min=closes + 40 if random.random() < 0.3 else math.inf,
            only_vehicles=("Van",) if access and mixed and random.random() < 0.4 else (),
        )

    capacity = round(max(demands.max(), random.uniform(1.0, 1.7) * demands.sum() / count), 2)
    settings = Settings(
        vehicles=count,
        capacity=capacity,
        max_min=random.choice([math.inf, 150, 260]),
        shift_ends=("unloading", "arrival", "depot")[seed % 3],
        stop_min=float(random.choice([0, 4])),
        days=days,
    )
    fleet = [
        Vehicle(
            f"{('Van', 'Lorry')[k % 2]} #{k}",
            round(capacity * (1, 1.4)[k % 2], 2),
            depots[k % len(depots)].id,
            max_min=settings.max_min + 20 * k,
            start_min=float(random.choice([0, 12])),
            speed_factor=float(random.choice([0.7, 1, 1.5])),
        )
        for k in range(count)
    ]
    minutes = random.uniform(0, 8, (len(depots) + size,) * 2) ** 2
    minutes[random.random(minutes.shape) < (0.25 if gaps else 0)] = math.inf
    np.fill_diagonal(minutes, 0)
    site_list = SiteList(depots, tuple(map(site, range(size))), geographic=False)
    return make_problem(
        site_list, settings, fleet=fleet if mixed else None, travel=Travel(minutes) if lopsided else None
    )


def optimum_and_bounds(problem):
    """Each bound as it was found, from a hurried plan; or None where there is no bound."""
    try:
        front, bounds = solve(problem, Budget(iterations=20, threads=1)), []
    except NoPlanError:
        assert true_front(problem)[0] == 0, "The search found no plan, but brute force serves a site."
        return None
    if (last := wait_bound(problem, front, 0.5, watch=bounds.append)) is None:
        return None
    return true_front(problem)[1][0][0] + 1e-7, [*bounds, last]
