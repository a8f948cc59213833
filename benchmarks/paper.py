"""The paper's four experiments, with the default engine beside them."""

import argparse
import math
import statistics
import time
from typing import NamedTuple

from ccvrp_core import Algorithm, Budget, Front, NoPlanError, Plan, Problem, make_problem, read_sites, solve
from ccvrp_core.model.front import utopia_optimum
from ccvrp_core.planning import SeededFront, warm_up
from ccvrp_core.runs.race import mean_of_objectives
from ccvrp_core.samples import SAMPLES, sample_bytes

from .report import print_table


class Result(NamedTuple):
    front: Front
    seconds: float


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seeds", type=int, default=20)


def run(flags: argparse.Namespace) -> None:
    problem = _sample("paper_2024.csv")
    algorithms: list[Algorithm] = [algorithm for algorithm in Algorithm if algorithm != Algorithm.GWO_2OPT_SO]
    results = {algorithm: _repeat(problem, algorithm, flags.seeds) for algorithm in algorithms}
    print("\nExperiments 1 to 3: the paper's 39 sites")
    headers = ["algorithm", "runs with a plan", "plans a run (most)", "seconds (most)", "mean of objectives: median"]
    headers += ["best", "worst", "run with most plans: utopia point", "its utopia optimum"]
    print_table(headers, (_summary(algorithm, runs, flags.seeds) for algorithm, runs in results.items()))

    floating = [mean_of_objectives(result.front) for result in results[Algorithm.DGWO_F2OPT]]
    rivals = (Algorithm.DGWO_2OPT, Algorithm.DGWO, Algorithm.NS_2OPT)
    print_table(
        ["against", "pairs of runs that DGWO-F2OPT wins"], ([a.label, _wins(floating, results[a])] for a in rivals)
    )

    print("\nExperiment 4: the Chi-Chi sample")
    problem = _sample("chi_chi_1999.csv")
    algorithms = [Algorithm.GWO_2OPT_SO, Algorithm.DGWO_F2OPT, Algorithm.DEFAULT]
    plans = {algorithm: _selected(problem, algorithm, flags.seeds) for algorithm in algorithms}
    utopia = min(p.total_wait_min for p in plans.values()), min(p.overtime_cost for p in plans.values())
    rows = (
        [
            algorithm.label,
            f"{plan.total_wait_min:,.1f}",
            f"{plan.overtime_cost:,.1f}",
            f"{_driving(problem, plan):,.1f}",
            sum(1 for route in plan.routes if route.stops),
            f"{math.dist(_point(plan), utopia):,.1f}",
        ]
        for algorithm, plan in plans.items()
    )
    print_table(["algorithm", "total wait", "overtime cost", "driving, closed loops", "vehicles", "from utopia"], rows)


def _sample(file: str) -> Problem:
    settings = next(sample.settings for sample in SAMPLES if sample.file == file)
    return make_problem(read_sites(sample_bytes(file)).site_list(), settings)


def _repeat(problem: Problem, algorithm: Algorithm, seeds: int) -> list[Result]:
    warm_up(algorithm)
    results = []
    for seed in range(1, seeds + 1):
        began = time.perf_counter()
        try:
            front = solve(problem, Budget(seed=seed), algorithm=algorithm)
        except NoPlanError:
            continue
        if not isinstance(front, SeededFront):  # The experiments count only what the paper's own start finds.
            results.append(Result(front, time.perf_counter() - began))
    return results


def _summary(algorithm: Algorithm, runs: list[Result], seeds: int) -> list[object]:
    if not runs:
        return [algorithm.label, f"0 of {seeds}"]
    sizes, seconds = [len(run.front.plans) for run in runs], [run.seconds for run in runs]
    means = [mean_of_objectives(run.front) for run in runs]
    fullest = runs[sizes.index(max(sizes))].front
    return [
        algorithm.label,
        f"{len(runs)} of {seeds}",
        f"{statistics.mean(sizes):.1f} ({max(sizes)})",
        f"{statistics.mean(seconds):.2f} ({max(seconds):.2f})",
        *(f"{value:,.1f}" for value in (statistics.median(means), min(means), max(means))),
        f"({fullest.plans[0].total_wait_min:.0f}, {fullest.plans[-1].overtime_cost:.0f})",
        "({:.0f}, {:.0f})".format(*_point(_utopia_optimum(fullest))),
    ]


def _wins(ours: list[float], theirs: list[Result]) -> str:
    pairs = [mine < mean_of_objectives(result.front) for mine in ours for result in theirs]
    return f"{statistics.mean(pairs):.0%}" if pairs else "no runs"


def _selected(problem: Problem, algorithm: Algorithm, seeds: int) -> Plan:
    """As in the paper: CVRP-OT's shortest drive, else the utopia optimum of the run with the lowest utopia point."""
    fronts = [result.front for result in _repeat(problem, algorithm, seeds)]
    if algorithm == Algorithm.GWO_2OPT_SO:
        return min((front.plans[0] for front in fronts), key=lambda plan: _driving(problem, plan))
    return _utopia_optimum(min(fronts, key=lambda front: front.plans[0].total_wait_min + front.plans[-1].overtime_cost))


def _utopia_optimum(front: Front) -> Plan:
    return front.plans[utopia_optimum([_point(plan) for plan in front.plans], scaled=False)]


def _point(plan: Plan) -> tuple[float, float]:
    return plan.total_wait_min, plan.overtime_cost


def _driving(problem: Problem, plan: Plan) -> float:
    total = 0.0
    for route, vehicle in zip(plan.routes, problem.vehicles, strict=True):
        loop = [vehicle.depot, *(stop.site for stop in route.stops), vehicle.depot]
        total += sum(problem.drive_min(vehicle, loop[k], loop[k + 1]) for k in range(len(loop) - 1))
    return total
