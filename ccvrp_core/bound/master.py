"""The linear program that covers every site with fractions of the routes known so far. Only its duals are used.

They are kept within a box round the best prizes so far, without which they would swing wildly (du Merle and others,
1999). Nothing that is proven rests on this program.
"""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import highspy
import numpy as np

from .cheap_routes import Column
from .kernels.layout import Reals


class Duals(NamedTuple):
    prizes: Reals
    wanted: Reals
    """For each kind of shift, the reduced cost below which a route would improve the program."""
    value: float
    is_boxed_in: bool


class Master:
    def __init__(self, sites: int, vehicles: Sequence[int], scale: float) -> None:
        """`scale` is about the wait of one site. Costs are divided by it, to suit the solver's tolerances."""
        self._sites, self._scale, self._program = sites, scale, highspy.Highs()
        self._keys: list[tuple] = []
        # HiGHS fixes its number of threads for each calling thread at the first run, and refuses any other afterwards.
        # On a thread of our own, neither the caller's choice nor ours stands in the other's way.
        self._thread = ThreadPoolExecutor(1, "bound")
        for option, value in (("output_flag", False), ("presolve", "off"), ("threads", 1), ("simplex_strategy", 4)):
            self._program.setOptionValue(option, value)
        rows, nothing = sites + len(vehicles), np.zeros(0)
        lower, upper = np.r_[np.ones(sites), np.full(len(vehicles), -np.inf)], np.r_[np.full(sites, np.inf), vehicles]
        self._program.addRows(rows, lower, upper, 0, np.zeros(rows, np.int32), nothing.astype(np.int32), nothing)
        each = np.arange(2 * sites, dtype=np.int32)
        self._add(np.zeros(2 * sites), each, each % sites, np.repeat([1.0, -1.0], sites))

    def add(self, kind: int, columns: Iterable[Column]) -> int:
        """Add routes of one kind of shift, and return how many were new."""
        known = set(self._keys)
        new = [column for column in dict.fromkeys(columns) if (kind, column.sites) not in known]
        if new:
            rows, counts = zip(
                *(np.unique([*c.sites, self._sites + kind], return_counts=True) for c in new), strict=True
            )
            starts = np.cumsum([0, *map(len, rows[:-1])])
            self._add(
                np.array([c.wait for c in new]) / self._scale, starts, np.concatenate(rows), np.concatenate(counts)
            )
            self._keys += [(kind, column.sites) for column in new]
        return len(new)

    def _add(self, costs: Reals, starts: np.ndarray, rows: np.ndarray, counts: np.ndarray) -> None:
        bounds = np.zeros(len(costs)), np.full(len(costs), np.inf)
        self._program.addCols(len(costs), costs, *bounds, len(rows), starts, rows, counts.astype(float))

    def solve(self, lowest: Reals, highest: Reals) -> Duals | None:
        """The duals, with each prize between `lowest` and `highest`. None if the solver fails."""
        program, box = self._program, 2 * self._sites
        program.changeColsCost(box, np.arange(box, dtype=np.int32), np.r_[highest, -lowest] / self._scale)
        self._thread.submit(program.run).result()
        if program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution, value = program.getSolution(), program.getInfo().objective_function_value * self._scale
        duals, is_boxed_in = np.array(solution.row_dual) * self._scale, max(solution.col_value[:box]) > 1e-7
        if len(self._keys) > 20 * self._sites:
            self._drop_dearest(np.array(solution.col_dual[box:]))
        return Duals(duals[: self._sites].clip(0.0), duals[self._sites :].clip(max=0.0), value, is_boxed_in)

    def _drop_dearest(self, reduced_costs: Reals) -> None:
        dear = reduced_costs > max(1e-6, np.median(reduced_costs))
        self._program.deleteCols(int(dear.sum()), (np.flatnonzero(dear) + 2 * self._sites).astype(np.int32))
        self._keys = [key for key, is_dear in zip(self._keys, dear, strict=True) if not is_dear]
