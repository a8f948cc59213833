"""Depots: where vehicles are based and where they load."""

from dataclasses import dataclass

from .cargo import Goods
from .sites import Point


@dataclass(frozen=True)
class Depot:
    """A depot's row of the site list, completed by the settings."""

    id: str
    label: str
    point: Point
    stock: Goods
    """What it holds of each good. A good that never runs out has an infinite stock."""
    bays: int | None
    """How many vehicles can load at once, or None where nobody queues."""
