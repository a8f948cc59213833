"""Rations, their range and the upper bound: on Haiti beside PyVRP, and on tiny cases beside an integer program."""

import argparse
import statistics
import time
from collections.abc import Sequence
from pathlib import Path

from ccvrp_core import Budget, Front, NoPlanError, Plan, Problem, Range, delivered_bound, solve
from ccvrp_core.planning import warm_up

from .prize_peer import most_by_pyvrp
from .report import print_table
from .shortage import haiti_day

RATIONS = 0.8, 0.65, 0.5
PARTS = "rations", "range", "most"


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("camps", type=Path, nargs="?", help="IOM's 2013 list of Haiti's camps")
    parser.add_argument("--seconds", type=float, default=10, help="for one ration; `most` gets twice, a range thrice")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--tiny", type=int, default=0, metavar="N", help="so many rations beside an integer program")
    parser.add_argument("--bounds", type=int, default=0, metavar="N", help="likewise, so many upper bounds")


def run(flags: argparse.Namespace) -> None:
    warm_up()
    seeds, parts = range(1, flags.seeds + 1), {"rations": _rations, "range": _range, "most": _most}
    for part in flags.only if flags.camps else ():
        parts[part](flags.camps, flags.seconds, seeds)
    if flags.tiny:
        _tiny_rations(flags.tiny)
    if flags.bounds:
        _tiny_bounds(flags.bounds)


def _spread(values: Sequence[float]) -> str:
    return f"{statistics.mean(values):,.1f} ({min(values):,.1f} to {max(values):,.1f})"


def _best(problem: Problem, seconds: float, seed: int) -> Plan:
    front = solve(problem, Budget(seconds=seconds, seed=seed))
    return front.plans[front.recommended]


def _rations(camps: Path, seconds: float, seeds: range) -> None:
    def row(ration: float) -> list[object]:
        plans = [_best(haiti_day(camps, ration=ration), seconds, seed) for seed in seeds]
        figures = [[100 * plan.with_ration, plan.load, plan.sites_with_nothing] for plan in plans]
        return [ration, *map(_spread, zip(*figures, strict=True))]

    print_table(["ration", "people with all of it (%)", "delivered (kg)", "camps with nothing"], map(row, RATIONS))


def _range(camps: Path, seconds: float, seeds: range) -> None:
    """Every seed's points stand beside one search for that ration alone."""
    ranges, first_curves = zip(*(_timed_range(camps, 3 * seconds, seed) for seed in seeds), strict=True)
    print(f"\nPoints, by seed: {[len(own.plans) for own in ranges]}. Five stood after {_spread(first_curves)} s.")

    def row(ration: float | None) -> list[object]:
        plans = [point.plan for own in ranges for point in own.points if point.ration == ration]
        alone = _best(haiti_day(camps, ration=ration or max(plan.ration for plan in plans)), seconds, 1)
        name = ration or f"even: {_spread([100 * plan.ration for plan in plans])}%"
        return [name, _spread([100 * plan.with_ration for plan in plans]), f"{100 * alone.with_ration:.1f}"]

    rations = sorted({point.ration for own in ranges for point in own.points}, key=lambda ration: -(ration or 0))
    print_table(["ration", "people with it, in the range (%)", "searched alone (%)"], map(row, rations))


def _timed_range(camps: Path, seconds: float, seed: int) -> tuple[Range, float]:
    began, times = time.perf_counter(), []

    def watch(_: float, front: Front | None) -> None:
        if isinstance(front, Range) and len(front.points) >= 5:
            times.append(time.perf_counter() - began)

    found = solve(haiti_day(camps, share="range"), Budget(seconds=seconds, seed=seed), watch=watch)
    assert isinstance(found, Range)
    return found, times[0]


def _most(camps: Path, seconds: float, seeds: range) -> None:
    problem = haiti_day(camps)
    ours = [_best(problem, 2 * seconds, seed).load for seed in seeds]
    theirs, bound = [most_by_pyvrp(problem, 2 * seconds, seed).load for seed in seeds], delivered_bound(problem) or 0
    row = [_spread(ours), _spread(theirs), f"{bound:,.0f}", f"{100 * (bound / statistics.mean(ours) - 1):.1f}%"]
    print_table(["most (kg)", "PyVRP (kg)", "upper bound (kg)", "above ours"], [row])


def _tiny_rations(count: int) -> None:
    from tests.search.ration_cases import rationed_problem, reached
    from tests.search.ration_program import most_with_ration

    def falls_behind(problem: Problem) -> bool:
        try:
            found = min(reached(problem, plan) for plan in solve(problem, Budget(iterations=30_000)).plans)
        except NoPlanError:
            found = 0
        return bool(found < 0.999 * most_with_ration(problem, problem.settings.ration) - 1e-6)

    behind = [seed for seed in range(count) if falls_behind(rationed_problem(seed))]
    print(f"\nOf {count} rations, these seeds are not proven to reach the most people: {behind}")


def _tiny_bounds(count: int) -> None:
    from tests.search.ration_cases import any_travel_problem
    from tests.search.ration_program import may_deliver

    cases = [(problem, delivered_bound(problem) or 0.0) for problem in map(any_travel_problem, range(count))]
    doubtful = [seed for seed, (problem, bound) in enumerate(cases) if may_deliver(problem, bound + 1)]
    print(f"\nOf {count} upper bounds, {sum(bound < problem.demand for problem, bound in cases)} lie below the need.")
    print(f"For these seeds, the integer program does not rule out one unit more: {doubtful}")
