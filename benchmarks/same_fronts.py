"""Whether this checkout and another find the same fronts, with the same seed and number of steps."""

import argparse
import json
import math
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .report import print_table

HERE = Path(__file__).parents[1]
_PAPER = "solve {samples}/paper_2024.csv --vehicles 6 --capacity 140 --normal-min 120 --max-min 240"
_CHI_CHI = "solve {samples}/chi_chi_1999.csv --capacity 33 --normal-min 300 --max-min 720 --speed-kmh 40"
_TOWNS = "solve {samples}/turkiye_2023.csv --capacity 33 --normal-min 480 --max-min 780 --speed-kmh 50"
_ITEMS = (
    "solve {samples}/turkiye_operation.csv --items {samples}/turkiye_items.csv --fleet {samples}/turkiye_fleet.csv "
    "--normal-min 540 --max-min 780 --speed-kmh 50 --reload-min 30 --departure 06:00"
)
_HAITI = (
    "solve {data}/field/haiti_camps_2013.csv --depot 18.58,-72.29 --leave-out 342 --demand-per-person 2 --unit kg "
    "--unload-min-per-unit 0.005 --vehicles 12 --capacity 8000 --normal-min 480 --max-min 720 --shift-ends depot "
    "--reload-min 45 --stop-min 10 --speed-kmh 25"
)
_ROADS = "solve {data}/roads/andorra.csv --roads {data}/roads/andorra.osm.pbf --vehicles 3 --capacity 200"
_REAL_DAY = "--reload-min 30 --bays 1 --load-first --rest-min 30 --rest-after-min 120 --reserve 15 --departure 07:00"
_LEDGER = "--daily-since 2026-03-01 --departure-date 2026-03-06 --delivered {work}/first-day.csv"
CASES = {
    "paper": _PAPER,
    "paper-return": f"{_PAPER} --shift-ends depot",
    "paper-arrival": f"{_PAPER} --shift-ends arrival --vehicles 5",
    "paper-dgwo-f2opt": f"{_PAPER} --algorithm dgwo-f2opt --iterations 150",
    "long-routes": "solve {data}/fronts/relief100.csv --vehicles 2 --capacity 9999",
    "cmt3": "solve {data}/ccvrp/CMT3.vrp",
    "relief200": "solve {data}/fronts/relief200.csv --vehicles 20 --capacity 260 --normal-min 150 --max-min 400",
    "towns": f"{_TOWNS} --vehicles 10",
    "towns-most": f"{_TOWNS} --vehicles 6",
    "towns-ration": f"{_TOWNS} --vehicles 6 --ration 0.7",
    "towns-days": f"{_TOWNS} --vehicles 5 --days auto --departure 06:00",
    "most": f"{_CHI_CHI} --vehicles 2 --departure-date 2026-03-01 --deliveries {{work}}/first-day.csv",
    "even": f"{_CHI_CHI} --vehicles 2 --share even",
    "even-capped": f"{_CHI_CHI} --vehicles 2 --share even --ration 0.5",
    "ration": f"{_CHI_CHI} --vehicles 2 --ration 0.6",
    "range": f"{_CHI_CHI} --vehicles 2 --share range",
    "range-no-overtime": f"{_CHI_CHI} --vehicles 3 --share range --no-overtime",
    "range-needless": f"{_CHI_CHI} --vehicles 5 --share range",
    "turns": f"{_CHI_CHI} --vehicles 3 --share turns {_LEDGER}",
    "even-to-date": f"{_CHI_CHI} --vehicles 3 --share even {_LEDGER}",
    "reloads": f"{_CHI_CHI} --vehicles 3 --reload-min 30 --weight-by-people",
    "stock": f"{_CHI_CHI} --vehicles 5 --stock 60",
    "stock-even": f"{_CHI_CHI} --vehicles 5 --stock 60 --share even",
    "stock-and-fleet": f"{_CHI_CHI} --vehicles 2 --stock 80 --pack 2",
    "three-days": f"{_CHI_CHI} --vehicles 2 --days 3 --departure 08:00",
    "real-day": f"{_CHI_CHI} --vehicles 4 --capacity 15 {_REAL_DAY} --back-by 19:00",
    "before-dark": f"{_CHI_CHI} --vehicles 4 --departure 09:00 --back-by dark --departure-date 2026-12-21",
    "items": _ITEMS,
    "items-even": f"{_ITEMS} --share even",
    "items-ration": f"{_ITEMS} --ration 0.5",
    "items-range": f"{_ITEMS} --share range",
    "items-days": f"{_ITEMS} --days 3 --bays 1",
    "haiti": f"{_HAITI} --pack 25",
    "haiti-bays": f"{_HAITI} --bays 2",
    "haiti-even": f"{_HAITI} --share even",
    "haiti-ration": f"{_HAITI} --ration 0.6",
    "roads": _ROADS,
    "roads-heavy": f"{_ROADS} --weight-t 18 --height-m 3.8 --width-m 2.5 --capacity 30 --reload-min 20",
    "replan": "replan {work}/towns.json --at 200 --out-of-service 3 --reload-min 30",
    "replan-real-day": "replan {work}/real-day.json --at 11:00 --out-of-service 2",
    "replan-items": "replan {work}/items.json --at 10:00 --out-of-service 1",
    "replan-days": "replan {work}/three-days.json --at 300 --out-of-service 2",
    "replan-even": "replan {work}/even.json --at 100",
    "replan-again": "replan {work}/replan.json --at 330 --out-of-service 5",
}
"""A later case may read what an earlier one wrote, so they run in order."""
_RUNNER = """
import json, sys
from ccvrp_core.cli import main
for arguments in json.load(sys.stdin):
    if code := main(arguments):
        sys.exit(f"exit {code}: {arguments}")
"""


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", type=Path, help="the folder with fronts/, ccvrp/, field/ and roads/")
    parser.add_argument("checkout", type=Path, help="such as a git worktree of the last release")
    parser.add_argument("--steps", type=int, default=3000)


def run(flags: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
        ours = fronts(HERE, flags.data, Path(one), flags.steps)
        theirs = fronts(flags.checkout, flags.data, Path(other), flags.steps)
    first = {name: next(differences(ours[name], theirs[name]), "") for name in CASES}
    print_table(["case", "plans", "first difference"], ([n, len(ours[n]["plans"]), first[n]] for n in CASES))
    print(f"\n{sum(not found for found in first.values())} of {len(CASES)} fronts are equal.")


def fronts(checkout: Path, data: Path, work: Path, steps: int) -> dict[str, Any]:
    """What `--json` prints for each case in that checkout. The runs are left in the folder `work`."""
    folders = {"samples": HERE / "sample_data", "data": data.resolve(), "work": work}
    commands = []
    for name, line in CASES.items():
        command, *flags = (word.format(**folders) for word in shlex.split(line))
        search = ["--iterations", str(steps), "--threads", "2", "--seed", "1"]
        commands.append([command, *search, *flags, "--json", "--run", str(work / f"{name}.json")])
    done = subprocess.run(
        [sys.executable, "-c", _RUNNER],
        input=json.dumps(commands),
        capture_output=True,
        encoding="utf-8",
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout.resolve())},
    )
    if done.returncode:
        sys.exit(done.stderr[-2000:])
    return dict(zip(CASES, map(json.loads, done.stdout.splitlines()), strict=True))


def differences(ours: Any, theirs: Any, path: str = "") -> Iterator[str]:
    """Where a value of `theirs` is missing from `ours` or differs. Keys that only `ours` has do not count."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key, value in theirs.items():
            yield from differences(ours[key], value, f"{path}.{key}") if key in ours else [f"{path}.{key} is missing"]
    elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        for k, pair in enumerate(zip(ours, theirs, strict=True)):
            yield from differences(*pair, f"{path}[{k}]")
    elif ours != theirs and not (type(ours) is type(theirs) is float and math.isclose(ours, theirs, rel_tol=1e-12)):
        yield f"{path}: {str(ours)[:60]} against {str(theirs)[:60]}"
