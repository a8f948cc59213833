"""What is to be solved, and what came of it."""

import datetime
import secrets
from dataclasses import dataclass, field

from ..intake.options import ReadOptions
from ..model.budget import Algorithm
from ..model.fleet import Vehicle
from ..model.front import Front
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.settings import Settings
from ..model.sites import SiteList
from ..model.travel import Closure
from ..travel.roads.speeds import RoadSpeeds


@dataclass(frozen=True)
class TravelChoice:
    """A road file by its name on the Maps page, or the content of a matrix file, or neither for straight lines."""

    road_file: str | None = None
    speeds: RoadSpeeds = field(default_factory=RoadSpeeds)
    closures: tuple[Closure, ...] = ()
    matrix: bytes | None = None
    other_ids: frozenset[str] = frozenset()
    """Ids that the matrix may hold although the site list does not."""
    matrix_options: ReadOptions = field(default_factory=ReadOptions)
    matrix_order: tuple[str, ...] = ()
    """The places' ids as the site list had them, for a matrix with none."""


@dataclass(frozen=True)
class Request:
    """Every input of a solve."""

    site_list: SiteList
    settings: Settings
    fleet: tuple[Vehicle, ...] | None = None
    travel: TravelChoice = field(default_factory=TravelChoice)
    seconds: float | None = None
    seed: int = 1
    algorithm: Algorithm = Algorithm.DEFAULT

    @property
    def vehicles(self) -> tuple[Vehicle, ...]:
        return self.fleet or self.settings.fleet(self.site_list.depots)


@dataclass
class Run:
    """A front, the user's choice from it, and their changes by hand to that choice, the latest last.

    A run that is not `finished` holds the best plans of a search that was still going. `as_of_min` is the minute of a
    replan.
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
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    created: datetime.datetime = field(default_factory=lambda: datetime.datetime.now().astimezone())

    @property
    def plan(self) -> Plan:
        return self.edits[-1] if self.edits else self.front.plans[self.chosen]
