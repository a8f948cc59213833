"""Which of a front's plans are worth a commander's look. The JSON and the API keep them all."""

from collections.abc import Sequence

from ..model.front import Front, Objectives
from ..model.problem import Problem
from . import summary

LEAST_WAIT_MIN, LEAST_WAIT_SHARE = 1.0, 0.001
LEAST_OVERTIME_MIN = 1.0
LEAST_APART = 0.06
"""Two dots lie at least this share of the chart's width or height apart, so that neither hides the other."""


def offered(problem: Problem, front: Front) -> list[int]:
    """The indices of the plans that can be told apart, by their wait as it is shown."""
    return told_apart([(summary.wait(problem, plan.routes), plan.overtime_cost) for plan in front.plans], front)


def told_apart(points: Sequence[Objectives], front: Front) -> list[int]:
    """Keep each plan that is a visible trade against all kept before: the recommended one, the ends, then others."""
    waits, costs = zip(*points, strict=True)
    width, height = max(waits) - min(waits), max(costs) - min(costs)
    least_min = max(LEAST_WAIT_MIN, LEAST_WAIT_SHARE * min(waits))
    rate = min(
        (p.overtime_cost / p.overtime_min for p in front.plans if p.overtime_min and p.overtime_cost), default=0.0
    )

    def is_a_trade(earlier: int, later: int) -> bool:
        longer, cheaper = waits[later] - waits[earlier], costs[earlier] - costs[later]
        is_clear = longer >= LEAST_APART * width or cheaper >= LEAST_APART * height
        return is_clear and longer >= least_min and cheaper >= LEAST_OVERTIME_MIN * rate

    kept: list[int] = []
    for k in dict.fromkeys([front.recommended, 0, len(points) - 1, *range(len(points))]):
        if all(is_a_trade(*sorted((k, other))) for other in kept):
            kept.append(k)
    return sorted(kept)
