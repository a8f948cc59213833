"""`ccvrp inspect`: what was read, and every problem."""

import argparse
import json
import math
import sys
from typing import Any

from ..intake.decode import decode
from ..intake.files import load, read_sites
from ..intake.sites import Reading
from ..intake.table import Finding, Severity, Topic
from ..intake.vrplib import VrpFile, read_vrplib
from ..model.errors import InputError
from ..model.sites import Site
from ..present import text
from .flags import read_options

_FLAG_FOR = {
    Topic.COLUMNS: "Use --column FIELD=HEADER to match a column.",
    Topic.DEMAND: "Use --demand-per-person Q, or --column demand=HEADER.",
    Topic.DEPOT: "Use --depot ID or --depot LAT,LON.",
    Topic.SWAP: "Use --swap ROWS to swap latitude and longitude, or --trust ROWS if they are right.",
    Topic.CELL: "Mend the file, or use --leave-out ROWS.",
    Topic.POSITION: "Mend the file, or use --leave-out ROWS.",
}


def run(flags: argparse.Namespace) -> int:
    try:
        reading, _ = read(flags)
    except InputError as error:
        if not flags.json:
            raise
        reading = Reading((), (), (Finding(Severity.ERROR, str(error)),))
    print(json.dumps(_as_json(reading), allow_nan=False) if flags.json else _as_text(reading))
    if reading.errors:
        print(f"{text.count(len(reading.errors), 'problem')} to mend. First: {reading.errors[0]}", file=sys.stderr)
        print(*flag_hints(reading), sep="\n", file=sys.stderr)
    return 2 if reading.errors else 0


def read(flags: argparse.Namespace) -> tuple[Reading, VrpFile | None]:
    if flags.sites.suffix.lower() != ".vrp":
        return read_sites(flags.sites, read_options(flags)), None
    options = read_options(flags)
    if options != type(options)(encoding=options.encoding, departure=options.departure):
        raise InputError("A VRPLIB file brings its own depot and demands. Leave out the reading flags.")
    vrp = read_vrplib(decode(load(flags.sites), flags.encoding)[0])
    findings = tuple(Finding(Severity.WARNING, f"The file's {key} is not used.") for key in vrp.ignored)
    return Reading(vrp.site_list.depots, vrp.site_list.sites, findings, geographic=False), vrp


def flag_hints(reading: Reading) -> list[str]:
    return list(dict.fromkeys(_FLAG_FOR[error.topic] for error in reading.errors if error.topic in _FLAG_FOR))


def _as_json(reading: Reading) -> dict[str, Any]:
    def entry(site: Site) -> dict[str, Any]:
        position = {"lat": site.y, "lon": site.x} if reading.geographic else {"x": site.x, "y": site.y}
        return {
            "id": site.id,
            "name": site.name,
            **position,
            "demand": site.demand,
            "unload_min": site.unload_min,
            "people": site.people,
            "priority": site.priority,
            "deadline_min": site.deadline_min if math.isfinite(site.deadline_min) else None,
        }

    return {
        "depots": [entry(depot) for depot in reading.depots],
        "sites": [entry(site) for site in reading.sites],
        "problems": [
            {"severity": finding.severity, "row": finding.row, "column": finding.column, "message": finding.message}
            for finding in reading.findings
        ],
        "columns": dict(reading.columns),
        "unit": reading.unit,
    }


def _as_text(reading: Reading) -> str:
    demand = text.amount(sum(site.demand for site in reading.sites))
    lines = [
        f"{text.count(len(reading.sites), 'site')}, needing {demand} {reading.unit}",
        f"Depot: {', '.join(depot.label for depot in reading.depots) or 'none yet'}",
        *(f"  {field} is read from “{header}”" for field, header in reading.columns.items()),
        *(f"{finding.severity}: {finding}" for finding in reading.findings),
        f"\nid, name, {'lat, lon' if reading.geographic else 'x, y'}, demand, unload_min",
    ]
    for site in reading.sites:
        first, second = (site.y, site.x) if reading.geographic else site.point
        lines.append(f"{site.id}, {site.name}, {first:.10g}, {second:.10g}, {site.demand:.12g}, {site.unload_min:g}")
    return "\n".join(lines)
