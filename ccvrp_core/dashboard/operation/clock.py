"""The fields for the time now, which decides the stops that are assumed made, and for vehicles out of service."""

import datetime
import math

import streamlit as st

from ...language import msg
from ...model.sites import DAY_MIN, minute_of_day
from ...operation.entries import Kind
from ...operation.record import Operation
from ...operation.stops_made import Progress
from ...present import text
from ...runs import days
from ..parts import drop_down, kept, number_field, say, worded
from ..state import DispatchState
from .saving import attempt

_LONGEST_DELAY_MIN = 240
"""A clock time before the plan's beginning means the next day only if the plan may still be under way then."""


def minute_now(dispatch: DispatchState, operation: Operation) -> float:
    """Minutes since the first departure. A plan with no departure time stays at its start until its days are over."""
    run, departure = dispatch.run, dispatch.run.problem.settings.departure
    if dispatch.minute is not None:
        return dispatch.minute
    began = datetime.datetime.combine(operation.today.date, datetime.time(*divmod(_leaves(dispatch), 60)))
    minute = (datetime.datetime.now() - began).total_seconds() // 60
    if departure is None and datetime.date.today() <= operation.last_date:
        minute = 0
    latest = max(math.ceil(_end_min(dispatch)), run.problem.days * DAY_MIN - _leaves(dispatch) - 1 if departure else 0)
    return float(max(math.ceil(run.result.as_of_min), min(minute, latest)))


def _leaves(dispatch: DispatchState) -> int:
    departure = dispatch.run.problem.settings.departure
    return minute_of_day(departure) if departure else 0


def _end_min(dispatch: DispatchState) -> float:
    return max(route.end_min for route in dispatch.run.plan.routes if math.isfinite(route.end_min))


def fields(operation: Operation, dispatch: DispatchState, progress: Progress) -> None:
    problem, leaves, as_of_min = progress.problem, _leaves(dispatch), dispatch.run.result.as_of_min
    day, clock_min = divmod(int(progress.minute) + leaves, DAY_MIN)

    def turn_to(minute: float) -> None:
        if minute < as_of_min:
            began = text.moment(problem, as_of_min)
            dispatch.fault = msg("This plan begins at {time}. Give that time or a later one.", time=began)
        else:
            dispatch.minute = float(minute)

    def set_clock(clock: datetime.time | None) -> None:
        minute = (day * DAY_MIN if problem.days > 1 else 0) + minute_of_day(clock or datetime.time()) - leaves
        is_after_midnight = minute < as_of_min and minute + DAY_MIN <= _end_min(dispatch) + _LONGEST_DELAY_MIN
        turn_to(minute + DAY_MIN * (problem.days == 1 and is_after_midnight))

    if problem.days > 1:
        choice = kept("today", day + 1, lambda n: turn_to(max(as_of_min, (n - 1) * DAY_MIN)))
        names = {n: say("Day {day}", day=n) for n in range(1, max(day, problem.days) + 2)}
        drop_down(msg("Today is"), names, width=110, **choice)
    if problem.settings.departure:
        st.time_input(
            say("The time now"), step=300, width=130, **kept("now", datetime.time(*divmod(clock_min, 60)), set_clock)
        )
    else:
        before = day * DAY_MIN if problem.days > 1 else 0

        def set_minute(minute: int | None) -> None:
            if minute is not None:
                turn_to(before + minute)

        label = msg("Now: minutes since departure")
        number_field(label, "now-min", int(progress.minute) - before, set_minute, 0, 10**6, whole=True, width=210)
    _out_of_service(operation, dispatch, progress)


def _out_of_service(operation: Operation, dispatch: DispatchState, progress: Progress) -> None:
    problem, working = progress.problem, progress.working
    out = sorted(number for number in progress.broken if number in working)

    def change(numbers: list[int]) -> None:
        for number in set(numbers) - set(out):
            attempt(dispatch, days.record, dispatch.run, progress.out_of_service(number))
        for entry in progress.entries:
            if entry.kind == Kind.BREAKDOWN and entry.vehicle in set(out) - set(numbers):
                attempt(dispatch, days.undo, operation.id, entry)

    names = {number: worded(text.vehicle_label(problem, number)) for number in working}
    choice = kept("out-of-service", out, change)
    st.multiselect(
        say("Out of service"),
        working,
        format_func=names.__getitem__,
        placeholder=say("No vehicle"),
        width=330,
        disabled=progress.is_closed,
        **choice,
    )
