"""Plans with fewer vehicles, which are sought where the front is one plan and so offers no trade."""

import contextlib
from dataclasses import dataclass, field

from ..changes.resizing import with_count
from ..model.budget import default_seconds
from ..model.errors import InputError, NoPlanError
from ..run_model.run import Run
from .jobs import Job
from .variants import Variant

STEPS = 3


@dataclass
class Fewer:
    """`runs` fills in by the number of vehicles. None is saved until it is chosen."""

    origin: Run
    runs: dict[int, Run] = field(default_factory=dict)


def has_fewer(run: Run) -> bool:
    is_whole_day = not (run.problem.locked or run.result.is_under_way or run.front.plans[0].partial)
    return len(run.front.plans) == 1 and len(run.problem.vehicles) > 1 and is_whole_day


def solve_fewer(job: Job, fewer: Fewer) -> None:
    """Solve with ever fewer vehicles, in steps of a tenth of those in use, until some site goes short."""
    origin = last = fewer.origin
    used = len({route.number for route in origin.plan.routes if route.stops})
    usual_seconds = default_seconds(len(origin.problem.sites))
    seconds = min((origin.request.seconds or usual_seconds) / 2, usual_seconds)  # Nobody asked for these searches.
    step = max(1, used // 10)
    for count in range(min(used, len(origin.problem.vehicles) - step), 0, -step)[:STEPS]:
        with contextlib.suppress(InputError, NoPlanError):
            variant = Variant.of(origin).with_fleet(with_count(origin.problem, count))
            title = origin.title.varied(f"{count:,} {'vehicle' if count == 1 else 'vehicles'}")
            last = variant.solved(job, job.budget(origin.request, seconds), last.plan, origin, title)
            if not job.stop.is_set():  # A search that was cut short is no fair comparison.
                fewer.runs[count] = last
        if job.stop.is_set() or last.plan.partial:
            return
