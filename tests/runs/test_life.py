"""Issuing, superseding, and two people at one run."""

import threading
from dataclasses import replace

import pytest

from ccvrp_core import Closure, InputError, Settings, Site, SiteList, Situation, Vehicle
from ccvrp_core.changes.edits import Place, move_stop
from ccvrp_core.changes.orders import changed_numbers
from ccvrp_core.run_model.request import Request
from ccvrp_core.runs import lifecycle
from ccvrp_core.runs.revisions import replan, with_other_front
from ccvrp_core.runs.what_if import Lever, run_study
from ccvrp_core.storage import store
from ccvrp_core.storage.document import read_document, write_document
from tests.runs.helpers import in_a_job, paper_request, solved

BRIDGE, FORD = (Closure(name, "point", (((1.0, 2.0),),)) for name in ("Bridge", "Ford"))


@pytest.fixture
def issued():
    run = solved(paper_request(reload_min=10, max_min=400))
    lifecycle.issue(run, " Monday ")
    return run


def replanned(run, minute, **changes):
    return in_a_job(lambda job: replan(job, run, Situation(minute, **changes)))


def moved(run):
    run.edits.append(move_stop(run.problem, run.plan, 0, 0, 1, Place(0)))
    return run


def test_revisions_are_numbered_and_a_later_one_supersedes_the_earlier_everywhere(issued):
    second = replanned(issued, 30, broken=[0])
    assert lifecycle.heading_of(second).line.endswith("draft, not issued") and not lifecycle.heading_of(issued).alerts
    lifecycle.issue(second, "any other name")
    assert lifecycle.heading_of(store.load(second.id)).line.startswith("Monday · revision 2 · issued 20")
    superseded = ["SUPERSEDED: revision 2 has been issued since."]
    assert lifecycle.heading_of(issued).alerts == lifecycle.heading_of(store.load(issued.id)).alerts == superseded
    assert [(entry.operation, entry.issue.revision, entry.last_revision) for entry in store.entries()] == [
        (issued.operation, 2, 2),
        (issued.operation, 1, 2),
    ]
    file = write_document(store.load(issued.id))
    for entry in store.entries():
        store.delete(entry.id)
    assert lifecycle.heading_of(read_document(file)).alerts == superseded


def test_a_change_to_a_revision_is_a_new_draft_that_knows_whom_to_call(issued):
    before = issued.plan
    draft = moved(lifecycle.draft_of(issued))
    lifecycle.keep_own(draft)
    assert store.load(issued.id).plan == before == issued.plan
    assert (draft.issue, draft.follows, changed_numbers(draft.plan, draft.before)) == (None, 1, [1, 2])


def test_a_replan_of_a_draft_still_calls_those_whom_the_draft_changed(issued):
    draft = replanned(issued, 30, broken=[0])
    again = replanned(draft, 30)
    assert changed_numbers(again.plan, again.before) == changed_numbers(draft.plan, draft.before) != []
    lifecycle.issue(draft, "Monday")
    after = replanned(draft, 31)
    assert changed_numbers(after.plan, after.before) == []


def test_the_free_plan_is_saved_beside_that_of_few_changes(issued):
    draft = store.load(replanned(issued, 30, broken=[0]).id)
    free = with_other_front(draft)
    assert (free.front, free.other_front, free.is_free) == (draft.other_front, draft.front, True)
    assert with_other_front(free) == draft


@pytest.mark.parametrize("save", [store.save, store.save_choice])
def test_two_people_who_change_one_run_each_keep_theirs(save):
    run = solved(paper_request(normal_min=90))
    first, second = moved(store.load(run.id)), replace(store.load(run.id), chosen=0)
    assert not lifecycle.keep_own(first) and lifecycle.keep_own(second, save)
    assert (store.load(run.id).plan, store.load(second.id).plan) == (first.plan, run.front.plans[0])
    assert store.load(second.id).name == "test (own copy)"


def test_of_two_who_issue_from_one_revision_at_once_one_is_told(issued):
    drafts, told = [moved(lifecycle.draft_of(issued)) for _ in range(2)], []

    def issue(draft):
        try:
            lifecycle.issue(draft, "Monday")
        except store.ConflictError as error:
            told.append((draft, str(error)))

    threads = [threading.Thread(target=issue, args=(draft,)) for draft in drafts]
    for action in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            action(thread)
    ((late, words),) = told
    assert words.startswith("Revision 2 of “Monday” was issued") and late.issue is None
    assert store.load(late.id).plan == late.plan
    lifecycle.issue(late, "Monday", anyway=True)
    assert (late.issue.revision, late.before) == (3, None)


def test_a_new_solve_under_a_name_that_is_on_the_road_must_be_meant_to_replace_it(issued):
    other = solved(paper_request())
    with pytest.raises(store.ConflictError):
        lifecycle.issue(other, "Monday")
    lifecycle.issue(other, "Monday", anyway=True)
    assert lifecycle.heading_of(issued).superseded_by == 2


def test_a_deleted_revisions_number_is_not_given_again(issued):
    lifecycle.issue(second := lifecycle.draft_of(issued), "Monday")
    store.delete(second.id)
    lifecycle.issue(third := lifecycle.draft_of(issued), "Monday", anyway=True)
    assert third.issue.revision == 3


def test_roads_closed_by_two_people_make_a_run_stale_until_both_are_reopened(issued):
    first, second = store.load(issued.id), store.load(issued.id)
    store.change_closures(first, (BRIDGE,))
    store.change_closures(second, (FORD,))
    opened = store.load(issued.id)
    assert opened.closures == (BRIDGE, FORD) and store.entries()[0].is_stale
    assert (
        lifecycle.heading_of(read_document(write_document(opened)))
        .alerts[0]
        .startswith("STALE: roads have been closed")
    )
    with pytest.raises(InputError, match="stale"):
        lifecycle.issue(lifecycle.draft_of(opened), "Monday")
    store.change_closures(opened, ())
    assert not lifecycle.heading_of(store.load(issued.id)).alerts


def test_a_run_file_from_another_laptop_never_takes_a_revisions_place(issued):
    with pytest.raises(InputError, match="among the saved runs already"):
        lifecycle.take_in(read_document(write_document(issued)))
    theirs = lifecycle.draft_of(issued)
    lifecycle.issue(theirs, "Monday", saved=False)
    lifecycle.issue(ours := lifecycle.draft_of(issued), "Monday")
    lifecycle.take_in(theirs)
    assert store.load(theirs.id).issue is None and store.last_issue(issued.operation)[0] == ours.id


def test_what_ifs_go_on_from_a_replan_and_are_filed_under_its_operation(issued):
    draft = replanned(issued, 30, broken=[0])
    study = in_a_job(lambda job: run_study(job, "Monday", draft.request, Lever.VEHICLES, parent=draft))
    assert min(study.runs) == 6
    for run in study.runs.values():
        assert [shift.underway for shift in run.problem.vehicles[:6]] == [v.underway for v in draft.problem.vehicles]
        assert all(stop.arrival_min >= 30 for route in run.plan.routes for stop in route.stops_ahead)
        assert store.load(run.id).front == run.front
    assert {entry.operation for entry in store.entries()} == {issued.operation}
    assert sum(not entry.is_what_if for entry in store.entries()) == 2


@pytest.mark.parametrize("fleet", [None, (Vehicle("Lorry", 9, "West", 30),)])
def test_what_if_puts_a_vehicle_at_the_depot_that_needs_it(fleet):
    depots, sites = (Site("West", 0, 0), Site("East", 100, 0)), (Site("A", 5, 0, 1), Site("B", 95, 0, 1))
    settings = Settings(vehicles=None if fleet else 1, capacity=9, normal_min=30)
    request = Request(SiteList(depots, sites, geographic=False), settings, fleet, seconds=0.1)
    study = in_a_job(lambda job: run_study(job, "two depots", request, Lever.VEHICLES))
    assert study.conclusion == "The fewest found that serve everyone without overtime: 2 vehicles, 1 more at East."
