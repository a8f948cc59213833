"""Time to a first valid plan, and peak memory, on thousands of sites."""

import argparse
import math
import time
from pathlib import Path

import numpy as np

from ccvrp_core import Budget, Front, Problem, Settings, Site, SiteList, make_problem, solve
from ccvrp_core.planning import warm_up

from . import peer
from .cases import Case, valid_points
from .report import isolated, print_table


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("cases", nargs="+", help="a VRPLIB file, a front file, or a number of sites to generate")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument(
        "--peer-up-to", type=int, default=3000, metavar="SITES", help="OR-Tools needs n² Python integers"
    )


def run(flags: argparse.Namespace) -> None:
    headers = ["case", "sites", "first valid plan", "its wait", "final wait", "peak memory"]
    print_table([*headers, "OR-Tools' wait", "its memory, one process"], (_row(name, flags) for name in flags.cases))


def generated(count: int, seed: int = 1) -> Problem:
    """Clustered sites, 50 to a vehicle, with the fleet 90% full and overtime to trade."""
    random = np.random.default_rng(seed)
    centres = random.uniform(0, 100, (30, 2))
    points = centres[random.integers(30, size=count)] + random.normal(0, 6, (count, 2))
    demands = random.integers(1, 30, count)
    sites = tuple(
        Site(str(k + 1), x, y, float(q), 3.0)
        for k, ((x, y), q) in enumerate(zip(points.tolist(), demands, strict=True))
    )
    vehicles = math.ceil(count / 50)
    settings = Settings(
        vehicles=vehicles, capacity=math.ceil(demands.sum() / vehicles / 0.9), normal_min=240, max_min=720
    )
    return make_problem(SiteList((Site("0", 50, 50),), sites, geographic=False), settings)


def _problem(name: str) -> Problem:
    return generated(int(name)) if name.isdecimal() else Case(name, "", Path(name), []).problem()


def _row(name: str, flags: argparse.Namespace) -> list[object]:
    (sites, first_seconds, first_wait, wait), memory = isolated(_ours, name, flags.seconds)
    row: list[object] = [
        Path(name).stem,
        sites,
        f"{first_seconds:.1f} s",
        f"{first_wait:,.0f}",
        f"{wait:,.0f}",
        f"{memory:.2f} GB",
    ]
    if sites > flags.peer_up_to:
        return [*row, "not run", ""]
    theirs, memory = isolated(_theirs, name, 2 * flags.seconds)
    return [*row, f"{theirs:,.0f}" if theirs else "no whole plan", f"{memory:.2f} GB"]


def _ours(name: str, seconds: float) -> tuple[int, float, float, float]:
    """The clock starts before the file is read."""
    warm_up()
    first: list[float] = []
    began = time.perf_counter()

    def watch(_: float, front: Front | None) -> None:
        if not first and front and not front.plans[0].partial:
            first.extend([time.perf_counter() - began, front.plans[0].total_wait_min])

    problem = _problem(name)
    front = solve(problem, Budget(seconds=seconds), watch=watch)
    final = valid_points(problem, [front.plans[0].itinerary]) or [(math.nan, math.nan)]
    first_seconds, first_wait = first or (math.nan, math.nan)
    return len(problem.sites), first_seconds, first_wait, final[0][0]


def _theirs(name: str, seconds: float) -> float | None:
    """One process for the processor time of two cores."""
    problem = _problem(name)
    found = valid_points(problem, peer.search(problem, 0, peer.STARTS[1], seconds)[-20:])
    return min(found)[0] if found else None
