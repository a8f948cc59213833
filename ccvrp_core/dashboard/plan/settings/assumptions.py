"""What a solve will assume, in one line."""

import math
from collections.abc import Iterator

from ....intake.sites import Reading
from ....language import joined, msg, plural
from ....model.settings import AUTO, Share, ShiftEnds
from ....present import text
from ....run_model.request import Request
from ...state import Workspace
from . import real_day, unloading

_SHIFT_ENDS = {
    ShiftEnds.UNLOADING: msg("a shift ends after the last unloading"),
    ShiftEnds.ARRIVAL: msg("a shift ends on arrival at the last site"),
    ShiftEnds.DEPOT: msg("a shift ends back at the depot"),
}


def in_words(workspace: Workspace, reading: Reading, request: Request) -> str:
    parts = [
        *_of_the_fleet(workspace, reading, request),
        *_of_the_goods(workspace, reading, request),
        *real_day.in_words(request.settings, reading),
        *unloading.in_words(workspace.form, reading),
        *_of_travel(workspace, request),
    ]
    return msg("{assumptions}.", assumptions=joined("; ", parts))


def _of_the_fleet(workspace: Workspace, reading: Reading, request: Request) -> Iterator[str]:
    form, settings, fleet = workspace.form, request.settings, request.vehicles
    room = text.amount_in(sum(vehicle.capacity for vehicle in fleet), reading.unit)
    if request.fleet:
        yield plural(
            "The fleet table's {count} vehicle can carry {amount} at a time",
            "The fleet table's {count} vehicles can carry {amount} at a time",
            len(fleet),
            amount=room,
        )
    else:
        yield plural(
            "{count} vehicle can carry {amount} at a time",
            "{count} vehicles can carry {amount} at a time",
            len(fleet),
            amount=room,
        )
    if form.reloads:
        yield msg("a reload takes {minutes} min", minutes=text.amount(settings.reload_min or 0))
        bays = {form.depot_bays.get(depot.id) or depot.bays or settings.bays for depot in reading.depots}
        if len(bays) > 1:
            yield msg("each depot has its own number of bays")
        elif count := bays.pop():
            yield plural("at most {count} loads at once", "at most {count} load at once", count)
        else:
            yield msg("any number load at once", meaning="of the vehicles")
    if not request.fleet and len(reading.depots) > 1:
        yield plural(
            "they are dealt to the {count} depot in turn",
            "they are dealt to the {count} depots in turn",
            len(reading.depots),
        )
    if form.days == AUTO:
        yield msg("they work the fewest days that serve all", meaning="of the vehicles")
    elif form.days != 1:
        yield plural("they work up to {count} day", "they work up to {count} days", form.days)
    if settings.departure:
        yield msg("they leave at {time:%H:%M}", meaning="of the vehicles", time=settings.departure)
    yield _SHIFT_ENDS[settings.shift_ends]
    if not request.fleet and math.isfinite(settings.normal_min):
        yield msg("overtime costs {cost} a minute", cost=text.amount(settings.overtime_rate))


def _of_the_goods(workspace: Workspace, reading: Reading, request: Request) -> Iterator[str]:
    form, settings = workspace.form, request.settings
    if workspace.source.options.weight_by_people:
        yield msg("each person's wait counts")
    if form.share == Share.EVEN:
        yield msg("a shortage is shared evenly")
    if form.share == Share.TURNS:
        yield msg("in a shortage sites take turns")
    if settings.ration:
        yield msg("no site gets more than {share} of its need", share=text.percent(settings.ration))
    if settings.no_overtime:
        yield msg("nobody works overtime")
    no_volume = [item.name for item in reading.items if not item.m3]
    if no_volume and any(math.isfinite(vehicle.volume_m3) for vehicle in request.vehicles):
        yield msg("with no m³ given, {items} fill no space", items=joined(", ", no_volume))


def _of_travel(workspace: Workspace, request: Request) -> Iterator[str]:
    if request.travel.road_file or request.travel.matrix:
        yield msg("times come from {file}", file=request.travel.road_file or workspace.travel.matrix_name)
        if request.travel.road_file and workspace.form.emergency:
            yield msg("they are emergency vehicles")
    else:
        yield msg("times are estimated at {speed:g} km/h", speed=request.settings.speed_kmh)
