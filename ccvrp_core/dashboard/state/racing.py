"""Starting the Method page's race, which changes nothing on the Plan page."""

import functools

from ...model.budget import Algorithm
from ...run_model.request import Request
from ...runs.race import run_race
from ...samples import PAPERS_CASE
from .inputs import Inputs
from .workspace import Workspace


def race_on_the_list(workspace: Workspace) -> None:
    """Every entrant gets the problem that the Plan page would give to the paper's algorithm."""
    twin = workspace.snapshot()
    twin.form.algorithm = Algorithm.DGWO_F2OPT
    if request := twin.request_if_sound():
        _start(workspace, workspace.source.name, request, workspace.request_if_sound())


def race_on_the_papers_case(workspace: Workspace) -> None:
    (case := Inputs()).load_sample(PAPERS_CASE)
    _start(workspace, PAPERS_CASE.title, case.request(), None)


def _start(workspace: Workspace, name: str, request: Request, basis: Request | None) -> None:
    work = functools.partial(run_race, name=name, request=request, algorithms=list(workspace.algorithms), basis=basis)
    workspace.start("method", work, lambda tab, race: setattr(tab, "race", race))
