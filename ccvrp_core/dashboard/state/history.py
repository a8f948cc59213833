"""The plans that a tab has shown, so that Undo can bring each one back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from ...run_model.request import Request
from ...run_model.run import Run
from .inputs import Inputs
from .side_work import SideWork

MOST_MOMENTS = 200
MOST_BYTES = 400_000_000
"""Each solve has travel times of its own, and those of a long list are large."""


@dataclass(frozen=True)
class Origin:
    """Where a result came from: the page's `inputs` when it was asked for or opened, and the `basis` they came to."""

    inputs: Inputs
    basis: Request | None
    side_work: SideWork | None = None


@dataclass(frozen=True)
class Moment:
    """What was on show before an `action`. Undoing a choice, a move or a lock `keeps_inputs` as they are."""

    action: str
    run: Run | None
    origin: Origin
    keeps_inputs: bool = False
    parent: Run | None = None
    """With no run, the last day's revision, if the inputs are those of its next day."""


@dataclass(frozen=True)
class History:
    moments: tuple[Moment, ...] = ()

    @property
    def last(self) -> Moment | None:
        return self.moments[-1] if self.moments else None

    def after(self, moment: Moment) -> History:
        moments = (*self.moments, moment)[-MOST_MOMENTS:]
        while len(moments) > 1 and _bytes_of(moments) > MOST_BYTES:
            moments = moments[1:]
        return History(moments)

    def without_last(self) -> History:
        return History(self.moments[:-1])

    def without(self, is_gone: Callable[[Run], bool]) -> History:
        return History(tuple(moment for moment in self.moments if not (moment.run and is_gone(moment.run))))

    def updated(self, id_: str, update: Callable[[Run], Run]) -> History:
        """The history after something has happened to a run that Undo does not take back, such as a new name."""
        return History(
            tuple(
                replace(moment, run=update(moment.run)) if moment.run and moment.run.id == id_ else moment
                for moment in self.moments
            )
        )


def _bytes_of(moments: tuple[Moment, ...]) -> int:
    travels = {id(moment.run.problem.travel): moment.run.problem.travel for moment in moments if moment.run}
    tables = (table for travel in travels.values() for table in (travel, *travel.by_build.values()))
    return sum(table.minutes.nbytes + (0 if table.km is None else table.km.nbytes) for table in tables)
