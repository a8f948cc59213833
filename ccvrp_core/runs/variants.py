"""A run's problem with one thing changed, solved as a run of the same operation."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from ..changes.edits import carried_over
from ..changes.resizing import with_a_bay_more
from ..evaluation.bays import full_depots
from ..model.budget import Algorithm, Budget
from ..model.fleet import Vehicle
from ..model.front import Front
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.settings import Share
from ..planning import solve
from ..run_model.request import Request
from ..run_model.run import Run
from .jobs import Task
from .lifecycle import descendant
from .new_runs import compile_for, with_front


class Variant(NamedTuple):
    """The problem to solve, and the request that says the same to the page."""

    request: Request
    problem: Problem

    @classmethod
    def of(cls, run: Run) -> Variant:
        return cls(run.request, run.problem).without_the_range()

    def without_the_range(self) -> Variant:
        """A ration that is only chosen from the range does not bind what more vehicles or days could deliver."""
        if self.request.settings.share != Share.RANGE:
            return self
        return self._replace(problem=self.problem.answered(Share.MOST, None, self.request.settings.no_overtime))

    def as_asked(self) -> Variant:
        """With the request's own answer to a shortage."""
        return self._replace(problem=self.problem.answered(*self.request.settings.answer))

    def with_settings(self, **changes: Any) -> Variant:
        """Days that a search has settled stay as many."""
        settings = replace(self.problem.settings, **changes)
        asked = settings.answered(*self.request.settings.answer)
        return Variant(replace(self.request, settings=asked), replace(self.problem, settings=settings))

    def with_a_bay_more(self, plan: Plan) -> Variant:
        """At each depot whose bays are full in that plan."""
        problem = self.problem
        site_list, settings = with_a_bay_more(problem.site_list, problem.settings, full_depots(problem, plan))
        wider = Variant(replace(self.request, site_list=site_list), replace(problem, site_list=site_list))
        return wider.with_settings(bays=settings.bays)

    def with_fleet(self, problem: Problem, fleet: tuple[Vehicle, ...] = ()) -> Variant:
        """The vehicles of `problem`. Where those are under way, `fleet` has them as they were before they left."""
        request = asking_for(self.request, fleet or problem.vehicles)
        settings = replace(request.settings, days=problem.settings.days).answered(*self.problem.settings.answer)
        return Variant(request, replace(problem, settings=settings))

    def solved(self, job: Task, budget: Budget, start: Plan | None, parent: Run | None, name: str = "") -> Run:
        """By the default engine, from a plan for another variant. The run is not saved."""
        request, problem = replace(self.request, algorithm=Algorithm.DEFAULT), self.problem
        compile_for(job, Algorithm.DEFAULT, problem)
        front = solve(problem, budget, watch=job.report, start=carried_over(start, problem) if start else ())
        run = with_front(Run(name, request, problem, Front(()), 0, as_of_min=parent.as_of_min if parent else 0), front)
        return descendant(parent, run) if parent else run


def asking_for(request: Request, vehicles: tuple[Vehicle, ...]) -> Request:
    """As the four simple settings, where those can say it."""
    first = vehicles[0]
    if request.fleet is None:
        settings = replace(
            request.settings, vehicles=len(vehicles), capacity=first.capacity, normal_min=first.normal_min
        )
        if settings.fleet(request.site_list.depots) == vehicles:
            return replace(request, settings=settings)
    return replace(request, fleet=vehicles)
