"""How far the proven bound lies below the best known wait, and that it never passes a brute-force optimum."""

import argparse
import itertools
import statistics
import time
from pathlib import Path

from ccvrp_core import Budget, solve, wait_bound
from ccvrp_core.planning import warm_up_bound
from tests.bound.cases import bound_case, optimum_and_bounds

from .cases import Case, find_cases
from .report import print_table

SECONDS = {"paper40": 2, "CMT1": 10, "CMT2": 10, "CMT12": 10, "relief100": 30, "CMT3": 30, "relief200": 60, "CMT5": 60}


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--tiny", type=int, default=0, metavar="N", help="so many seeded cases that have a bound")


def run(flags: argparse.Namespace) -> None:
    warm_up_bound()
    if flags.folder:
        cases = {case.name: case for case in find_cases(flags.folder)}
        rows = (_measure(cases[name], seconds) for name, seconds in SECONDS.items())
        print_table(["case", "seconds allowed", "used", "below the best known wait"], rows)
    if flags.tiny:
        found = filter(None, (optimum_and_bounds(bound_case(seed)) for seed in itertools.count()))
        results = list(itertools.islice(found, flags.tiny))
        false = sum(max(bounds) > optimum for optimum, bounds in results)
        gaps = [100 * (1 - bounds[-1] / optimum) for optimum, bounds in results if optimum > 1e-6]
        row = [len(results), false, f"{statistics.median(gaps):.2f}%", f"{statistics.mean(gaps):.2f}%"]
        print_table(["cases", "bounds above the optimum", "median gap", "mean gap"], [row])


def _measure(case: Case, seconds: float) -> list[object]:
    problem = case.problem()
    front, began = solve(problem, Budget(seconds=2)), time.perf_counter()
    bound_min = wait_bound(problem, front, seconds) or 0.0
    used, best_min = time.perf_counter() - began, min(case.reference)[0]
    return [case.name, seconds, f"{used:.1f}", f"{100 * (1 - bound_min / best_min):.2f}%"]
