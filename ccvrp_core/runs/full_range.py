"""The rest of a run's range, found beside the page: its curve without overtime, and the plan that delivers the most."""

import contextlib
import functools
from dataclasses import dataclass

from ..model.allocation import allocation_of
from ..model.budget import default_seconds
from ..model.errors import NoPlanError
from ..model.shortage_range import Range, RangePoint
from ..planning import range_without_overtime, solve, with_the_most
from ..run_model.run import Run
from .alternatives.variants import Variant
from .jobs import Task

CURVE_SHARE_OF_TIME, MOST_SHARE_OF_TIME = 0.7, 0.5


@dataclass
class FullRange:
    """`range` grows from the run's own while the work goes on."""

    run: Run
    range: Range
    is_whole: bool = False

    @classmethod
    def of(cls, run: Run) -> "FullRange | None":
        """None where the run has no range, or where points have been added to it already."""
        range_ = run.result.range
        lacks_points = range_ and len(range_.points) == len(range_.asked_for)
        return cls(run, range_) if range_ and lacks_points and not run.result.is_under_way else None

    def fill(self, job: Task) -> None:
        request, problem, known = self.run.request, Variant.of(self.run).without_the_range, self.range
        seconds = request.seconds or default_seconds(len(problem.sites))
        budget = functools.partial(job.budget, request)
        if any(plan.overtime_min for plan in known.plans) and not known.curve(no_overtime=True):
            with contextlib.suppress(NoPlanError):
                beside = range_without_overtime(problem, known, budget(CURVE_SHARE_OF_TIME * seconds), job.report)
                if job.stop.is_set():
                    return
                self.range = known = Range.through([*known.points, *beside.points], known.method)
        most = solve(problem, budget(MOST_SHARE_OF_TIME * seconds), start=known.plans[0].itinerary)
        if not job.stop.is_set():
            self.range = with_the_most(known, RangePoint(*allocation_of(problem.settings), most), problem.demand)
            self.is_whole = True
