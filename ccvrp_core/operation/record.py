"""An operation as it is kept, and the list for its next day."""

import datetime
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..model.cargo import Goods
from ..model.remarks import Remark
from ..model.sites import DAY_MIN, Site, SiteList
from ..run_model.ids import Id
from .arrears import Listed, Need, histories, lacking_list, tidy
from .entries import Entry, Kind, deliveries_among


def code_of(operation_id: str) -> str:
    """The prefix of the id of each of an operation's own deliveries."""
    return operation_id[:8]


class Day(NamedTuple):
    """A plan's first date, the id of its latest revision, and how many days that lasts."""

    date: datetime.date
    run: Id
    length: int = 1


@dataclass(frozen=True)
class Operation:
    """`site_list` has the needs as they are listed, and the stock as it was at first.

    Sites that a newer list has dropped are `gone`, and keep their history if they return. `answers` are the user's
    about the list's file, and `checked` the sites whose doubtful position the commander has confirmed.
    """

    id: Id
    name: str
    site_list: SiteList
    days: tuple[Day, ...]
    need: Need = field(default_factory=Need)
    gone: tuple[Site, ...] = ()
    answers: str = ""
    checked: frozenset[str] = frozenset()
    remarks: tuple[Remark, ...] = ()
    """The warnings from reading the list, which are shown with each day's plan."""
    has_reloads: bool = True
    """Whether the day began with reloads allowed. A replan may allow them for that day alone."""

    @property
    def code(self) -> str:
        return code_of(self.id)

    @property
    def today(self) -> Day:
        return self.days[-1]

    @property
    def last_date(self) -> datetime.date:
        return self.today.date + datetime.timedelta(self.today.length - 1)

    @property
    def every_site(self) -> SiteList:
        return replace(self.site_list, sites=(*self.site_list.sites, *self.gone))

    def sites_not_in(self, places: Iterable[Site]) -> tuple[Site, ...]:
        ids = {place.id for place in places}
        return tuple(site for site in self.every_site.sites if site.id not in ids)


def stock_left(site_list: SiteList, entries: Iterable[Entry]) -> dict[str, Goods]:
    """By the id of each depot that has a stock: what it began with and has received, less what has left it."""
    left = {depot.id: list(depot.stock) for depot in site_list.depots if depot.stock}
    for entry in entries if left else ():
        if stock := left.get(entry.depot):
            sign, goods = (1, entry.goods) if entry.kind == Kind.RECEIPT else (-1, entry.loaded)
            for k, amount in enumerate(goods):
                stock[k] += sign * amount
    return {id_: tidy(max(0.0, round(amount, 9)) for amount in stock) for id_, stock in left.items()}


def list_for(operation: Operation, entries: Sequence[Entry], listed: Listed, date: datetime.date) -> SiteList:
    """What the sites lack on that date, and the stock that remains.

    A daily need has its deadline every day. Otherwise a deadline draws nearer, and one that has passed is dropped.
    """
    site_list, need = operation.site_list, operation.need
    lacking = lacking_list(site_list, histories(site_list, deliveries_among(entries), date, need, listed), need)
    left = stock_left(site_list, entries)
    passed_min = 0 if need.daily_since else DAY_MIN * (date - listed[-1][0]).days

    def with_deadline(site: Site) -> Site:
        if not passed_min or math.isinf(site.deadline_min):
            return site
        return replace(site, deadline_min=left_min if (left_min := site.deadline_min - passed_min) > 0 else math.inf)

    depots = tuple(replace(depot, stock=left.get(depot.id, ())) for depot in lacking.depots)
    return replace(lacking, depots=depots, sites=tuple(map(with_deadline, lacking.sites)))
