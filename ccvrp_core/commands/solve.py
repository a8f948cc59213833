"""`ccvrp solve`: find the front, and write the chosen plan."""

import argparse
import contextlib
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from ..export.csv_tables import stops_csv, vehicles_csv
from ..export.fonts import font_warning
from ..export.json_front import front_json
from ..export.pdf import plan_pdf
from ..intake.table import Severity
from ..intake.vrplib import VrpFile
from ..model.budget import Budget
from ..model.errors import InputError
from ..model.front import Front, check_choice
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.settings import Settings
from ..model.shortage import remedies
from ..planning import check_size, make_problem, solve
from ..present import tables, text
from ..travel.straight import straight_lines
from .inspect import flag_hints, read

_WRITERS: dict[str, Callable[[Problem, Plan, Front], bytes]] = {
    "pdf": plan_pdf,
    "csv": lambda problem, plan, _: stops_csv(problem, plan),
    "vehicles_csv": lambda problem, plan, _: vehicles_csv(problem, plan),
}
_MOST_REMARKS = 20


def run(flags: argparse.Namespace) -> int:
    budget = Budget(seconds=flags.seconds, iterations=flags.iterations, seed=flags.seed, threads=flags.threads)
    check_choice(flags.plan)
    targets = {kind: path for kind in _WRITERS if (path := getattr(flags, kind))}
    _check_targets(list(targets.values()), inputs=[flags.sites])
    problem = _problem(flags)

    _tell(f"Searching for {text.count(len(problem.sites), 'site')}. The first search after installing compiles first.")
    with _stop_on_interrupt(budget.stop):
        front = solve(problem, budget, watch=_show_progress if sys.stderr.isatty() else None)
    _tell("\r" * sys.stderr.isatty() + f"Found {text.count(len(front.plans), 'plan')}: {front.method}.".ljust(50))
    print(front_json(problem, front) if flags.json else _front_text(front))
    plan = front.plans[front.find(flags.plan)]
    if not flags.json:
        print(_plan_text(problem, front, plan))
    _tell(*text.alerts(problem, plan), *remedies(problem, plan))
    if flags.pdf and (warning := font_warning(problem)):
        _tell(f"warning: {warning}")
    for kind, path in targets.items():
        try:
            path.write_bytes(_WRITERS[kind](problem, plan, front))
        except OSError as error:
            raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from None
    return 0


def _problem(flags: argparse.Namespace) -> Problem:
    reading, vrp = read(flags)
    remarks = [f"{finding.severity}: {finding}" for finding in reading.findings if finding.severity != Severity.ERROR]
    _tell(*remarks[:_MOST_REMARKS], *["`ccvrp inspect` lists the rest."] * (len(remarks) > _MOST_REMARKS))
    try:
        site_list = reading.site_list()
    except InputError as error:
        raise InputError("\n".join([str(error), *flag_hints(reading)])) from None
    check_size(site_list)
    settings = _settings(flags, vrp)
    travel = straight_lines(site_list, settings, rounded=vrp is not None and vrp.rounded)
    return make_problem(site_list, settings, travel=travel)


def _settings(flags: argparse.Namespace, vrp: VrpFile | None) -> Settings:
    given = {name: value for name in Settings.__annotations__ if (value := getattr(flags, name)) is not None}
    if vrp:
        if not vrp.vehicles and "vehicles" not in given:
            _tell(f"notice: The file names no fleet, so {vrp.enough_vehicles} vehicles are used. --vehicles sets another.")
        given = {"vehicles": vrp.vehicles or vrp.enough_vehicles, "capacity": vrp.capacity} | given
    for name, symbol in (("vehicles", "V"), ("capacity", "U")):
        if given.get(name) is None:
            raise InputError(f"The fleet's {name} ({symbol}) is not set. Give --{name} {symbol}.")
    return Settings(**given)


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
        _tell("Stopping with the best plans so far.")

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


def _front_text(front: Front) -> str:
    rows = [
        [str(k + 1), f"{plan.total_wait_min:,.2f}", f"{plan.overtime_cost:,.2f}", ", ".join(text.roles(front, k))]
        for k, plan in enumerate(front.plans)
    ]
    return _columns(tables.TextTable(["Plan", "Total wait (min)", "Overtime cost", ""], rows, [0, 1, 2]))


def _plan_text(problem: Problem, front: Front, plan: Plan) -> str:
    lines = ["", text.plan_title(front, plan), *text.alerts(problem, plan), *text.trade_offs(problem, front, plan)]
    lines += [f"Travel times: {problem.travel.method}.", "", _columns(tables.vehicle_table(problem, plan)), ""]
    for route in (route for route in plan.routes if route.stops):
        stops = [
            "reload > " * visit.reload_first + f"{stop.site} ({text.moment(problem, stop.arrival_min)})"
            for visit, stop in zip(route.visits, route.stops, strict=True)
        ]
        lines.append(f"{text.vehicle_label(problem, route.number)}: {' > '.join(stops)}")
    if plan.partial:
        lines += ["", _columns(tables.unserved_table(problem, plan))]
    return "\n".join(lines)


def _columns(table: tables.TextTable) -> str:
    rows = [table.headers, *table.rows, *([table.total] if table.total else [])]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join((cell.rjust if k in table.right else cell.ljust)(widths[k]) for k, cell in enumerate(row)).rstrip()
        for row in rows
    )


def _tell(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr)
