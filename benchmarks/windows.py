"""Solomon's cases with opening hours, for the least sum of the times at which unloading begins, beside OR-Tools."""

import argparse
import csv
import fnmatch
import math
import statistics
from pathlib import Path

import numpy as np

from ccvrp_core import Budget, Problem, Settings, ShiftEnds, Site, SiteList, Travel, evaluate, make_problem, solve
from ccvrp_core.model.plan import Plan
from ccvrp_core.planning import warm_up

from .peer import ortools_routes
from .report import print_table


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="with NAME.vrptw files, and values.csv of name, vehicles and value")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--seconds", type=float, default=5.0)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--no-peer", action="store_true")


def run(flags: argparse.Namespace) -> None:
    warm_up(further_limits=True)
    with (flags.folder / "values.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if any(fnmatch.fnmatch(row["name"], p) for p in flags.only)]
    headers = ["case", "mean gap to the table, %", "worst", "OR-Tools"]
    print_table(headers, (_measure(flags, row) for row in rows))


def _measure(flags: argparse.Namespace, row: dict[str, str]) -> list[object]:
    problem = read_case(flags.folder / f"{row['name']}.vrptw", int(row["vehicles"]))

    def gap(plan: Plan) -> float:
        is_whole = not plan.partial and sum(len(route.stops) for route in plan.routes) == len(problem.sites)
        return 100 * (plan.total_wait_min / float(row["value"]) - 1) if is_whole and not plan.breaches else math.inf

    ours = [gap(solve(problem, Budget(seconds=flags.seconds, seed=k + 1)).plans[0]) for k in range(flags.seeds)]
    theirs = [] if flags.no_peer else ortools_routes(problem, flags.seconds)
    peer = min((gap(evaluate(problem, routes)) for routes in theirs), default=math.inf)
    in_words = "" if flags.no_peer else "no whole plan" if math.isinf(peer) else f"{peer:+.3f}"
    return [row["name"], f"{statistics.mean(ours):+.3f}", f"{max(ours):+.3f}", in_words]


def read_case(path: Path, vehicles: int) -> Problem:
    """Distances are cut to one decimal, and every vehicle is back before the depot closes."""
    values: dict[str, str] = {}
    sections: dict[str, list[list[float]]] = {}
    for line in filter(str.strip, path.read_text().splitlines()):
        if ":" in line:
            key, _, value = line.partition(":")
            values[key.strip()] = value
        elif line.strip()[0].isalpha():
            rows = sections[line.strip()] = []
        else:
            rows.append([float(word) for word in line.split()[1:]])
    columns = zip(*(sections[f"{name}_SECTION"] for name in ("NODE_COORD", "DEMAND", "TIME_WINDOW")), strict=True)
    depot, *sites = (
        Site(str(k), x, y, demand, float(values["SERVICE_TIME"]), opens_min=opens, closes_min=closes)
        for k, ((x, y), (demand,), (opens, closes)) in enumerate(columns)
    )
    points = np.array([place.point for place in (depot, *sites)])
    minutes = np.floor(10 * np.linalg.norm(points[:, None] - points, axis=2)) / 10
    settings = Settings(
        vehicles=vehicles, capacity=float(values["CAPACITY"]), max_min=depot.closes_min, shift_ends=ShiftEnds.DEPOT
    )
    site_list = SiteList((Site(depot.id, depot.x, depot.y),), tuple(sites), geographic=False)
    return make_problem(site_list, settings, travel=Travel(minutes))
