"""A solve as a background job."""

from ..model.budget import Budget
from ..model.front import Front
from ..planning import is_warm, make_problem, solve, warm_up
from .jobs import Job
from .run import Request, Run


def solve_request(job: Job, name: str, request: Request) -> Run:
    job.stage = "Working out travel times"
    problem = make_problem(request.site_list, request.settings, fleet=request.fleet)
    if not is_warm():
        job.stage = "Preparing the search for this computer. This happens once and takes about half a minute"
        warm_up()
    job.stage = "Searching"

    def watch(share: float, front: Front | None) -> None:
        job.share, job.best = share, (problem, front) if front else None

    front = solve(problem, Budget(seconds=request.seconds, seed=request.seed, stop=job.stop), watch=watch)
    return Run(name, request, problem, front, front.recommended)
