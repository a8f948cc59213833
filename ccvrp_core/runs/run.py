"""What is to be solved, and what came of it."""

import datetime
import secrets
from dataclasses import dataclass, field

from ..model.fleet import Vehicle
from ..model.front import Front
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.settings import Settings
from ..model.sites import SiteList


@dataclass(frozen=True)
class Request:
    """Every input of a solve. A run is stale once the page's request differs from its own."""

    site_list: SiteList
    settings: Settings
    fleet: tuple[Vehicle, ...] | None = None
    seconds: float | None = None
    seed: int = 1


@dataclass
class Run:
    """A front, and the user's choice from it."""

    name: str
    request: Request
    problem: Problem
    front: Front
    chosen: int
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    created: datetime.datetime = field(default_factory=lambda: datetime.datetime.now().astimezone())

    @property
    def plan(self) -> Plan:
        return self.front.plans[self.chosen]
