"""A real day: Haiti's camps at 2 kg a person, with a mixed fleet, reloads and split deliveries."""

import argparse
import time
from pathlib import Path

from ccvrp_core import Budget, Front, Problem, ReadOptions, Settings, make_problem, read_fleet, read_sites, solve
from ccvrp_core.planning import warm_up

from .report import print_table

FLEET = b"name,count,capacity\n5 t,10,5000\n10 t,10,10000\n"
AIRPORT = "18.575,-72.295"


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("camps", type=Path, help="IOM's 2013 list of Haiti's camps")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seeds", type=int, default=3)


def haiti(camps: Path) -> Problem:
    """20 km/h in the city; 10 min a stop and 6 min a tonne to unload; 30 min to reload."""
    options = ReadOptions(depot=AIRPORT, demand_per_person=2, unit="kg", unload_min=10, unload_min_per_unit=0.006)
    site_list = read_sites(camps, options).site_list()
    settings = Settings(normal_min=600, max_min=840, speed_kmh=20, reload_min=30)
    return make_problem(site_list, settings, fleet=read_fleet(FLEET, site_list, settings))


def run(flags: argparse.Namespace) -> None:
    warm_up()
    problem = haiti(flags.camps)
    headers = ["seed", "first whole plan", "its mean wait", "plans", "unserved", "limits broken", "least mean wait"]
    print_table(
        [*headers, "least overtime"], (_row(problem, seed, flags.seconds) for seed in range(1, flags.seeds + 1))
    )


def _row(problem: Problem, seed: int, seconds: float) -> list[object]:
    first: list[str] = []
    began = time.perf_counter()

    def watch(_: float, front: Front | None) -> None:
        if not first and front and not front.plans[0].partial:
            first.extend([f"{time.perf_counter() - began:.1f} s", f"{front.plans[0].mean_wait_min:.1f} min"])

    plans = solve(problem, Budget(seconds=seconds, seed=seed), watch=watch).plans
    faults = max(len(plan.unserved) for plan in plans), sum(len(plan.breaches) for plan in plans)
    best = f"{plans[0].mean_wait_min:.1f} min", f"{plans[-1].overtime_min:,.0f} min"
    return [seed, *(first or ["none", ""]), len(plans), *faults, *best]
