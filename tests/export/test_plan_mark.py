"""The six digits by which a paper is matched to its plan."""

import datetime
import math
import re

import numpy as np
import pytest

from ccvrp_core import Settings, Site, Vehicle, Visit, evaluate, make_problem, read_sites
from ccvrp_core.present.plan_mark import plan_mark
from ccvrp_core.run_model.request import Request
from ccvrp_core.run_model.result import Result
from ccvrp_core.run_model.run import Draft, Title
from ccvrp_core.storage.document import read_document, write_document
from tests.support import SAMPLES, plane, quick

SITES = Site("A", 3, 4, 10), Site("B", -3, 4, 10), Site("C", 0, 9, 4)
A, B, C = Visit("A", 10), Visit("B", 10), Visit("C", 4)


def mark(routes=((A, B), (C,)), sites=SITES, **settings):
    problem = plane(*sites, **{"vehicles": 2, "reload_min": 5} | settings)
    return plan_mark(problem, evaluate(problem, routes))


def test_a_mark_is_the_same_on_every_computer_and_in_every_version():
    """Papers outlive an update of the program, so this value must never change."""
    assert mark() == "349-847"
    assert mark(((Visit("A", 10.0), B), (C,)), vehicles=3) == mark()


@pytest.mark.parametrize("seconds", [0.5, 30, 45.25])
def test_the_last_digit_of_a_travel_time_does_not_count(seconds):
    minutes = np.full((4, 4), seconds / 60) * (1 - np.eye(4))
    assert len({mark(minutes=minutes * factor) for factor in (1 - 1e-14, 1, 1 + 1e-14)}) == 1


def test_whatever_changes_a_drivers_orders_changes_the_mark():
    def crew(**first):
        return [Vehicle("1", 100, "D", **first), Vehicle("2", 100, "D")]

    marks = [
        mark(),
        mark(((B, A), (C,))),
        mark(((C,), (A, B))),
        mark(((A,), (B, C))),
        mark(((A, Visit("B", 10, True)), (C,))),
        mark(((A, Visit("B", 9.999)), (C,))),
        mark(((A, B), ())),
        mark(((A, B), ()), ration=0.9),
        mark(((A, B), ()), sites=SITES[:2]),
        mark(sites=(*SITES[:2], Site("C", 0, -9, 4))),
        mark(departure=datetime.time(0)),
        mark(departure=datetime.time(6)),
        mark(stop_min=1),
        mark(normal_min=8),
        mark(fleet=crew(driver="Driver A")),
        mark(fleet=crew(plate="AB 12")),
        mark(minutes=np.where(np.eye(4), 0, math.inf)),
    ]
    assert len(set(marks)) == len(marks)
    assert all(re.fullmatch(r"[1-9]\d\d-[1-9]\d\d", own) for own in marks)


def test_each_ration_has_its_own_mark_and_keeps_it_when_issued_and_opened_from_its_file():
    site_list = read_sites(SAMPLES / "chi_chi_1999.csv").site_list()
    settings = Settings(vehicles=3, capacity=33, normal_min=300, max_min=720, share="range")
    problem = make_problem(site_list, settings)
    range_ = quick(problem, 300)
    draft = Draft.recommended(Title("Nantou"), Request(site_list, settings), Result.of(problem, range_))
    drafts = [draft.at_point(k) for k in range(len(range_.plans))]
    marks = [plan_mark(run.problem, run.plan) for run in drafts]
    assert len(set(marks)) == len(marks) > 2
    opened = [read_document(write_document(run.issued("Monday", after=0))) for run in drafts]
    assert [plan_mark(run.problem, run.plan) for run in opened] == marks
