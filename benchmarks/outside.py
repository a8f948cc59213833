"""The published sets with several depots, with long routes and with one vehicle."""

import csv
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ccvrp_core import Problem, Settings, Site, SiteList, Travel, Vehicle, make_problem
from ccvrp_core.intake.formats.vrplib import read_vrplib
from ccvrp_core.model.geometry import distances_km

Place = tuple[float, ...]
"""x, y and the demand."""
SETS = "depots", "long", "repairman"


def listed(folder: Path) -> list[tuple[str, dict[str, str]]]:
    """Each case's group, and its row of values.csv."""
    with (folder / "values.csv").open() as file:
        rows = list(csv.DictReader(file))
    return [(f"repairman, {row['sites']}" if folder.name == "repairman" else folder.name, row) for row in rows]


def read_case(folder: Path, row: dict[str, str]) -> Problem:
    return {"depots": _depots, "long": _long, "repairman": _repairman}[folder.name](folder, row)


def _depots(folder: Path, row: dict[str, str]) -> Problem:
    """Counts, the depots' and the sites' positions, the capacity, the depots' capacities, then the demands."""
    numbers = [float(word) for word in (folder / f"{row['name']}.dat").read_text().split()]
    sites, depots = map(int, numbers[:2])
    end = 2 + 2 * (sites + depots)
    demands = [0.0] * depots + numbers[end + 1 + depots :][:sites]
    places = list(zip(numbers[2:end:2], numbers[3:end:2], demands, strict=True))
    return _problem(list(places), [int(count) for count in row["vehicles_per_depot"].split()], numbers[end], np.asarray)


def _repairman(folder: Path, row: dict[str, str]) -> Problem:
    lines = (folder / f"{row['name']}.txt").read_text().strip().splitlines()[1:]
    places = [(*map(float, line.split()[:2]), 1.0 if k else 0.0) for k, line in enumerate(lines)]
    return _problem(places, [1], len(places), np.floor)


def _long(folder: Path, row: dict[str, str]) -> Problem:
    """Sets M and L are rounded to the nearest whole number, whatever their files say."""
    vrp = read_vrplib((folder / f"{row['name']}.vrp").read_text())
    places: list[Place] = [(place.x, place.y, place.demand) for place in vrp.site_list.places]
    rounding: Callable = (lambda minutes: np.floor(minutes + 0.5)) if row["name"][0] in "ML" else np.asarray
    return _problem(places, [int(row["vehicles"])], vrp.capacity, rounding)


def _problem(places: list[Place], fleet: list[int], capacity: float, rounding: Callable) -> Problem:
    sites = tuple(Site(str(k), x, y, demand) for k, (x, y, demand) in enumerate(places))
    vehicles = [
        Vehicle(f"{depot} #{k}", capacity, str(depot)) for depot, count in enumerate(fleet) for k in range(count)
    ]
    minutes = rounding(distances_km([site.point for site in sites], geographic=False))
    site_list = SiteList(sites[: len(fleet)], sites[len(fleet) :], geographic=False)
    return make_problem(site_list, Settings(), fleet=vehicles, travel=Travel(minutes))
