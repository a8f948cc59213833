"""The entries of a ledger. None is ever changed: a later one with the same key overrules it, until that is undone."""

import datetime
from collections.abc import Iterable
from enum import Enum, StrEnum
from typing import NamedTuple

from ..language import msg
from ..model.cargo import Goods
from ..model.deliveries import Delivery


class Kind(StrEnum):
    DELIVERY = "delivery"
    FAILED = "failed"
    """A stop at which nothing was handed over. Its goods stay on board, and come back to the depot."""
    DELAY = "delay"
    """The vehicle has not got as far as the `site`. From then on, only its reports say how far it has come."""
    BREAKDOWN = "breakdown"
    LOSS = "loss"
    """What a vehicle had on board when it broke down."""
    RECEIPT = "receipt"
    CLOSING = "closing"


class Reason(Enum):
    """Why a stop failed. The value is the wording that is shown."""

    ROAD_BLOCKED = msg("The road is blocked")
    UNSAFE = msg("It is not safe")
    NOBODY_THERE = msg("Nobody is there")
    SITE_GONE = msg("The site has moved or closed")
    NO_TIME = msg("No time was left")


class Entry(NamedTuple):
    """`goods` arrived at the `site`, or for a receipt at the `depot`. `loaded` left that depot's stock.

    A failed stop has a `reason`, or else the user's words as its `note`. For a delivery that was read from a file,
    `note` says who made it. A delivery is not `is_reported` if only a closing confirmed it. Entries that were saved
    together share a `batch`, and are undone together.
    """

    kind: Kind
    key: str
    date: datetime.date
    site: str = ""
    goods: Goods = ()
    depot: str = ""
    loaded: Goods = ()
    vehicle: int = 0
    note: str = ""
    minute: float = 0.0
    revision: int = 0
    batch: str = ""
    reason: Reason | None = None
    is_reported: bool = True

    @property
    def why_failed(self) -> str:
        return self.reason.value if self.reason else self.note


def deliveries_among(entries: Iterable[Entry], name: str = "") -> list[Delivery]:
    """The deliveries by the operation's own vehicles are credited to `name`."""
    return [
        Delivery(entry.date, entry.site, entry.goods, entry.key, name, False, entry.is_reported)
        if entry.vehicle
        else Delivery(entry.date, entry.site, entry.goods, entry.key.partition(" ")[2], entry.note)
        for entry in entries
        if entry.kind == Kind.DELIVERY and any(entry.goods)
    ]


def entry_from_a_file(delivery: Delivery, unique: str) -> Entry:
    """Its key is `unique`, a space, and the id that the delivery had in its file."""
    key = f"{unique} {delivery.id}"
    return Entry(Kind.DELIVERY, key, delivery.date, delivery.site, delivery.goods, note=delivery.by)
