"""Proving how good a run's plans are, beside the page."""

import os
from dataclasses import dataclass
from functools import partial

from ..model.budget import default_seconds
from ..model.problem import Problem
from ..planning import wait_bound, warm_up_bound
from ..run_model.run import Run
from .jobs import STEPS_VARIABLE, Job
from .new_runs import in_its_own_thread

TIMES_THE_SEARCH = 3
"""A proof may take so many times as long as a search. It mostly ends much sooner, when the bound can rise no more."""


@dataclass
class Proof:
    """`bound_min` rises while the work goes on, and is valid at any moment."""

    problem: Problem
    bound_min: float | None = None


def prove(job: Job, run: Run, proof: Proof) -> None:
    in_its_own_thread(job, warm_up_bound)
    seconds = TIMES_THE_SEARCH * min(20.0, default_seconds(len(run.problem.sites)))
    if os.environ.get(STEPS_VARIABLE):  # A proof has no steps to count, so it is left to end by itself.
        seconds = 3600
    found = partial(setattr, proof, "bound_min")
    proof.bound_min = wait_bound(run.problem, run.front, seconds, stop=job.stop, watch=found)
