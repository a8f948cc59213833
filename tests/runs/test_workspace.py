"""The page's state holds the latest value of each run, without a browser. A km takes a minute."""

import pytest

from ccvrp_core import Settings, Site, SiteList
from ccvrp_core.dashboard.state import Workspace
from ccvrp_core.run_model.request import Request
from ccvrp_core.runs import lifecycle
from ccvrp_core.runs.fewer import Fewer, solve_fewer
from ccvrp_core.runs.proofs import Proof
from ccvrp_core.storage import store
from tests.runs.helpers import in_a_job, solved


@pytest.fixture
def workspace(monkeypatch):
    """It shows a solved run, and starts no job beside the page."""
    monkeypatch.setattr(Workspace, "prove", lambda _: None)
    monkeypatch.setattr(Workspace, "look_further", lambda _: None)
    sites = SiteList((Site("D", 0, 0),), (Site("A", 10, 0, 1), Site("B", -10, 0, 1)), False)
    run = solved(Request(sites, Settings(vehicles=2, capacity=5), seconds=0.1))
    (workspace := Workspace()).load_request(run.name, run.request)
    workspace.start_run(lambda _: run, workspace.request_if_sound())
    assert workspace.job.finished.wait(60)
    workspace.collect()
    return workspace


def test_a_bound_reaches_the_run_on_show_the_store_and_a_download_but_not_another_tab(workspace):
    drawn, other_tab = workspace.run, workspace.copy()
    workspace.proof = Proof(drawn.problem, 19.5)
    workspace.refresh()
    bounds = [run.result.wait_bound_min for run in (workspace.latest(drawn), store.load(drawn.id), other_tab.run)]
    assert bounds == [19.5, 19.5, None]


def test_the_way_back_from_an_alternative_finds_the_run_as_it_was_issued(workspace):
    fewer = Fewer(workspace.run)
    in_a_job(lambda job: solve_fewer(job, fewer))
    workspace.update(lifecycle.issue(workspace.run, "Monday"))
    workspace.change(lambda draft: draft.choosing(0))
    workspace.adopt(fewer.runs[1])
    assert (workspace.run.name, store.load(workspace.run.id).follows) == ("test: 1 vehicle", 1)
    workspace.adopt(fewer.origin)
    assert (workspace.run.id, workspace.run.name, workspace.run.issue.revision) == (fewer.origin.id, "Monday", 1)


def test_a_tab_saves_again_and_again_and_only_another_tabs_change_makes_a_copy(workspace):
    id_, other_tab = workspace.run.id, workspace.copy()
    for _ in range(2):
        workspace.change(lambda draft: draft.with_edit(draft.plan))
    assert (workspace.run.id, workspace.conflict, len(store.load(id_).edits)) == (id_, "", 2)
    other_tab.change(lambda draft: draft.with_edit(draft.plan))
    assert "yours is now “test (own copy)”" in other_tab.conflict and len(store.load(other_tab.run.id).edits) == 1
