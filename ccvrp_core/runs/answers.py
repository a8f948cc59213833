"""What would ease a shortage, solved beside the page: reloads, more days, more vehicles or one more bay.

Where full vehicles make one trip only, letting them reload comes first. Where the bays are full, one more takes the
place of more vehicles. A run's range gets its second curve here too, and the plan that delivers the most.
"""

import contextlib
import functools
import math
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

from ..evaluation.bays import full_depots
from ..evaluation.evaluator import evaluate
from ..evaluation.shortage import falls_short, serves_all_reachable
from ..language import msg
from ..model.allocation import allocation_of
from ..model.budget import Algorithm, default_seconds
from ..model.errors import InputError, NoPlanError, StoppedError
from ..model.plan import Cause, Plan
from ..model.settings import AUTO
from ..model.shortage_range import Range, RangePoint
from ..planning import fewest_vehicles, range_without_overtime, solve, with_the_most
from ..present import text
from ..run_model.run import Draft, Run
from .jobs import Job, Task
from .new_runs import compile_for
from .variants import Variant

FIRST_LOOK_SECONDS = 2.0
"""Every answer gets a short search before any gets a long one, so that all soon have figures."""
BAY_SHARE_OF_TIME = 0.15
CURVE_SHARE_OF_TIME, MOST_SHARE_OF_TIME = 0.7, 0.5


class Answer(Enum):
    """A way to ease a shortage. The value is the wording that is shown."""

    RELOADS = msg("Allow reloads")
    DAYS = msg("Take more days")
    VEHICLES = msg("Add vehicles")
    BAY = msg("One more bay")


@dataclass
class Answers:
    """The answers to the shortage of the run `origin`. None is saved until it is chosen.

    `runs` fills in as they are found. `faults` says why an answer has no plan. `range` grows from the origin's own.
    """

    origin: Run
    reload_min: float | None = None
    """What a reload would take, where that answer may be offered."""
    runs: dict[Answer, Draft] = field(default_factory=dict)
    faults: dict[Answer, str] = field(default_factory=dict)
    settled: set[Answer] = field(default_factory=set)
    """The answers whose search has had its full time."""
    range: Range | None = None

    def __post_init__(self) -> None:
        self.range = self.origin.result.range
        self._is_range_whole = self.range is None or len(self.range.points) > len(self.range.asked_for)

    @functools.cached_property
    def fullest(self) -> Plan:
        """The origin's plan with the largest ration, or its fastest if it has no range."""
        return (self.origin.result.range or self.origin.front).plans[0]

    @functools.cached_property
    def offered(self) -> list[Answer]:
        """The answers that apply. There are none where it is only the stock that runs out."""
        problem, plan = self.origin.problem, self.fullest
        if serves_all_reachable(plan):
            return []
        are_full = any(case.cause in (Cause.CAPACITY, Cause.VOLUME) for case in plan.unserved)
        may_reload = are_full and self.reload_min is not None and problem.settings.reload_min is None
        bays_are_full = bool(full_depots(Variant.of(self.origin).problem, plan))
        applies = {Answer.RELOADS: may_reload, Answer.VEHICLES: not bays_are_full, Answer.BAY: bays_are_full}
        return [answer for answer in Answer if applies.get(answer, True)]

    @property
    def seconds(self) -> float:
        return self.origin.request.seconds or default_seconds(len(self.origin.problem.sites))

    def holds(self, run: Run) -> bool:
        """Whether the run is the origin or one of its answers: these, and no others, share its travel times."""
        return run.problem.travel is self.origin.problem.travel and not _is_partly_fixed(run)

    def range_for(self, run: Run) -> Range | None:
        """The range that has grown here, if the run is at one of its points, or else the run's own."""
        is_of_origin = self.range and run.result.range and run.result.range.points[0] is self.range.points[0]
        return self.range if is_of_origin else run.result.range

    def finish_the_range(self, job: Job) -> None:
        if self._is_range_whole or not self.range:
            return
        origin, known = self.origin, self.range
        problem = Variant.of(origin).problem
        budget = functools.partial(job.budget, origin.request)
        if any(plan.overtime_min for plan in known.plans):
            with contextlib.suppress(NoPlanError):
                beside = range_without_overtime(problem, known, budget(CURVE_SHARE_OF_TIME * self.seconds), job.report)
                if job.stop.is_set():
                    return
                self.range = known = Range.through([*known.points, *beside.points], known.method)
        most = solve(problem, budget(MOST_SHARE_OF_TIME * self.seconds), start=self.fullest.itinerary)
        if not job.stop.is_set():
            self.range = with_the_most(known, RangePoint(*allocation_of(problem.settings), most), problem.demand)
        self._is_range_whole = True


def has_answers(run: Run) -> bool:
    """Whether the fleet or the stock falls short, in a plan for a whole operation that no truck has begun."""
    range_ = run.result.range
    plan = (range_ or run.front).plans[0]
    is_short = not serves_all_reachable(plan) or (range_ is not None and falls_short(plan))
    return is_short and not _is_partly_fixed(run)


def _is_partly_fixed(run: Run) -> bool:
    return bool(run.problem.locked) or run.result.is_under_way


def solve_answers(job: Job, answers: Answers) -> None:
    compile_for(job, Algorithm.DEFAULT, answers.origin.problem)
    has_first_look = answers.seconds > 2 * FIRST_LOOK_SECONDS
    _solve_each(job, answers, FIRST_LOOK_SECONDS if has_first_look else answers.seconds)
    if not job.stop.is_set():
        answers.finish_the_range(job)
    _solve_each(job, answers, answers.seconds)


def _solve_each(job: Job, answers: Answers, seconds: float) -> None:
    is_full = seconds == answers.seconds
    for answer in answers.offered:
        if answer in (answers.settled if is_full else answers.runs) or answer in answers.faults or job.stop.is_set():
            continue
        try:
            run = _solve(job, answers, answer, seconds)
        except (InputError, NoPlanError) as error:
            answers.faults[answer] = str(error)
            continue
        if not job.stop.is_set():  # A search that was cut short is no fair comparison.
            answers.runs[answer] = run
            if is_full:
                answers.settled.add(answer)


def is_ready(answers: Answers, answer: Answer) -> bool:
    """Whether an answer's run can become the plan as it is: it has had its full search, and leaves no range to find."""
    return answer in answers.settled and not _lacks_its_range(answers.runs[answer])


def _lacks_its_range(run: Run) -> bool:
    return allocation_of(run.request.settings).is_range and not run.result.range and falls_short(run.plan)


def settle_answer(job: Job, answers: Answers, answer: Answer) -> Draft:
    """The full search for an answer that is chosen before it is ready. Stop keeps the best so far."""
    found = answers.runs[answer]
    is_a_count = answer in (Answer.DAYS, Answer.VEHICLES)
    job.stage, job.best = msg("Searching in full"), (found.problem, found.front)
    with contextlib.suppress(StoppedError):
        if answer not in answers.settled and (is_a_count or not _lacks_its_range(found)):
            longer = _solve(job, answers, answer, answers.seconds)
            found = found if job.stop.is_set() and is_a_count else longer  # A count needs its whole search.
        if _lacks_its_range(found) and not job.stop.is_set():
            budget = job.budget(found.request, answers.seconds)
            found = Variant.of(found).as_asked().solved(job, budget, found.plan, answers.origin, found.title)
    answers.runs[answer] = found
    answers.settled.add(answer)
    return found


def _solve(job: Job, answers: Answers, answer: Answer, seconds: float) -> Draft:
    origin = answers.origin
    changes: dict[Answer, dict[str, Any]] = {
        Answer.RELOADS: {"reload_min": answers.reload_min},
        Answer.DAYS: {"days": AUTO},
    }
    variant = Variant.of(origin).with_settings(**changes.get(answer, {}))
    start = answers.runs[answer].front.plans[0] if answer in answers.runs else answers.fullest
    budget = job.budget(origin.request, seconds)
    if answer == Answer.VEHICLES:
        problem, routes, budget, _ = fewest_vehicles(variant.problem, budget, job.report, start)
        variant, start = variant.with_fleet(problem), evaluate(problem, routes)
    elif answer == Answer.BAY:
        variant = variant.with_a_bay_more(answers.fullest)
    run = variant.solved(job, budget, start, origin, origin.title)
    return replace(run, title=origin.title.varied(outcome(answer, run)))


def outcome(answer: Answer, run: Run) -> str:
    """What the answer comes to, in a few words for its run's name."""
    if answer == Answer.VEHICLES:
        return f"{len(run.problem.vehicles):,} vehicles"  # untranslated
    if answer == Answer.DAYS:
        return f"{run.plan.days} days" if run.plan.days > 1 else "1 day"  # untranslated
    return "with reloads" if answer == Answer.RELOADS else "a bay more"  # untranslated


def with_what_a_bay_adds(job: Task, run: Draft) -> Draft:
    """Where the bays are full, the run with a note from a short search. The page offers that as an answer instead."""
    plan, budget = run.front.plans[0], job.budget(run.request)
    if job.stop.is_set() or not full_depots(run.problem, plan):
        return run
    if budget.iterations:
        budget = replace(budget, iterations=math.ceil(budget.iterations * BAY_SHARE_OF_TIME))
    else:
        seconds = budget.seconds or default_seconds(len(run.problem.sites))
        budget = replace(budget, seconds=BAY_SHARE_OF_TIME * seconds)
    wider = Variant(run.request, run.problem).with_a_bay_more(plan).solved(job, budget, plan, None, run.title)
    more, now = (text.quantity(run.problem, found.load) for found in (wider.front.plans[0], plan))
    note = msg("With one more bay, a short search delivers {more} in place of {now}.", more=more, now=now)
    return run if job.stop.is_set() else run.with_note(note)
