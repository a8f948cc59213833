"""Instances with known results, and scoring against those."""

import csv
import json
import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ccvrp_core import Problem, Settings, evaluate, make_problem, read_sites
from ccvrp_core.intake.formats.vrplib import read_vrplib
from ccvrp_core.model.plan import Itinerary
from ccvrp_core.travel.straight import straight_lines

from . import outside


@dataclass(frozen=True)
class Case:
    """`reference` is the best front known; for a VRPLIB file, its one best wait, or nothing."""

    name: str
    group: str
    path: Path
    reference: list[tuple[float, float]]

    row: dict[str, str] | None = None
    """Of a set that has a values.csv; `path` is then its folder."""

    def problem(self) -> Problem:
        if self.row:
            return outside.read_case(self.path, self.row)
        if self.path.suffix == ".vrp":
            return vrp_problem(self.path)
        case = json.loads(self.path.read_text())
        settings = Settings(**{name.replace("-", "_"): value for name, value in case["settings"].items()})
        return make_problem(read_sites(self.path.parent / case["sites"]).site_list(), settings)

    def gap(self, problem: Problem, itineraries: Iterable[Itinerary]) -> float | None:
        """In percent, from plans that the evaluator recomputes. None if there is no whole and valid plan.

        For a VRPLIB file it is the least wait against the table's, and may be negative. For a front it is the mean,
        over the reference plans, of how much worse the closest plan is in its worse objective: wait as a share of the
        reference wait, overtime as a share of the fleet's normal minutes.
        """
        found = valid_points(problem, itineraries)
        if not found:
            return None
        if self.row or self.path.suffix == ".vrp":
            return 100 * (min(found)[0] / self.reference[0][0] - 1)
        normal_cost = sum(vehicle.normal_min * vehicle.overtime_weight for vehicle in problem.vehicles)
        return 100 * statistics.mean(
            min(max(0.0, wait / best_wait - 1, (cost - best_cost) / normal_cost) for wait, cost in found)
            for best_wait, best_cost in self.reference
        )


def valid_points(problem: Problem, itineraries: Iterable[Itinerary]) -> list[tuple[float, float]]:
    plans = (evaluate(problem, itinerary) for itinerary in itineraries)
    return [(plan.total_wait_min, plan.overtime_cost) for plan in plans if not plan.partial and not plan.breaches]


def vrp_problem(path: Path) -> Problem:
    vrp = read_vrplib(path.read_text())
    settings = Settings(vehicles=vrp.vehicles or vrp.enough_vehicles, capacity=vrp.capacity)
    return make_problem(vrp.site_list, settings, travel=straight_lines(vrp.site_list, settings, vrp.rounded))


def find_cases(folder: Path) -> list[Case]:
    """Every front file, and every VRPLIB file that a best_known.csv beside it lists, in or below a folder."""
    cases = []
    for path in sorted(folder.rglob("*.json")):
        case = json.loads(path.read_text())
        if isinstance(case, dict) and {"sites", "settings", "front"} <= case.keys():
            cases.append(Case(path.stem, Path(case["sites"]).stem, path, case["front"]))
    for table in sorted(folder.rglob("best_known.csv")):
        for row in csv.DictReader(table.read_text().splitlines()):
            group = {"G": "Golden", **dict.fromkeys("ABEP", "A, B, E, P")}.get(row["set"], row["set"])
            path = table.with_name(f"{row['instance']}.vrp")
            cases.append(Case(row["instance"], group, path, [(float(row["best_published"]), 0.0)]))
    for own in (table.parent for table in sorted(folder.rglob("values.csv")) if table.parent.name in outside.SETS):
        cases += [
            Case(row["name"], group, own, [(float(row["value"]), 0.0)], row) for group, row in outside.listed(own)
        ]
    return cases
