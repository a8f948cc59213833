"""The answers to a shortage, solved side by side: deliver the most, share evenly, take more days, add vehicles."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from ..model.budget import Algorithm, Budget, default_seconds
from ..model.edit import carried_over
from ..model.errors import InputError, NoPlanError
from ..model.front import Front
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.settings import AUTO, Share
from ..model.shortage import is_short_of_stock, serves_all_in_reach
from ..planning import fewest_vehicles, solve
from .jobs import Job
from .life import descendant
from .run import Run
from .solving import compile_for, first_name, with_front
from .what_if import with_fleet

FIRST_LOOK_SECONDS = 2.0
"""Every answer gets a short search before any gets a long one, so that all soon have figures."""


class Answer(StrEnum):
    MOST = "Deliver the most"
    EVEN = "Share evenly"
    DAYS = "Take more days"
    VEHICLES = "Add vehicles"


_SHARES = {Answer.MOST: Share.MOST, Answer.EVEN: Share.EVEN}


@dataclass
class Answers:
    """The answers to the shortage of the run `origin`, which is one of them. None is saved until it is chosen.

    `runs` fills in as they are found. `faults` says why an answer has no plan.
    """

    origin: Run
    runs: dict[Answer, Run] = field(default_factory=dict)
    faults: dict[Answer, str] = field(default_factory=dict)
    settled: set[Answer] = field(default_factory=set)
    """Those whose search has had its full time."""

    def __post_init__(self) -> None:
        own = Answer.EVEN if self.origin.problem.settings.share == Share.EVEN else Answer.MOST
        self.runs[own] = self.origin
        self.settled.add(own)
        if serves_all_in_reach(self.origin.problem, self.origin.front.plans[0]):
            self.faults |= dict.fromkeys((Answer.DAYS, Answer.VEHICLES), "No help: it is the stock that runs out.")

    def holds(self, run: Run) -> bool:
        """By its sites and their travel times, which all of the answers and no other solve share."""
        return run.problem.travel is self.origin.problem.travel and not _is_revision(run)


def has_answers(run: Run) -> bool:
    """Whether the fleet or the stock falls short, in a plan for a whole operation that no truck has begun."""
    plan = run.front.plans[0]
    return not _is_revision(run) and (is_short_of_stock(plan) or not serves_all_in_reach(run.problem, plan))


def _is_revision(run: Run) -> bool:
    return bool(run.problem.locked) or run.is_under_way


def solve_answers(job: Job, answers: Answers) -> None:
    compile_for(job, Algorithm.DEFAULT, answers.origin.problem)
    request = answers.origin.request
    seconds = request.seconds or default_seconds(len(request.site_list.sites))
    for budget_seconds in (FIRST_LOOK_SECONDS, seconds) if seconds > 2 * FIRST_LOOK_SECONDS else (seconds,):
        for answer in Answer:
            if answer in answers.settled or answer in answers.faults or job.stop.is_set():
                continue
            try:
                run = _solve(answers, answer, Budget(seconds=budget_seconds, seed=request.seed, stop=job.stop))
            except (InputError, NoPlanError) as error:
                answers.faults[answer] = str(error)
                continue
            if not job.stop.is_set():  # A search that was cut short is no fair comparison.
                answers.runs[answer] = run
                if budget_seconds == seconds:
                    answers.settled.add(answer)


def _solve(answers: Answers, answer: Answer, budget: Budget) -> Run:
    origin = answers.origin
    earlier: Plan = answers.runs.get(answer, origin).front.plans[0]
    problem: Problem = origin.problem
    request = replace(origin.request, algorithm=Algorithm.DEFAULT)
    if answer == Answer.VEHICLES:
        problem, start, budget, _ = fewest_vehicles(problem, budget, None, earlier)
        request = with_fleet(replace(request, settings=problem.settings), problem.vehicles)
        problem = replace(problem, settings=request.settings)
    else:
        change = {"days": AUTO} if answer == Answer.DAYS else {"share": _SHARES[answer]}
        request = replace(request, settings=replace(problem.settings, **change))
        problem = replace(problem, settings=request.settings)
        start = carried_over(earlier, problem)
    run = with_front(Run("", request, problem, Front(()), 0), solve(problem, budget, start=start))
    return replace(descendant(origin, run), name=f"{first_name(origin)}: {outcome(answer, run)}")


def outcome(answer: Answer, run: Run) -> str:
    """What the answer comes to, in a few words."""
    if answer == Answer.VEHICLES:
        return f"{len(run.problem.vehicles):,} vehicles"
    if answer == Answer.DAYS:
        return f"{run.plan.days} days" if run.plan.days > 1 else "1 day"
    return "the most" if answer == Answer.MOST else "even shares"
