"""The paper's algorithms on the page's own inputs, without a browser."""

import pytest

from ccvrp_core import Algorithm
from ccvrp_core.dashboard.plan.settings.assumptions import in_words
from ccvrp_core.dashboard.state import Workspace, left_out_for_the_paper, race_on_the_list, race_on_the_papers_case
from ccvrp_core.paper import driver
from ccvrp_core.samples import sample_bytes
from tests.runs.helpers import solved

LEFT_OUT = (
    "The paper's model has no reserve, so the 15% on drives is left out. "
    "The paper's model counts each site's wait once, however many people are there."
)


@pytest.fixture
def workspace(monkeypatch):
    monkeypatch.setattr(driver, "ITERATIONS", 300)
    (workspace := Workspace()).algorithms = [Algorithm.DGWO_F2OPT]
    return workspace


def upload(workspace, data=None):
    workspace.load_file("mine.csv", data or sample_bytes("chi_chi_1999.csv"))
    workspace.settle()
    workspace.form.vehicles, workspace.form.capacity = 5, 33


def entrant(workspace, start):
    start(workspace)
    assert workspace.job.finished.wait(300)
    workspace.collect()
    return workspace.race.entrants[0]


def reserve_and_people(request):
    return request.settings.reserve_percent, any(site.priority != 1 for site in request.site_list.sites)


def test_the_opening_sample_has_nothing_to_leave_out_and_needs_a_valid_start(workspace):
    assert left_out_for_the_paper(workspace.form, workspace.source.options) == ""
    assert entrant(workspace, race_on_the_list).was_seeded


def test_a_race_leaves_out_what_the_page_assumed_but_the_plan_page_keeps_it(workspace):
    upload(workspace)
    assert left_out_for_the_paper(workspace.form, workspace.source.options) == LEFT_OUT
    assert not entrant(workspace, race_on_the_list).front.plans[0].partial
    assert workspace.race.basis == workspace.request() and reserve_and_people(workspace.request()) == (15, True)


def test_a_lists_own_priorities_are_still_refused_by_name(workspace):
    upload(workspace, b"name,type,lat,lon,demand,people,priority\nD,depot,24,121,,,\nA,site,24.1,121,3,50,2\n")
    assert "no place for: priority weights. " in entrant(workspace, race_on_the_list).refusal


def test_the_papers_case_runs_even_beside_an_unfinished_list_and_leaves_that_alone(workspace):
    upload(workspace)
    workspace.form.vehicles = None
    assert not entrant(workspace, race_on_the_papers_case).was_seeded
    problem = workspace.race.problem
    assert (len(problem.sites), problem.settings.overtime_rate, workspace.race.basis) == (39, 20, None)
    assert (workspace.source.name, workspace.form.capacity, workspace.form.overtime_rate) == ("mine.csv", 33, None)


@pytest.mark.parametrize("is_chosen_first", [False, True])
def test_the_plan_page_leaves_them_out_and_says_so_while_the_papers_algorithm_is_chosen(workspace, is_chosen_first):
    def assumptions():
        return in_words(workspace, workspace.reading(), workspace.request())

    workspace.form.algorithm = Algorithm.DGWO_F2OPT if is_chosen_first else Algorithm.DEFAULT
    upload(workspace)
    workspace.form.algorithm = Algorithm.DGWO_F2OPT
    assert assumptions().endswith(LEFT_OUT) and "each person" not in assumptions() and "longer" not in assumptions()
    assert solved(workspace.request()).front.method.startswith("DGWO-F2OPT")
    workspace.form.algorithm = Algorithm.DEFAULT
    assert reserve_and_people(workspace.request()) == (15, True) and "paper" not in assumptions()
