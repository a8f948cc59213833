"""Items, volume, stock, hours and access: on Haiti's camps, and on seeded cases beside independent references."""

import argparse
import json
import statistics
from dataclasses import replace
from pathlib import Path

import numpy as np

from ccvrp_core import Budget, Item, ItemTable, Problem, ReadOptions, front_json, make_problem, read_sites, solve
from ccvrp_core.planning import warm_up

from .report import print_table
from .shortage import AT_SEA, haiti_day, timed

ITEMS = ItemTable(
    (Item("rice", 25, 0.035, 0.05), Item("blankets", 28, 0.18, 0.02), Item("soap", 0.225, 0.0003, 1)),
    {"": (np.inf, np.inf, 100_000)},
)
VOLUME_M3 = 20


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("camps", type=Path, nargs="?", help="IOM's 2013 list of Haiti's camps")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--tiny", type=int, default=0, metavar="N", help="so many fronts beside brute force")
    parser.add_argument("--checked", type=int, default=0, metavar="N", help="so many larger cases by the checker")


def run(flags: argparse.Namespace) -> None:
    warm_up(further_limits=True)
    if flags.camps:
        answers: dict[str, dict] = {"most": {}, "even": {"share": "even"}, "days auto": {"days": "auto"}}
        headers = ["answer", *(f"{item.name} (%)" for item in ITEMS.items), "least share (%)", "days", "first plan (s)"]
        print_table(headers, (_row(name, _day(flags.camps, answer), flags) for name, answer in answers.items()))
    if flags.tiny:
        print(f"\nOf {flags.tiny} fronts, these seeds differ from brute force: {_differing(flags.tiny)}")
    if flags.checked:
        print(f"\nOf {flags.checked} larger cases, these seeds break a limit: {_faulty(flags.checked)}")


def _day(camps: Path, answer: dict) -> Problem:
    options = ReadOptions(depot="18.58,-72.29", leave_out=frozenset({AT_SEA}), unload_min_per_unit=0.005, items=ITEMS)
    settings = replace(haiti_day(camps, **answer).settings, volume_m3=VOLUME_M3)
    return make_problem(read_sites(camps, options).site_list(), settings)


def _row(name: str, problem: Problem, flags: argparse.Namespace) -> list[str]:
    needs, figures = problem.cargo.total(site.goods for site in problem.sites), []
    for seed in range(1, flags.seeds + 1):
        plan, first = timed(problem, Budget(seconds=flags.seconds, seed=seed))
        got = problem.cargo.total(stop.goods for route in plan.routes for stop in route.stops)
        figures.append([*(100 * np.divide(got, needs)), 100 * plan.least_share, plan.days, first])
    return [name, *(f"{statistics.mean(c):.1f} ({min(c):.1f} to {max(c):.1f})" for c in zip(*figures, strict=True))]


def _differing(count: int) -> list[int]:
    from tests.search.cargo_cases import whole_cases

    differing = []
    for seed, problem, expected in whole_cases(count):
        found = [
            (p.total_wait_min, p.overtime_cost) for p in solve(problem, Budget(iterations=60_000, threads=2)).plans
        ]
        if len(found) != len(expected) or not np.allclose(found, expected, atol=1e-5):
            differing.append(seed)
    return differing


def _faulty(count: int) -> list[int]:
    from tests.search.cargo_cases import larger_problem
    from tests.search.checker import faults

    def is_faulty(problem: Problem) -> bool:
        plans = json.loads(front_json(problem, solve(problem, Budget(iterations=2000, threads=2))))["plans"]
        return any(fault for plan in plans for fault in faults(problem, plan))

    return [seed for seed in range(count) if is_faulty(larger_problem(seed))]
