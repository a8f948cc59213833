"""For one kind of shift and given prizes: a cost that no route beats, and some cheap routes."""

from typing import NamedTuple

import numpy as np

from ..jit.records import blank
from .kernels.ends import bound_ends
from .kernels.labels import cheapest_routes
from .kernels.layout import MEMORIES, MOST_UNITS, NEIGHBOURS, NONE, TIMES, Ends, Label, Labels, Reals, Shift
from .relaxation import MOST_LOADS

MOST_LABELS, USUAL_LABELS, MOST_ROWS = 600_000, 60_000, 12_000
MOST_WORK = 400_000_000
"""Steps of one call, which take about a second. Past it, the routes are too long for a bound."""
LOAD_PRICES = 0.4, 1.0, 2.5
"""The prices on load that are tried, as multiples of the one that gave the best bound last time."""


class Column(NamedTuple):
    sites: tuple[int, ...]
    wait: float


class Room:
    """The arrays that a pricing works in. Each thread has its own."""

    def __init__(self, sites: int) -> None:
        self.layers, self.settled = np.empty((MOST_UNITS + 1, sites, MEMORIES)), np.empty((sites, MEMORIES))
        self.onward, self.members = np.empty(sites), np.empty(NEIGHBOURS + 1, np.int32)
        self.store = Labels(
            labels=blank(Label, MOST_LABELS),
            heap=np.empty(MOST_LABELS, np.int32),
            heap_min=np.empty(MOST_LABELS),
            row_of=np.empty((sites, MEMORIES), np.int32),
            least=np.empty((MOST_ROWS, MOST_LOADS + 1)),
            best=np.empty(sites, np.int32),
        )


class Pricing:
    def __init__(self, shift: Shift, scale: float) -> None:
        """`scale` is about the wait of one route."""
        self._shift, self._scale = shift, scale
        self._load_price = 0.1 * scale / max(1, shift.capacity)
        self._margin = 0.03 * scale
        """How far above the ends' bound routes are sought. A narrow search is quick, and still proves its cutoff."""

    def price(self, prizes: Reals, wanted: float, room: Room) -> tuple[float, list[Column]]:
        """Only routes that cost less than `wanted` are of use; it is at most 0, the cost of staying at home."""
        sites = self._shift.sites
        worth_until = np.where(
            np.isfinite(sites["first_min"]), np.minimum(sites["latest_min"], prizes / sites["weight"]), -1.0
        )
        ends, least = self._ends(prizes, worth_until, room)
        columns: list[Column] = []
        for _ in range(6):
            if not -np.inf < least < wanted:
                break
            cutoff = min(wanted, least + self._margin)
            made = cheapest_routes(self._shift, prizes, worth_until, ends, cutoff, room.store, room.members)
            costs = room.store.labels["cost"][found := room.store.best[room.store.best != NONE]]
            columns += [_column(room.store, at, prizes) for at in found[costs.argsort()]]
            if made == NONE:
                self._margin = 0.6 * (cutoff - least)
            elif len(found):
                self._margin *= 0.85 if made > USUAL_LABELS else 1.15 if cutoff < wanted else 1.0
                return float(costs.min()), columns
            else:
                least, self._margin = cutoff, self._margin * (1.0 if cutoff == wanted else 1.3)
            if columns:
                break
        return least, columns

    def _ends(self, prizes: Reals, worth_until: Reals, room: Room) -> tuple[Ends, float]:
        shift, sites = self._shift, self._shift.sites
        prices = self._load_price * np.array(LOAD_PRICES) if shift.capacity else np.zeros(1)
        in_reach = np.maximum(sites["first_min"], sites["opens_min"]) <= worth_until
        first_min = np.where(in_reach, sites["first_min"], 0.0)
        step_min = np.maximum(1e-9, (worth_until - first_min) / (TIMES - 1))
        beyond_units = (sites["weight"] - sites["units"] * shift.unit).clip(0.0) * first_min
        ends, bounds = Ends(prices, np.empty((len(prices), len(prizes), TIMES)), step_min), []
        for price, gains in zip(prices, ends.gains, strict=True):
            net_prizes = np.where(in_reach, prizes - beyond_units - price * sites["load"], 0.0)
            least = bound_ends(
                shift, net_prizes, gains, step_min, room.layers, room.settled, room.onward, room.members, MOST_WORK
            )
            if least == -np.inf:
                return ends, least
            bounds.append(least - price * shift.capacity)
        if len(prices) > 1:
            self._load_price = max(
                1e-4 * self._scale / shift.capacity, self._load_price * (0.8, 1.0, 1.25)[np.argmax(bounds)]
            )
        return ends, max(bounds)


def _column(store: Labels, at: int, prizes: Reals) -> Column:
    sites, parents, visited = store.labels["site"], store.labels["parent"], []
    cost = store.labels["cost"][at]
    while at != NONE:
        visited.append(int(sites[at]))
        at = parents[at]
    return Column(tuple(visited), float(cost + prizes[visited].sum()))
