"""This checkout and another, by turns, on cases with known results: the time of a step, and the gap."""

import argparse
import contextlib
import fnmatch
import json
import os
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from .cases import Case, find_cases
from .report import print_table
from .search import SECONDS, mean_gap

HERE = Path(__file__).parents[1]
# Runs in each checkout, and uses only what every release has.
_SOLVER = """
import json, sys, time
from pathlib import Path
from benchmarks.cases import find_cases
from ccvrp_core import Budget, solve
from ccvrp_core.planning import warm_up
warm_up()
cases = {case.name: case for case in find_cases(Path(sys.argv[1]))}
for line in sys.stdin:
    name, budget = json.loads(line)
    problem, began = cases[name].problem(), time.process_time()
    front = solve(problem, Budget(**budget))
    seconds = time.process_time() - began
    print(json.dumps([seconds, cases[name].gap(problem, [plan.itinerary for plan in front.plans])]), flush=True)
"""
Solver = Callable[[Case, dict[str, Any]], tuple[float, float | None]]


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path)
    parser.add_argument("checkout", type=Path, help="such as a git worktree of the last release")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN", help="instance names, such as 'CMT*'")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--steps", type=int, help="time so many steps on one thread, instead of comparing gaps")


def run(flags: argparse.Namespace) -> None:
    cases = [case for case in find_cases(flags.folder) if any(fnmatch.fnmatch(case.name, p) for p in flags.only)]
    seeds = range(1, flags.seeds + 1)
    with _solver(HERE, flags.folder) as ours, _solver(flags.checkout, flags.folder) as theirs:
        for solver in (ours, theirs):  # Wait for both compiles.
            solver(cases[0], {"iterations": 1})
        if flags.steps:
            rows = (_step_times(case, flags.steps, seeds, ours, theirs) for case in cases)
            print_table(["instance", "µs a step", "the other checkout", "median ratio"], rows)
        else:
            print_table(["set", "cases", "mean gap", "the other checkout"], _gaps(cases, seeds, ours, theirs))


def _step_times(case: Case, steps: int, seeds: range, ours: Solver, theirs: Solver) -> list[object]:
    budgets = [{"iterations": steps, "threads": 1, "seed": seed} for seed in seeds]
    pairs = [[1e6 * solver(case, budget)[0] / steps for solver in (ours, theirs)] for budget in budgets]
    medians = (f"{statistics.median(times):.2f}" for times in zip(*pairs, strict=True))
    return [case.name, *medians, f"{statistics.median(own / other for own, other in pairs):.2f}"]


def _gaps(cases: list[Case], seeds: range, ours: Solver, theirs: Solver) -> Iterator[list[object]]:
    groups = defaultdict(list)
    for case in cases:
        groups[case.group].append(case)
    for group, members in groups.items():
        turns = [(case, {"seconds": SECONDS[group], "seed": seed}) for case in members for seed in seeds]
        pairs = [[solver(*turn)[1] for solver in (ours, theirs)] for turn in turns]
        yield [group, len(members), *(mean_gap(list(gaps)) for gaps in zip(*pairs, strict=True))]


@contextlib.contextmanager
def _solver(checkout: Path, folder: Path) -> Iterator[Solver]:
    command = [sys.executable, "-c", _SOLVER, str(folder.resolve())]
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=checkout, env=environment, **pipes) as process:

        def solve(case: Case, budget: dict[str, Any]) -> tuple[float, float | None]:
            assert process.stdin and process.stdout
            print(json.dumps([case.name, budget]), file=process.stdin, flush=True)
            return tuple(json.loads(process.stdout.readline()))

        yield solve
