"""What is typed on the Compare page, and the study that came of it."""

from dataclasses import dataclass, field, replace

from ...changes.levers import Lever
from ...intake.cells.typed import typed_minutes, typed_number
from ...intake.fleet import FleetRow
from ...language import Language
from ...model.fleet import MAX_VEHICLES, VEHICLE_RANGES
from ...run_model.request import Request
from ...run_model.run import Run
from ...runs.alternatives.studies import Study

FIELDS = 4


@dataclass
class WhatIfs:
    """`basis` is what the page's inputs came to when the study began, and `fleet` is their fleet table."""

    lever: Lever = Lever.VEHICLES
    typed: tuple[str, ...] = ("",) * FIELDS
    study: Study | None = None
    basis: Request | None = None
    fleet: list[FleetRow] = field(default_factory=list)

    def choose(self, lever: Lever) -> None:
        """The values go with their lever, lest 8 vehicles become a shift of 8 hours."""
        self.lever, self.typed = lever, ("",) * FIELDS

    def enter(self, index: int, text: str) -> None:
        self.typed = (*self.typed[:index], text.strip(), *self.typed[index + 1 :])

    def values(self, language: Language, small_is_hours: bool) -> list[float]:
        """What is typed, read as the Plan page reads the same setting. Raises CellError."""
        if self.lever == Lever.NORMAL_SHIFT:
            values = [typed_minutes(text, language, small_is_hours) for text in self.typed]
        elif self.lever == Lever.VEHICLES:
            values = [typed_number(text, language, 1, MAX_VEHICLES, whole=True) for text in self.typed]
        else:
            values = [typed_number(text, language, VEHICLE_RANGES["capacity"].least) for text in self.typed]
        return [value for value in values if value is not None]

    def hold_for(self, request: Request | None, shown: Run | None) -> bool:
        """Whether the inputs and the plan on show are those of the study, or of one of its cases that was taken."""
        if self.study is None or self.basis is None or request is None:
            return False
        cases = [run for run in self.study.runs.values() if run]
        replan = shown if shown and shown.result.is_under_way else None
        problems = [run.problem.vehicles for run in (self.study.replan, *cases) if run]
        if bool(replan) != bool(self.study.replan) or (replan and replan.problem.vehicles not in problems):
            return False
        if request.travel.closures != self.basis.travel.closures:
            return False
        alike = (replace(self.basis, settings=run.request.settings, fleet=run.request.fleet) for run in cases)
        return any(request.facts == known.facts for known in (self.basis, *alike))
