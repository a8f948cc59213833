"""A user's own travel times: minutes from row to column, with ids as the first row and the first column."""

import math
from collections import Counter
from collections.abc import Collection

import numpy as np

from ..model.checks import check_type
from ..model.errors import InputError
from ..model.sites import SiteList
from ..model.travel import Travel
from .files import File, load, read_grid
from .header import trim
from .numbers import CellError, Mark, decimal_mark, read_minutes
from .table import Row, Severity, listed, quoted


def read_matrix(file: File, site_list: SiteList, other_ids: Collection[str] = ()) -> Travel:
    """An empty cell means no road. `other_ids` may stand in the file too: rows that a filter left out, for example."""
    check_type("site_list", site_list, SiteList)
    index = {place.id: k for k, place in enumerate(site_list.places)}
    known = {*index, *other_ids}
    grid = read_grid(load(file), lambda cell: trim(cell) in known)
    if any(finding.severity == Severity.ERROR for finding in grid.findings):
        raise InputError(f"Several sheets hold these ids: {listed(list(grid.sheets))}. Keep only the one with minutes.")
    rows = [Row(number, cells) for number, raw in grid.rows if any(cells := [trim(cell) for cell in raw])]
    titles = next((k for k, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), None)
    if titles is None or titles + 1 == len(rows):
        raise InputError("The travel times need the ids in their first row and first column, and minutes between.")
    header, body = rows[titles].cells, rows[titles + 1 :]
    while not header[-1]:
        header.pop()
    cornerless = header[0] in known and len(header) == len(body)
    targets = header if cornerless else header[1:]
    needed = [place.id for place in site_list.places if place.demand > 0 or place in site_list.depots]
    _check_ids(targets, "first row", known, needed)
    _check_ids([row.cells[0] for row in body], "first column", known, needed)

    mark = decimal_mark(cell for row in body[:200] for cell in row.cells[1:200]) or (
        "." if grid.separator == "," else None
    )
    used = [k for k, id_ in enumerate(targets) if id_ in index]
    columns = [index[targets[k]] for k in used]
    minutes = np.full((len(index), len(index)), math.inf)
    for row in (row for row in body if row.cells[0] in index):
        if len(row.cells) <= len(targets) or any(row.cells[len(targets) + 1 :]):
            raise InputError(
                f"Travel times, row {row.number}: it has {len(row.cells) - 1} cells for {len(targets)} ids. "
                "Give one for each, empty where there is no road."
            )
        minutes[index[row.cells[0]], columns] = [_minutes(row, k, targets[k], mark) for k in used]
    np.fill_diagonal(minutes, 0.0)
    return Travel(minutes, "your own table of minutes", warnings=_missing_pairs(minutes, needed, index))


def _minutes(row: Row, k: int, target: str, mark: Mark | None) -> float:
    cell = row.cells[k + 1]
    if not cell or target == row.cells[0]:
        return math.inf
    try:
        if (value := read_minutes(cell, mark)) < 0:
            raise CellError(f"{quoted(cell)} is negative.")
    except CellError as error:
        where = f"row {row.number}, from {row.cells[0]} to {target}"
        raise InputError(f"Travel times, {where}: {error} Leave the cell empty where there is no road.") from None
    return value


def _check_ids(ids: list[str], where: str, known: set[str], needed: list[str]) -> None:
    present = set(ids)
    faults = (
        ("has ids that are not in the site list", [quoted(id_) for id_ in ids if id_ not in known]),
        ("repeats", [quoted(id_) for id_, count in Counter(ids).items() if count > 1]),
        ("lacks", [quoted(id_) for id_ in needed if id_ not in present]),
    )
    if found := [f"{what}: {listed(which)}" for what, which in faults if which]:
        raise InputError(f"The {where} of the travel times {'; and '.join(found)}. Use each site's id once, as typed.")


def _missing_pairs(minutes: np.ndarray, needed: list[str], index: dict[str, int]) -> tuple[str, ...]:
    rows = [index[id_] for id_ in needed]
    gaps = np.argwhere(np.isinf(minutes[np.ix_(rows, rows)]))
    if not len(gaps):
        return ()
    named = ", ".join(f"from {needed[a]} to {needed[b]}" for a, b in gaps[:5])
    return (f"The travel times give no road {named}{f' and for {len(gaps) - 5:,} more pairs' * (len(gaps) > 5)}.",)
