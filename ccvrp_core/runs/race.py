"""Several algorithms on one problem, one after another."""

import contextlib
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..language import msg
from ..model.budget import Algorithm
from ..model.errors import InputError, NoPlanError, StoppedError
from ..model.front import Front
from ..model.problem import Problem
from ..planning import SeededFront
from ..run_model.request import Request
from .jobs import Job
from .new_runs import compile_for, prepare, search


@dataclass
class Entrant:
    """`curve` holds seconds and the best mean of the two objectives by then. Without a front there is a `refusal`."""

    algorithm: Algorithm
    seconds: float = 0.0
    front: Front | None = None
    curve: list[tuple[float, float]] = field(default_factory=list)
    refusal: str = ""

    @property
    def was_seeded(self) -> bool:
        return isinstance(self.front, SeededFront)


@dataclass(frozen=True)
class Race:
    """`basis` is the Plan page's request when the race began, or None for a case that was not taken from there."""

    name: str
    basis: Request | None
    problem: Problem
    entrants: list[Entrant]


def mean_of_objectives(front: Front) -> float:
    """The paper's measure of a run: the least mean of total wait and overtime cost among its plans."""
    return min((plan.total_wait_min + plan.overtime_cost) / 2 for plan in front.plans)


def run_race(job: Job, name: str, request: Request, algorithms: Sequence[Algorithm], basis: Request | None) -> Race:
    problem, _ = prepare(job, request)
    entrants = []
    for number, algorithm in enumerate(algorithms, start=1):
        if not job.stop.is_set():
            stage = msg(
                "Running {algorithm} ({number} of {total})",
                algorithm=algorithm.label,
                number=number,
                total=len(algorithms),
            )
            with contextlib.suppress(StoppedError):
                entrants.append(_run(job, problem, replace(request, algorithm=algorithm), stage))
    return Race(name, basis, problem, entrants)


def _run(job: Job, problem: Problem, request: Request, stage: str) -> Entrant:
    entrant = Entrant(request.algorithm)
    compile_for(job, request.algorithm, problem)
    began = time.perf_counter()

    def note(_: float, front: Front | None) -> None:
        whole = front is not None and not front.plans[0].partial
        if front and whole and (not entrant.curve or mean_of_objectives(front) < entrant.curve[-1][1]):
            entrant.curve.append((time.perf_counter() - began, mean_of_objectives(front)))

    try:
        entrant.front = search(job, problem, request, stage, note)
    except (InputError, NoPlanError) as error:
        entrant.refusal = str(error)
    entrant.seconds = time.perf_counter() - began
    if entrant.front:
        entrant.curve.append((entrant.seconds, mean_of_objectives(entrant.front)))
    return entrant
