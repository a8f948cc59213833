"""`ccvrp solve`: find the front, and write the chosen plan."""

import argparse
import contextlib
import functools
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from ..export.csv_tables import stops_csv, vehicles_csv
from ..export.fonts import font_warning
from ..export.geo import check_geographic, plan_geojson, plan_gpx
from ..export.json_front import front_json
from ..export.pdf import plan_pdf
from ..model.budget import Algorithm, Budget
from ..model.errors import InputError
from ..model.front import Front, check_choice
from ..model.plan import Plan
from ..model.problem import Problem, problem_of
from ..model.reach import out_of_reach
from ..model.settings import Share
from ..model.shortage import remedies, serves_all_in_reach
from ..planning import fastest_with, solve
from ..present import directions, summary, text
from ..present.comparison import closure_cost
from .inputs import read_inputs
from .printing import front_text, plan_text, tell

_FILES = ("pdf", "csv", "vehicles_csv", "geojson", "gpx")


def run(flags: argparse.Namespace) -> int:
    budget = Budget(seconds=flags.seconds, iterations=flags.iterations, seed=flags.seed, threads=flags.threads)
    check_choice(flags.plan)
    targets = {kind: path for kind in _FILES if (path := getattr(flags, kind))}
    _check_targets(
        list(targets.values()), [flags.sites, flags.fleet, flags.matrix, flags.roads, flags.closures, flags.items]
    )
    problem, open_roads, warnings = read_inputs(flags)
    if flags.geojson or flags.gpx:
        check_geographic(problem)

    tell(f"Searching for {text.count(len(problem.sites), 'site')}. The first search after installing compiles first.")
    notes = []
    with _stop_on_interrupt(budget.stop):
        front = solve(problem, budget, algorithm=flags.algorithm, watch=_show_progress if sys.stderr.isatty() else None)
        problem = problem_of(problem, front.plans[0])
        if open_roads and flags.algorithm == Algorithm.DEFAULT and not budget.stop.is_set():
            notes.append(closure_cost(problem, front.plans[0], fastest_with(open_roads(), problem, front, budget)))
    tell("\r" * sys.stderr.isatty() + f"Found {text.count(len(front.plans), 'plan')}: {front.method}.", *notes)
    plan = front.plans[front.find(flags.plan)]
    print(front_json(problem, front, warnings) if flags.json else front_text(problem, front))
    if not flags.json:
        print(plan_text(problem, front, plan))
    tell(*(f"warning: {line}" for line in directions.warnings(problem, plan)))
    _tell_of_shortage(problem, plan)
    if flags.pdf and (warning := font_warning(problem)):
        tell(f"warning: {warning}")

    writers: dict[str, Callable[[Problem, Plan], bytes]] = {
        "pdf": functools.partial(plan_pdf, front=front, notes=notes),
        "csv": stops_csv,
        "vehicles_csv": vehicles_csv,
        "geojson": plan_geojson,
        "gpx": plan_gpx,
    }
    for kind, path in targets.items():
        try:
            path.write_bytes(writers[kind](problem, plan))
        except OSError as error:
            raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None
    return 0


def _tell_of_shortage(problem: Problem, plan: Plan) -> None:
    tell(*summary.alerts(problem, plan), *remedies(problem, plan))
    proofs = [case for case in plan.unserved if case.site in out_of_reach(problem)]
    tell(*text.first_few([f"{problem.place(case.site).label}: {case.reason}" for case in proofs]))
    if len(proofs) < len(plan.unserved):
        days_help = problem.days == 1 and not serves_all_in_reach(problem, plan)
        answers = ["--days auto finds the fewest days that serve all"] if days_help else []
        if problem.settings.share == Share.MOST:
            answers.insert(0, "--share even gives every site the same share")
        if answers:
            tell(f"{'; '.join(answers)}.")


def _check_targets(targets: list[Path], inputs: list[Path | None]) -> None:
    """Before the search, so that its time is not lost."""
    taken = {path.resolve() for path in inputs if path}
    for path in targets:
        if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
            raise InputError(f"{path} cannot be written. Name a file in a folder that exists and is writable.")
        if path.resolve() in taken:
            raise InputError(f"{path} is an input or is named twice, and would be overwritten. Choose another name.")
        taken.add(path.resolve())


@contextlib.contextmanager
def _stop_on_interrupt(stop: threading.Event) -> Iterator[None]:
    """The first Ctrl-C ends the search and keeps the best so far; a second ends the program."""

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, previous)
        tell("Stopping with the best plans so far.")

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, interrupted)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _show_progress(share: float, front: Front | None) -> None:
    best = f", least wait {text.minutes(front.plans[0].total_wait_min)}" if front else ""
    print(f"\r{share:4.0%}{best}  ", end="", file=sys.stderr)
