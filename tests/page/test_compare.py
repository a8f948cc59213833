"""What-ifs, and two plans side by side."""

from dataclasses import replace

import pytest

from ccvrp_core import Site, Visit, evaluate, translations
from ccvrp_core.changes.levers import Lever
from ccvrp_core.changes.situation import Situation
from ccvrp_core.dashboard.state.what_ifs import WhatIfs
from ccvrp_core.intake.cells.numbers import CellError
from ccvrp_core.present.comparison import same_sites, wait_changes
from ccvrp_core.runs import lifecycle
from tests.page.helpers import MIXED_FLEET, TWO_DEPOTS, finish, solved
from tests.support import plane


def read(lever, code, *typed):
    return WhatIfs(lever, typed).values(translations.languages()[code], small_is_hours=True)


def test_each_value_is_read_as_the_plan_page_reads_it():
    assert read(Lever.NORMAL_SHIFT, "en", "6h", "10", "", "450 min") == [360, 600, 450]
    assert read(Lever.CAPACITY, "fr", "6.000", "7 500", "7,5") == [6000, 7500, 7.5]


@pytest.mark.parametrize(
    ("lever", "typed"),
    [(Lever.NORMAL_SHIFT, "6h 10h"), (Lever.VEHICLES, "2.5"), (Lever.VEHICLES, "8 10"), (Lever.CAPACITY, "0")],
)
def test_what_is_not_one_value_is_refused(lever, typed):
    with pytest.raises(CellError, match=typed):
        read(lever, "en", typed)


def test_use_this_edits_only_the_count_in_a_fleet_table_and_not_once_something_else_is_typed():
    workspace = solved(TWO_DEPOTS, MIXED_FLEET, normal_min=120.0, max_min=200.0)
    workspace.solve_what_ifs([1, 2])
    finish(workspace).use_what_if(1)
    assert [row.values for row in workspace.fleet] == [MIXED_FLEET[0].values, MIXED_FLEET[1].values | {"count": 0}]
    workspace.use_what_if(2)
    assert [(v.name, v.driver) for v in workspace.request().fleet] == [("Van", ""), ("Lorry #1", "first")]
    workspace.use_what_if(3)
    assert (workspace.fleet, workspace.is_stale) == (MIXED_FLEET, False)
    workspace.form.max_min = 300.0
    workspace.use_what_if(1)
    assert (workspace.fleet, workspace.form.max_min, workspace.is_stale) == (MIXED_FLEET, 300, True)


def test_a_what_if_after_a_replan_is_taken_with_its_vehicles_under_way_and_holds_for_no_other_plan():
    workspace = solved(TWO_DEPOTS, vehicles=4, capacity=20.0)
    workspace.update(issued := lifecycle.issue(workspace.run, "Monday"))
    workspace.replan(issued, Situation(5, set(), broken=[0], reload_min=10), issued.date)
    replan = finish(workspace).run
    workspace.solve_what_ifs([5])
    finish(workspace).use_what_if(5)
    run = workspace.run
    assert (workspace.form.vehicles, workspace.is_stale, run.follows, run.result.as_of_min) == (5, False, 1, 5)
    assert run.problem.vehicles[:4] == replan.problem.vehicles and workspace.request().facts == run.request.facts
    workspace.undo()
    assert workspace.run.id == replan.id and workspace.can_use_what_ifs()
    workspace.undo()
    assert workspace.run.id == issued.id and not workspace.can_use_what_ifs()


def numbered(*sites):
    return plane(*(replace(site, id=f"{k}") for k, site in enumerate(sites, start=1)))


@pytest.mark.parametrize("names", ["ABC", "   "])
def test_a_list_that_is_sorted_anew_shows_no_change_of_wait(names):
    a, b, c = (Site("", 10 * k, 0, 1, name=name.strip()) for k, name in enumerate(names, start=1))
    first, second = numbered(a, b, c), numbered(c, a, b)

    def visiting(problem, ids):
        return problem, evaluate(problem, [[Visit(id_, 1) for id_ in ids]])

    assert wait_changes(visiting(first, "123"), visiting(second, "231")) == {}
    assert wait_changes(visiting(first, "123"), visiting(second, "213")) == {"2": (20, 40)}


def test_a_site_is_known_after_its_need_or_position_is_corrected_but_a_new_one_in_its_row_is_not():
    a, b, c = (Site("", 10 * k, 0, 1, name=name) for k, name in enumerate("ABC", start=1))
    newer = numbered(Site("", 70, 0, 1, name="New"), replace(c, demand=5), replace(b, x=20.1))
    assert same_sites(numbered(a, b, c), newer) == {"2": "3", "3": "2"}
