"""A run's problem with one thing changed, solved as a run of the same operation."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from ..changes.edits import carried_over
from ..changes.resizing import with_a_bay_more
from ..evaluation.bays import full_depots
from ..model.allocation import allocation_of
from ..model.budget import Algorithm, Budget
from ..model.fleet import Vehicle
from ..model.plan import Plan
from ..model.problem import Problem
from ..planning import solve
from ..run_model.request import Request
from ..run_model.result import Result
from ..run_model.run import Draft, Run, Title
from .jobs import Task
from .new_runs import compile_for


class Variant(NamedTuple):
    """The problem to solve, and the request that says the same to the page."""

    request: Request
    problem: Problem

    @classmethod
    def of(cls, run: Run) -> Variant:
        return cls(run.request, run.problem).without_the_range()

    def without_the_range(self) -> Variant:
        """A ration that is only chosen from the range does not bind what more vehicles or days could deliver."""
        asked = allocation_of(self.request.settings)
        return self._replace(problem=self.problem.answered(*asked.with_ration(None))) if asked.is_range else self

    def as_asked(self) -> Variant:
        """The variant under the request's own allocation policy."""
        return self._replace(problem=self.problem.answered(*allocation_of(self.request.settings)))

    def with_settings(self, **changes: Any) -> Variant:
        """A number of days that a search has settled stays, unless it is among the changes."""
        settings = replace(self.problem.settings, **changes)
        asked = settings.answered(*allocation_of(self.request.settings))
        return Variant(replace(self.request, settings=asked), replace(self.problem, settings=settings))

    def with_a_bay_more(self, plan: Plan) -> Variant:
        """The variant with one more bay at each depot whose bays are full in that plan."""
        problem = self.problem
        site_list, settings = with_a_bay_more(problem.site_list, problem.settings, full_depots(problem, plan))
        wider = Variant(replace(self.request, site_list=site_list), replace(problem, site_list=site_list))
        return wider.with_settings(bays=settings.bays)

    def with_fleet(self, problem: Problem, fleet: tuple[Vehicle, ...] = ()) -> Variant:
        """The variant with the vehicles of `problem`. If those are under way, `fleet` has them before they left."""
        request = asking_for(self.request, fleet or problem.vehicles)
        settings = replace(request.settings, days=problem.settings.days).answered(*allocation_of(self.problem.settings))
        return Variant(request, replace(problem, settings=settings))

    def solved(self, job: Task, budget: Budget, start: Plan | None, parent: Run | None, title: Title) -> Draft:
        """Search with the default engine, starting from a plan for another variant. The draft is not saved."""
        request, problem = replace(self.request, algorithm=Algorithm.DEFAULT), self.problem
        compile_for(job, Algorithm.DEFAULT, problem)
        front = solve(problem, budget, watch=job.report, start=carried_over(start, problem) if start else ())
        result = Result.of(problem, front, as_of_min=parent.result.as_of_min if parent else 0)
        return Draft.recommended(title, request, result).following(parent)


def asking_for(request: Request, vehicles: tuple[Vehicle, ...]) -> Request:
    """The request for these vehicles: by the simple settings where those can describe them, or else as a fleet."""
    first = vehicles[0]
    if request.fleet is None:
        settings = replace(
            request.settings, vehicles=len(vehicles), capacity=first.capacity, normal_min=first.normal_min
        )
        if settings.fleet(request.site_list.depots) == vehicles:
            return replace(request, settings=settings)
    return replace(request, fleet=vehicles)
