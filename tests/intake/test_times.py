"""A time of day is never taken for a length of time, however it is written."""

import datetime
from types import SimpleNamespace

import pytest

from ccvrp_core import Settings
from ccvrp_core.dashboard.operation.new_site_form import take
from ccvrp_core.dashboard.state import NewSite, ReplanForm
from ccvrp_core.planning.problems import make_problem
from tests.intake.spelling import EIGHT, asked, fleet, sites


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [
        *[("deadline", cell, 390) for cell in ("1430 hrs", "1430h", "2.30 pm", "2:30 p. m.", "14:30 hrs")],
        *[("deadline", cell, 360) for cell in ("2pm", "14時", "14 Uhr")],
        *[(header, "14:30", 390) for header in ("Deliver by", "Fecha límite", "Date limite")],
        ("deadline", "2h", 120),
        ("deadline", "48h", 2880),
        ("deadline (h)", "14", 840),
        ("deadline (d)", "2", 2880),
        ("deadline (day)", "2", 2880),
        ("Heure limite (minutes after departure)", "90", 90),
        ("deadline (hours after departure)", "10:00", 600),
    ],
)
def test_a_deadline_that_is_plain_is_read(header, cell, minutes):
    assert sites(header, cell).site_list().sites[0].deadline_min == minutes


@pytest.mark.parametrize(("header", "cell"), [("deadline", "14h"), ("Heure limite", "14"), ("Hora límite", "14.00")])
def test_a_deadline_that_may_be_a_time_or_so_many_hours_is_asked_about(header, cell):
    answers = [choice.value for choice in asked(sites(header, cell)).choices]
    assert [sites(header, cell, answers=answer).site_list().sites[0].deadline_min for answer in answers] == [360, 840]


@pytest.mark.parametrize(
    ("header", "cell", "window"),
    [
        ("Opening hours", "1-5pm", (300, 540)),
        *[("Horario de atención", cell, (60, 540)) for cell in ("9:00 a 17:00 hrs", "9:00 a. m. - 5:00 p. m.")],
        *[("Opening hours", cell, (60, 540)) for cell in ("9-5pm", "de 9h à 17h", "9.00am - 5.00pm", "9時～17時")],
        *[("Open;Close", cell, (60, 540)) for cell in ("09:00;17:00", "0900 hrs;1700 hrs")],
        ("Opens;Closes", "9.00 h;17.00 h", (60, 540)),
        ("Opens;Closes", "09:00;05:00", (60, 1260)),
    ],
)
def test_hours_that_are_plain_are_read(header, cell, window):
    (site,) = sites(header, cell).site_list().sites
    assert (site.opens_min, site.closes_min) == window


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        *[("Opening hours", cell, "afternoon") for cell in ("9:00-5:00", "8:30-4:30", "9am-5")],
        ("Opens;Closes", "9:00;5:00", "afternoon"),
        ("Hora de apertura;Hora de cierre", "9;17", "times of day, or hours"),
        ("Öffnungszeiten", "09:00-17:00", "the opening hours"),
        ("Latest", "14:30", "the deadline"),
        *[("deadline", cell, "lost its format") for cell in ("0.604166667", "46377.5")],
    ],
)
def test_times_in_doubt_stop_the_reading(header, cell, words):
    assert words in asked(sites(header, cell)).message


@pytest.mark.parametrize(
    ("field", "cell", "minutes"),
    [("start", "0900", 60), ("start", "9h", 60), ("start", "9.30", 90), ("max", "1800", 600)],
)
def test_a_vehicles_time_that_may_be_by_the_clock_is_asked_about(field, cell, minutes):
    text = f"name,capacity,{field}\nVan,9,{cell}"
    (clock,) = [choice.value for choice in asked(fleet(text)).choices if "clock" in choice.value.values()]
    assert fleet(text, answers=clock).rows[0][f"{field}_min"] == minutes


def test_plain_starts_go_through_and_a_shift_of_ten_minutes_has_a_warning():
    reading = fleet("name,capacity,start,max shift\nVan,9,9am,10\nBus,9,30,600")
    assert [row["start_min"] for row in reading.rows] == [60, 30]
    assert [(finding.severity, finding.column) for finding in reading.findings] == [("warning", "max shift")]


@pytest.mark.parametrize(
    "cell", ["1 h 30 min", "1h30m", "1 hr 30 mins", "1 hour and 30 minutes", "1 h 30", "1時間30分"]
)
def test_a_length_of_time_in_parts(cell):
    assert sites("unloading", cell).site_list().sites[0].unload_min == 90
    assert fleet(f"name,capacity,max\nVan,9,{cell}").rows[0]["max_min"] == 90


def test_hours_and_minutes_that_may_be_a_time_of_day():
    assert sites("deadline", "1 h 30 min").site_list().sites[0].deadline_min == 90
    answer = asked(sites("deadline", "14h30min")).choices[0].value
    assert sites("deadline", "14h30min", answers=answer).site_list().sites[0].deadline_min == 390
    assert sites("opens", "9h30min").site_list().sites[0].opens_min == 90
    assert asked(sites("unloading", "30 min 1 h")).row == 2


@pytest.mark.parametrize(("header", "between"), [("opening hours", "-"), ("opens;closes", ";")])
def test_hours_that_end_when_they_begin(header, between):
    for same in (("09:00", "09:00"), ("9am", "9:00"), ("18h", "18h")):
        assert "same time" in asked(sites(header, between.join(same))).message
    for whole_day in (("00:00", "00:00"), ("00:00", "24:00")):
        assert sites(header, between.join(whole_day)).site_list().sites[0].closes_min == float("inf")


def typed(time, departure):
    """The form, once a new site that opens and closes at that time has been typed into it."""
    settings = Settings(vehicles=1, capacity=9, departure=departure)
    form = ReplanForm(typing=NewSite(north=37.55, east=36.93, demand=1, opens=time, closes=time))
    take(form, SimpleNamespace(problem=make_problem(sites("name", "Camp").site_list(), settings)), ())
    return form


def test_the_form_and_the_list_refuse_the_same_hours():
    form = typed(datetime.time(9), EIGHT)
    assert (form.new_sites, form.fault) == ([], asked(sites("opens;closes", "09:00;09:00")).message)
    assert not typed(datetime.time(0), EIGHT).new_sites[0].has_hours


def test_equal_minutes_are_an_appointment_in_the_form_as_in_the_list():
    both = *typed(90.0, None).new_sites, *sites("opens_min;closes_min", "90;90").site_list().sites
    assert [(site.opens_min, site.closes_min) for site in both] == [(90, 90)] * 2


@pytest.mark.parametrize("header", ["Driver's time", "Durée d'arrêt"])
def test_a_letter_beside_an_apostrophe_is_no_unit(header):
    assert sites(header, "15", columns={"unload_min": header}).site_list().sites[0].unload_min == 15
    assert fleet(f"name,capacity,{header}\nVan,9,480", columns={"max_min": header}).rows[0]["max_min"] == 480
