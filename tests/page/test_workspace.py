"""The page's state, where one feature meets another."""

from dataclasses import replace

import pytest

from ccvrp_core import Settings, Site, SiteList
from ccvrp_core.changes.levers import Lever
from ccvrp_core.changes.situation import Situation
from ccvrp_core.dashboard.state import Workspace, history
from ccvrp_core.model.travel import Closure
from ccvrp_core.present.answer import answer
from ccvrp_core.run_model.request import Request
from ccvrp_core.runs import lifecycle, persistence
from ccvrp_core.runs.jobs import Task
from ccvrp_core.runs.new_runs import solve_request
from ccvrp_core.runs.proofs import Proof
from ccvrp_core.storage import store
from tests.page.helpers import CHI_CHI, MIXED_FLEET, TOWNS, TWO_DEPOTS, finish, offer, solved, take, upload
from tests.runs import helpers

SHIFTS = {"capacity": 33.0, "normal_min": 300.0, "max_min": 720.0}


@pytest.fixture
def workspace():
    """It shows a saved run for two sites, and has started nothing beside the page. A km takes a minute."""
    sites = SiteList((Site("D", 0, 0),), (Site("A", 10, 0, 1), Site("B", -10, 0, 1)), False)
    (workspace := Workspace()).open(helpers.solved(Request(sites, Settings(vehicles=2, capacity=5), seconds=0.1)))
    return workspace


def test_a_bound_reaches_the_run_on_show_the_store_and_a_download(workspace):
    drawn = workspace.run
    workspace.side_work.proof = Proof(drawn.problem, 19.5)
    workspace.refresh()
    assert [run.result.wait_bound_min for run in (workspace.latest(drawn), store.load(drawn.id))] == [19.5, 19.5]


def test_an_offer_from_before_a_plan_was_issued_follows_it_and_undo_finds_the_revision(workspace):
    workspace.look_further()
    workspace.update(issued := lifecycle.issue(finish(workspace).run, "Monday"))
    take(workspace, Lever.VEHICLES)
    assert (workspace.run.name, store.load(workspace.run.id).follows) == ("Monday: 1 vehicle", 1)
    workspace.undo()
    assert (workspace.run, workspace.form.vehicles, workspace.history.last) == (issued, 2, None)


def test_a_tab_saves_again_and_again_and_only_another_tabs_change_makes_a_copy(workspace):
    id_, other_tab = workspace.run.id, workspace.copy()
    for _ in range(2):
        workspace.move(workspace.run.plan)
    assert (workspace.run.id, workspace.conflict, len(store.load(id_).edits)) == (id_, "", 2)
    other_tab.move(other_tab.run.plan)
    assert "yours is now “test (own copy)”" in other_tab.conflict and len(store.load(other_tab.run.id).edits) == 1


def test_undo_keeps_a_new_name_and_passes_over_a_deleted_run(workspace):
    ids = [workspace.run.id]
    for _ in range(2):
        workspace.solve()
        ids.append(finish(workspace).run.id)
    workspace.rename(ids[0], "First")
    workspace.forget(lambda run: run.id == ids[1])
    workspace.undo()
    assert (workspace.run.id, workspace.run.name, workspace.history.last) == (ids[0], "First", None)


def test_a_run_that_is_opened_again_and_changed_is_no_conflict_with_its_place_in_the_history(workspace):
    first = workspace.run.id
    workspace.solve()
    finish(workspace).open(store.load(first))
    workspace.move(workspace.run.plan)
    for _ in range(3):
        workspace.undo()
    workspace.move(workspace.run.plan)
    assert (workspace.run.id, workspace.conflict) == (first, "")


@pytest.mark.parametrize("is_same_operation", [True, False])
def test_undo_reopens_no_road_and_closes_none_for_another_operation(workspace, is_same_operation):
    bridge, ford = (Closure(name, "point", (((k, 1.0),),)) for k, name in enumerate(("Bridge", "Ford")))
    first = workspace.run.with_travel(road_file="town.osm")
    second = replace(first.as_new(), operation=first.operation if is_same_operation else "other")
    for run, closure in ((first, bridge), (second, ford)):
        workspace.open(persistence.save(run))
        workspace.travel.close(closure)
        workspace.refresh()
    workspace.undo()
    workspace.refresh()
    assert store.load(first.id).closures == ((bridge, ford) if is_same_operation else (bridge,))


def test_the_history_lets_go_of_its_oldest_travel_times_before_they_fill_the_memory(workspace, monkeypatch):
    travel = workspace.run.problem.travel
    monkeypatch.setattr(history, "MOST_BYTES", 2 * travel.minutes.nbytes)
    for _ in range(4):
        workspace.solve()
        finish(workspace).move(workspace.run.plan)
    assert len({id(moment.run.problem.travel) for moment in workspace.history.moments}) == 2


def test_the_sites_and_reloads_of_a_replan_come_onto_the_page_and_leave_with_undo(workspace):
    workspace.update(issued := lifecycle.issue(workspace.run, "Monday"))
    workspace.replan(issued, Situation(5, set(), new_sites=[Site("C", 0, 9, 9)], reload_min=10), issued.date)
    assert finish(workspace).request().facts == workspace.run.request.facts and not workspace.is_stale
    assert (len(workspace.reading().sites), workspace.form.reloads, workspace.offers()) == (3, True, [])
    workspace.undo()
    assert (len(workspace.reading().sites), workspace.form.reloads, workspace.run.id) == (2, False, issued.id)


def test_in_chi_chi_each_label_has_the_figure_of_the_plan_that_it_opens():
    workspace = solved(CHI_CHI, vehicles=2, seconds=0.5, **SHIFTS)
    shortage = workspace.run.plan
    label = take(workspace, Lever.RELOADS)
    run = workspace.run
    assert run.plan.partial and len(run.result.range.points) > 1 and run.plan.load > shortage.load
    assert label.startswith(f"Allow reloads: {answer(run.problem, run.plan).split()[0]} delivered")
    workspace.undo()
    assert (workspace.run.plan, workspace.form.reloads, workspace.is_stale) == (shortage, False, False)


def test_an_offer_that_is_clicked_together_with_an_edit_leaves_the_edit_and_the_plan_stale():
    workspace = solved(TOWNS, vehicles=3, capacity=7.0)
    run, days = workspace.run, offer(workspace, Lever.DAYS)
    workspace.form.vehicles = 2
    workspace.take(days)
    assert (workspace.run, workspace.form.vehicles, workspace.form.days, workspace.is_stale) == (run, 2, 1, True)


def test_reloads_are_offered_with_the_bays_that_were_typed_for_them():
    workspace = solved(TOWNS, vehicles=2, capacity=7.0, bays=1, max_min=1400.0)
    take(workspace, Lever.RELOADS)
    assert workspace.run.problem.settings.bays == 1 and workspace.request().facts == workspace.run.request.facts


def test_a_label_that_was_drawn_before_a_longer_search_ended_opens_its_own_plan_once():
    workspace = solved(TOWNS, vehicles=3, capacity=7.0)
    drawn, trials = offer(workspace, Lever.DAYS), workspace.side_work.trials
    trials.solve(Task(), drawn.change, 0.2, drawn.run.plan)
    for _ in range(2):
        workspace.take(drawn)
    assert finish(workspace).run.plan is drawn.run.plan and len(workspace.history.moments) == 1


def test_undoing_an_offer_keeps_a_seed_that_was_typed_after_the_solve():
    workspace = solved(TOWNS, vehicles=3, capacity=7.0)
    workspace.form.seed = 7
    take(workspace, Lever.DAYS)
    workspace.undo()
    assert (workspace.form.seed, workspace.form.days) == (7, 1)


def test_added_vehicles_are_rows_below_the_users_own():
    workspace = solved(TWO_DEPOTS, MIXED_FLEET, normal_min=120.0, max_min=200.0)
    assert take(workspace, Lever.MORE_VEHICLES).startswith("Add 2 vehicles (2 of 6 units at East): all within")
    *own, added = workspace.fleet
    assert own == MIXED_FLEET and (added["count"], added["capacity"], added["depot"]) == (2, 6, "East")
    assert workspace.request().fleet == workspace.run.problem.vehicles


def test_being_back_before_dark_says_who_would_get_nothing():
    """Near the equator the sun sets before 19:00. There and back, Baraka takes over 6 h."""
    upload(workspace := Workspace(), TOWNS, vehicles=5, capacity=30.0, reserve_percent=None)
    workspace.form.departure = workspace.form.departure.replace(hour=13)
    workspace.solve()
    served = finish(workspace).run.plan
    workspace.move(served)
    label = take(workspace, Lever.DAYLIGHT)
    plan = workspace.run.plan
    assert not served.partial and plan.people_with_nothing >= 400
    assert label.endswith(f", {plan.people_with_nothing:,.0f} people; drops 1 move by hand")
    workspace.undo()
    assert (workspace.run.edits, workspace.form.back_by) == ((served,), None)


def test_a_search_that_is_stopped_is_marked_so(workspace):
    (stopped := Task()).stop.set()
    runs = [solve_request(task, "test", workspace.run.request) for task in (Task(), stopped)]
    assert [run.result.finished for run in runs] == [True, False]
