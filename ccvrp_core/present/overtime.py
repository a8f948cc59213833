"""How overtime is shown: as a cost where the user has given a rate, and otherwise as time."""

from dataclasses import dataclass

from ..language import msg
from ..model.plan import Plan
from ..model.problem import Problem
from . import text


@dataclass(frozen=True)
class OvertimeMeasure:
    """The front's second objective as a reader sees it."""

    is_cost: bool

    @property
    def name(self) -> str:
        """The title of an axis or a column."""
        return msg("Overtime cost") if self.is_cost else text.in_minutes(msg("Overtime"))

    def of(self, plan: Plan) -> float:
        return plan.overtime_cost if self.is_cost else plan.overtime_min

    def words(self, plan: Plan) -> str:
        """A plan's overtime as one entry in a line of figures."""
        if self.is_cost:
            return msg("cost {cost}", cost=text.number(plan.overtime_cost), meaning="noun")
        if not plan.overtime_min:
            return msg("no overtime")
        return msg("{duration} of overtime", duration=text.duration(plan.overtime_min))


def overtime_measure(*problems: Problem) -> OvertimeMeasure:
    """The measure that suits all of these problems: a cost only if each of them has a rate."""
    return OvertimeMeasure(all(problem.has_overtime_rate for problem in problems))
