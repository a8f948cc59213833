"""What is to be solved, and what came of it."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..changes.orders import Orders
from ..model.front import Front
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.shortage_range import Range
from ..model.travel import Closure
from .ids import new_id
from .request import Request


def time_now() -> datetime.datetime:
    return datetime.datetime.now().astimezone()


class Issue(NamedTuple):
    name: str
    revision: int
    time: datetime.datetime


@dataclass
class Run:
    """A front, the user's choice from it, and their changes by hand to that choice, the latest last.

    A run that is not `finished` holds the best plans of a search that was still going. `as_of_min` is the minute of a
    replan, which has two fronts: that of few changes and the free one. `other_front` is the one not in use.

    The runs of one `operation` are its drafts, its what-ifs and its revisions. A revision has an `issue`, and its plan
    never changes again. `follows` is the revision that a run was made from, and `before` has the drivers' orders then.
    """

    name: str
    request: Request
    problem: Problem
    front: Front
    chosen: int
    edits: list[Plan] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    finished: bool = True
    as_of_min: float = 0.0
    id: str = field(default_factory=new_id)
    created: datetime.datetime = field(default_factory=time_now)
    other_front: Front | None = None
    is_free: bool = False
    operation: str = field(default_factory=new_id)
    is_what_if: bool = False
    issue: Issue | None = None
    follows: int = 0
    before: tuple[Orders, ...] | None = None
    closures_now: tuple[Closure, ...] | None = None
    """Where roads have been closed or reopened since it was made, all the closures that hold now."""
    wait_bound_min: float | None = None
    """A total wait that no plan beats, where one has been proven."""
    range: Range | None = None
    """In a shortage, the other rations. `problem` and `front` are then those of one of its points."""
    last_revision: int = field(default=0, compare=False)
    """Of its operation, as far as is known."""
    version: int = field(default=0, compare=False)
    """How often it had been saved when this copy was read or written."""

    @property
    def plan(self) -> Plan:
        return self.edits[-1] if self.edits else self.front.plans[self.chosen]

    @property
    def date(self) -> datetime.date:
        """Of its first departure."""
        return self.problem.settings.departure_date or (self.issue.time if self.issue else self.created).date()

    @property
    def point(self) -> int:
        """Its place in the range."""
        return (self.range and self.range.place_of(self.problem, self.front.plans[0])) or 0

    @property
    def choices(self) -> Front:
        """What it was chosen from: the range, where that has several points."""
        return self.range if self.range and len(self.range.points) > 1 else self.front

    def at_point(self, index: int) -> Run:
        assert self.range
        point = self.range.points[index]
        problem = point.problem(self.problem)
        return replace(self, problem=problem, front=point.front, chosen=point.front.recommended, edits=[])

    @property
    def revision(self) -> int:
        """Its own, or else the one that it was made from."""
        return self.issue.revision if self.issue else self.follows

    @property
    def closures(self) -> tuple[Closure, ...]:
        return self.request.travel.closures if self.closures_now is None else self.closures_now

    @property
    def is_under_way(self) -> bool:
        return bool(self.as_of_min) or any(shift.underway for shift in self.problem.shifts)
