"""From the flags of `ccvrp solve` to a problem."""

import argparse
from collections.abc import Callable

from ..intake.closures import read_closures
from ..intake.fleet import read_fleet
from ..intake.matrix import read_matrix
from ..intake.table import Severity
from ..intake.vrplib import VrpFile
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.settings import Settings
from ..model.travel import Travel
from ..planning import check_size, make_problem
from ..present import text
from ..travel.roads.tags import RoadSpeeds
from ..travel.straight import straight_lines
from .inspect import flag_hints, read
from .printing import tell

_MOST_REMARKS = 20


def problem_from(flags: argparse.Namespace) -> tuple[Problem, Callable[[], Travel] | None]:
    """The problem, and where roads are closed, a function that gives the travel times without the closures."""
    _check_together(flags)
    reading, vrp = read(flags)
    remarks = [f"{finding.severity}: {finding}" for finding in reading.findings if finding.severity != Severity.ERROR]
    tell(*text.first_few(remarks, _MOST_REMARKS))
    try:
        site_list = reading.site_list()
    except InputError as error:
        raise InputError("\n".join([str(error), *flag_hints(reading)])) from None
    check_size(site_list)
    settings = _settings(flags, vrp)
    fleet = read_fleet(flags.fleet, site_list, settings) if flags.fleet else None
    if not fleet and len(site_list.depots) > 1:
        tell(f"notice: The vehicles are dealt to the {len(site_list.depots)} depots in turn. --fleet sets each one's.")

    open_roads = None
    if flags.roads:
        from ..travel.roads.router import Router

        speeds = RoadSpeeds(dict(flags.road_speed), 1.0 if flags.slowness is None else flags.slowness)
        closures = read_closures(flags.closures) if flags.closures else ()
        tell(f"Working out travel times on the roads of {flags.roads.name}.")
        router = Router(flags.roads, site_list)
        travel = router.travel(speeds, closures)
        open_roads = (lambda: router.travel(speeds)) if closures else None
    elif flags.matrix:
        travel = read_matrix(flags.matrix, site_list, reading.other_ids)
    else:
        travel = straight_lines(site_list, settings, rounded=vrp is not None and vrp.rounded)
    tell(*text.first_few([f"warning: {warning}" for warning in travel.warnings], _MOST_REMARKS))
    return make_problem(site_list, settings, fleet=fleet, travel=travel), open_roads


def _check_together(flags: argparse.Namespace) -> None:
    if flags.roads and flags.matrix:
        raise InputError("--roads and --matrix both give the travel times. Use one of them.")
    if not flags.roads and (flags.closures or flags.road_speed or flags.slowness is not None):
        raise InputError("--closures, --road-speed and --slowness apply to roads. Add --roads FILE.")
    if (flags.roads or flags.matrix) and (flags.speed_kmh or flags.detour):
        tell("notice: --speed-kmh and --detour apply to straight lines only, so they are not used.")
    if flags.fleet and flags.vehicles:
        tell("notice: The fleet table gives the number of vehicles, so --vehicles is not used.")


def _settings(flags: argparse.Namespace, vrp: VrpFile | None) -> Settings:
    given = {name: value for name in Settings.__annotations__ if (value := getattr(flags, name)) is not None}
    if vrp:
        if not (vrp.vehicles or flags.vehicles or flags.fleet):
            tell(
                f"notice: The file names no fleet, so {vrp.enough_vehicles} vehicles are used. --vehicles sets another."
            )
        given = {"vehicles": vrp.vehicles or vrp.enough_vehicles, "capacity": vrp.capacity} | given
    for name, symbol in (("vehicles", "V"), ("capacity", "U")):
        if name not in given and not flags.fleet:
            raise InputError(f"The fleet's {name} ({symbol}) is not set. Give --{name} {symbol}, or --fleet FILE.")
    return Settings(**given)
