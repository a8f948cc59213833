"""The answers to a shortage. A km takes a minute, and the depot is at the origin."""

from dataclasses import replace

import pytest

from ccvrp_core import Settings, Site, SiteList, Vehicle, evaluate
from ccvrp_core.present.range_words import what_overtime_buys
from ccvrp_core.run_model.request import Request
from ccvrp_core.runs.answers import Answer, Answers, has_answers, is_ready, outcome, settle_answer, solve_answers
from ccvrp_core.storage import store
from tests.runs.helpers import in_a_job, solved

NORTH, SOUTH = Site("N", 0, 500), Site("S", 0, 0)
SITES = tuple(Site(f"{depot.id}{k}", 10 + k, depot.y, 10) for depot in (NORTH, SOUTH) for k in range(3))


def answers_to(request):
    answers = Answers(solved(request))
    in_a_job(lambda job: solve_answers(job, answers))
    return answers


@pytest.mark.parametrize("fleet", [None, (Vehicle("Lorry", 10, "N", max_min=99), Vehicle("Van", 10, "S", max_min=99))])
def test_each_number_that_is_named_comes_with_a_plan_that_shows_it(fleet):
    settings = Settings(vehicles=2, capacity=10, max_min=99)
    answers = answers_to(Request(SiteList((NORTH, SOUTH), SITES, False), settings, fleet, seconds=0.2))
    found = {
        answer: (outcome(answer, run), run.plan.load, run.plan.least_share) for answer, run in answers.runs.items()
    }
    assert found == {
        Answer.DAYS: ("3 days", 60, 1),
        Answer.VEHICLES: ("6 vehicles", 60, 1),
    }
    assert answers.settled == set(answers.offered) and len(store.entries()) == 1
    for run in answers.runs.values():
        assert evaluate(run.problem, run.plan.itinerary) == run.plan and not run.plan.breaches
        assert solved(replace(run.request, seconds=0.1)).plan.load == run.plan.load


def test_no_answers_are_sought_where_only_sites_out_of_reach_go_short():
    settings = Settings(vehicles=1, capacity=100, max_min=99)
    run = solved(Request(SiteList((SOUTH,), SITES, False), settings, seconds=0.1))
    assert run.plan.partial and not has_answers(run)


@pytest.mark.parametrize(("capacity", "reload_min", "offered"), [(10, None, True), (10, 60, False), (30, None, False)])
def test_reloads_are_offered_first_where_full_vehicles_make_one_trip(capacity, reload_min, offered):
    sites = SiteList((SOUTH,), tuple(Site(f"{k}", 20 * (-1) ** k, 0, 10) for k in range(2)), False)
    settings = Settings(vehicles=1, capacity=capacity, max_min=70 if capacity == 10 else 30, reload_min=reload_min)
    answers = Answers(solved(Request(sites, settings, seconds=0.1)), reload_min=5)
    assert (answers.offered[0] == Answer.RELOADS) == offered
    in_a_job(lambda job: solve_answers(job, answers))
    assert (Answer.RELOADS in answers.runs) == offered
    if offered:
        run = answers.runs[Answer.RELOADS]
        assert (run.request.settings.reload_min, run.plan.load, run.plan.last_arrival_min) == (5, 20, 65)


def test_an_answer_that_is_chosen_after_its_first_look_gets_the_full_search():
    settings = Settings(vehicles=2, capacity=10, max_min=99)
    answers = Answers(solved(Request(SiteList((NORTH, SOUTH), SITES, False), settings, seconds=0.2)))
    answers.runs[Answer.DAYS] = answers.origin
    run = in_a_job(lambda job: settle_answer(job, answers, Answer.DAYS))
    assert run.plan.load == 60 and answers.runs[Answer.DAYS] is run and is_ready(answers, Answer.DAYS)


def short_day(**changes):
    """Each trip takes 20 min and brings 10. Overtime doubles the trips. No list of people: sites count."""
    sites = tuple(Site(f"{k}", 10, 0, demand) for k, demand in enumerate((30, 20, 12, 10, 8)))
    settings = {"vehicles": 1, "capacity": 10, "normal_min": 40, "max_min": 80, "shift_ends": "depot", "reload_min": 0}
    return Request(SiteList((SOUTH,), sites, False), Settings(**settings | changes, share="range"), seconds=2)


def test_a_range_gains_a_curve_within_the_shift_and_the_offers_keep_to_no_ration():
    answers = answers_to(short_day())
    run, found = answers.origin, answers.range_for(answers.origin)
    assert (
        found.points[: len(run.result.range.points)] == run.result.range.points
        and found.recommended == run.result.point
    )
    within = [found.plans[k] for k in found.curve(True)]
    assert len(within) > 2 and {plan.overtime_min for plan in within} == {0} and max(p.load for p in within) == 20
    assert what_overtime_buys(run.problem, found, 0) == "At 100%, 40 min of overtime buy 20 units, for 1 more site."
    for answer in (Answer.DAYS, Answer.VEHICLES):
        assert (answers.runs[answer].plan.load, answers.runs[answer].request.settings.share) == (80, "range")


def test_an_offer_that_still_leaves_a_shortage_is_taken_with_its_own_range():
    answers = Answers(solved(short_day(reload_min=None)), reload_min=0)
    in_a_job(lambda job: solve_answers(job, answers))
    assert not is_ready(answers, Answer.RELOADS)
    run = in_a_job(lambda job: settle_answer(job, answers, Answer.RELOADS))
    assert max(plan.load for plan in run.result.range.plans) == 40 and run.request.settings.reload_min == 0
