"""The default engine and OR-Tools on a folder of instances with known results."""

import argparse
import fnmatch
import statistics
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ccvrp_core import Budget, solve
from ccvrp_core.model.budget import default_seconds
from ccvrp_core.planning import warm_up

from .cases import Case, find_cases
from .peer import ortools_routes
from .report import print_table

MATCHES = 0.005
"""A gap below this, in percent, is within the rounding of the published tables."""

SECONDS = {"paper40": 2, "A, B, E, P": 2, "relief1000": 60}
SECONDS |= dict.fromkeys(("relief100", "relief200", "CMT", "depots", "repairman, 200"), 10)
SECONDS |= dict.fromkeys(("Golden", "long", "repairman, 500", "repairman, 1000"), 30)
"""Other sets get the default search time."""


@dataclass
class Tally:
    """A gap of None is a failure."""

    seconds: float = 0.0
    ours: list[list[float | None]] = field(default_factory=list)
    peer: list[float | None] = field(default_factory=list)
    ours_beside_peer: list[float | None] = field(default_factory=list)


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN", help="instance names, such as 'CMT*'")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, help="instead of each set's own time")
    parser.add_argument(
        "--peer-every", type=int, default=1, metavar="N", help="OR-Tools on every Nth of a set; 0: none"
    )


def run(flags: argparse.Namespace) -> None:
    cases = [case for case in find_cases(flags.folder) if any(fnmatch.fnmatch(case.name, p) for p in flags.only)]
    if not cases:
        raise SystemExit(f"No instance with a known result lies in {flags.folder}.")
    warm_up()
    tallies: dict[str, Tally] = defaultdict(Tally)
    headers = ["instance", "sites", "seconds", "gap", "by seed", "OR-Tools"]
    print_table(headers, (_measure(case, flags, tallies[case.group]) for case in cases))
    headers = ["set", "cases", "seconds", "mean gap", "runs that match", "OR-Tools", "ours on those cases"]
    print_table(headers, _summary(tallies))


def _measure(case: Case, flags: argparse.Namespace, tally: Tally) -> list[object]:
    problem = case.problem()
    tally.seconds = flags.seconds or SECONDS.get(case.group, default_seconds(len(problem.sites)))
    gaps = []
    for seed in range(1, flags.seeds + 1):
        front = solve(problem, Budget(seconds=tally.seconds, seed=seed))
        gaps.append(case.gap(problem, [plan.itinerary for plan in front.plans]))
    peer = ""
    if flags.peer_every and len(tally.ours) % flags.peer_every == 0:
        tally.peer.append(case.gap(problem, ortools_routes(problem, tally.seconds)))
        tally.ours_beside_peer += gaps
        peer = mean_gap(tally.peer[-1:])
    tally.ours.append(gaps)
    return [
        case.name,
        len(problem.sites),
        tally.seconds,
        mean_gap(gaps),
        " ".join(mean_gap([gap]) for gap in gaps),
        peer,
    ]


def _summary(tallies: dict[str, Tally]) -> Iterator[list[object]]:
    for group, tally in tallies.items():
        gaps = [gap for seeds in tally.ours for gap in seeds]
        valid = [gap for gap in gaps if gap is not None]
        matching = sum(gap < MATCHES for gap in valid) / len(gaps)
        peer = f"{mean_gap(tally.peer)} on {len(tally.peer)}" if tally.peer else ""
        yield [
            group,
            len(tally.ours),
            tally.seconds,
            mean_gap(gaps),
            f"{matching:.0%}",
            peer,
            mean_gap(tally.ours_beside_peer),
        ]


def mean_gap(gaps: list[float | None]) -> str:
    valid = [gap for gap in gaps if gap is not None]
    failures = [f"{len(gaps) - len(valid)} failed"] if len(valid) < len(gaps) else []
    return ", ".join([f"{statistics.mean(valid):.3f}%", *failures] if valid else failures)
