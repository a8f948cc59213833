"""What the page assumes for a user's own list, in place of a sample's numbers."""

import datetime
from dataclasses import replace

from ...intake.options import ReadOptions
from ...intake.sites import Reading
from ...language import msg, sentences
from ...model.settings import DARK, Settings, Share, ShiftEnds
from ...present import text
from ...present.robustness import USUAL_RESERVE_PERCENT
from .form import Form

ON_A_PLANE = Settings(normal_min=480, max_min=720, overtime_rate=None)
ON_THE_GLOBE = Settings(
    normal_min=480,
    max_min=720,
    overtime_rate=None,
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
    if {"deadline_min", "opens_min", "closes_min", "hours"} & reading.columns.keys():
        now.departure = None
    if form.back_by == DARK and not on_the_globe:
        form.back_by = None
    for name, value in vars(now).items():
        if name == "in_hours" or (name != "unread" and getattr(form, name) == getattr(before, name)):
            setattr(form, name, value)
    return now


def left_out_for_the_paper(form: Form, options: ReadOptions) -> str:
    """Sentences on what the page assumes for a user's list, but leaves out for the paper's algorithms."""
    reserve = msg(
        "The paper's model has no reserve, so the {percent}% on drives is left out.",
        percent=text.amount(form.reserve_percent or 0),
    )
    people = msg("The paper's model counts each site's wait once, however many people are there.")
    return sentences(reserve if form.reserve_percent else "", people if options.weight_by_people else "")


def can_count_people(reading: Reading) -> bool:
    """Whether waits can be weighted by people. A site with a demand but no people would weigh nothing."""
    needy = [site for site in reading.sites if site.demand]
    return reading.geographic and bool(needy) and all(site.people for site in needy)
