"""The answers to a shortage: on Haiti's camps with ten trucks, and on tiny cases beside an integer program."""

import argparse
import math
import statistics
import time
from pathlib import Path
from typing import Any

from ccvrp_core import Budget, Front, Plan, Problem, ReadOptions, Settings, ShiftEnds, make_problem, read_sites, solve
from ccvrp_core.planning import fewest_vehicles, warm_up

from .report import print_table

AT_SEA = 342
"""The row of a camp whose position is wrong."""
USABLE = 0.5
"""A plan on the way is usable once it delivers this share of what the final one does."""


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("camps", type=Path, nargs="?", help="IOM's 2013 list of Haiti's camps")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--tiny", type=int, default=0, metavar="N", help="so many seeded cases of up to 6 sites")


def haiti_day(camps: Path, count_people: bool = False, **answer: Any) -> Problem:
    options = ReadOptions(
        depot="18.58,-72.29",
        leave_out=frozenset({AT_SEA}),
        demand_per_person=2,
        unit="kg",
        unload_min_per_unit=0.005,
        weight_by_people=count_people,
    )
    shift: dict[str, Any] = {"normal_min": 480, "max_min": 720, "shift_ends": ShiftEnds.DEPOT}
    settings = Settings(vehicles=10, capacity=8000, reload_min=45, stop_min=10, speed_kmh=25, **shift, **answer)
    return make_problem(read_sites(camps, options).site_list(), settings)


def run(flags: argparse.Namespace) -> None:
    warm_up()
    if flags.camps:
        budgets = [Budget(seconds=flags.seconds, seed=seed) for seed in range(1, flags.seeds + 1)]
        answers = {
            "most": haiti_day(flags.camps),
            "even": haiti_day(flags.camps, share="even"),
            "days auto, counting people": haiti_day(flags.camps, count_people=True, days="auto"),
        }
        headers = ["answer", "delivered (kg)", "least share (%)", "camps with nothing", "days", "wait per person (min)"]
        print_table([*headers, "first usable plan (s)"], (_row(*answer, budgets) for answer in answers.items()))
        print(f"\nVehicles that serve all, by seed: {[_vehicles(answers['most'], budget) for budget in budgets]}")
    if flags.tiny:
        print_table(["answer", "cases", "with a shortage", "within 1%", "worst"], _tiny_rows(flags.tiny))


def _row(name: str, problem: Problem, budgets: list[Budget]) -> list[str]:
    """The recommended plan's figures: their mean, and their range over the seeds."""
    runs = [timed(problem, budget) for budget in budgets]
    columns = [
        [plan.load, 100 * plan.least_share, plan.sites_with_nothing, plan.days, plan.wait_per_person_min or 0, first]
        for plan, first in runs
    ]
    return [
        name,
        *(f"{statistics.mean(c):,.1f} ({min(c):,.1f} to {max(c):,.1f})" for c in zip(*columns, strict=True)),
    ]


def timed(problem: Problem, budget: Budget) -> tuple[Plan, float]:
    began, seen = time.perf_counter(), []

    def watch(_: float, front: Front | None) -> None:
        if front:
            seen.append((time.perf_counter() - began, front.plans[0].load))

    front = solve(problem, budget, watch=watch)
    plan = front.plans[front.recommended]
    return plan, next((seconds for seconds, load in seen if load >= USABLE * plan.load), math.inf)


def _vehicles(problem: Problem, budget: Budget) -> int:
    return len(fewest_vehicles(problem, budget, None, solve(problem, Budget(iterations=1)).plans[0]).problem.vehicles)


def _tiny_rows(count: int) -> list[list[object]]:
    """Every plan of each front counts. A case that the integer program cannot settle in time counts against us."""
    from tests.search.cases import even_level, tight_problem
    from tests.search.integer_program import may_reach_level, most_delivered
    from tests.support import prize

    ratios, levels, within = [], [], 0
    for seed in range(count):
        problem, even = tight_problem(seed), tight_problem(seed, share="even")
        plans = solve(problem, Budget(iterations=30_000)).plans
        ratios.append((min(prize(problem, plan) for plan in plans) / most_delivered(problem), plans[0].partial))
        levels.append(level := min(even_level(even, plan) for plan in solve(even, Budget(iterations=30_000)).plans))
        if math.isinf(level) or not may_reach_level(even, 1.01 * level):
            within += 1
        else:
            print(f"Case {seed}: a level 1% higher is not ruled out.", flush=True)
    delivered = [ratio for ratio, _ in ratios]
    short = sum(partial for _, partial in ratios)
    return [
        ["most", count, short, sum(ratio >= 0.99 for ratio in delivered), f"{100 * (1 - min(delivered)):.2f}% below"],
        ["even", count, sum(map(math.isfinite, levels)), within, ""],
    ]
