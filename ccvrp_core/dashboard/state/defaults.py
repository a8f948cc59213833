"""What the page assumes for a user's own list, in place of a sample's numbers."""

import datetime
from dataclasses import fields, replace

from ...intake.sites import Reading
from ...model.settings import DARK, Settings, Share, ShiftEnds
from ...present.robustness import USUAL_RESERVE_PERCENT
from .form import Form

ON_A_PLANE = Settings(normal_min=480, max_min=720)
ON_THE_GLOBE = Settings(
    normal_min=480,
    max_min=720,
    speed_kmh=40,
    shift_ends=ShiftEnds.DEPOT,
    departure=datetime.time(8),
    reserve_percent=USUAL_RESERVE_PERCENT,
)


def assumed(settings: Settings) -> Form:
    form = Form()
    form.fill(replace(settings, share=Share.RANGE))
    return form


def assume(form: Form, before: Form, reading: Reading) -> Form:
    """Replace what still stands as it was assumed `before`, and return what is assumed now. What was typed stays.

    A list with times of day in it must not be read against a departure that nobody gave, so it is asked for one.
    """
    on_the_globe = reading.geographic and reading.placed
    now = assumed(ON_THE_GLOBE if on_the_globe else ON_A_PLANE)
    now.in_hours = on_the_globe
    if _has_times(reading):
        now.departure = None
    if form.back_by == DARK and not on_the_globe:
        form.back_by = None
    for name in (field.name for field in fields(Form) if field.name != "unread"):
        if getattr(form, name) == getattr(before, name) or name == "in_hours":
            setattr(form, name, getattr(now, name))
    return now


def _has_times(reading: Reading) -> bool:
    return bool({"deadline_min", "opens_min", "closes_min", "hours"} & reading.columns.keys())


def can_count_people(reading: Reading) -> bool:
    """Only where every site that needs something has them, or some would weigh nothing."""
    needy = [site for site in reading.sites if site.demand]
    return reading.geographic and bool(needy) and all(site.people for site in needy)
