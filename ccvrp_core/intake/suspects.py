"""Positions that can be read but are probably wrong."""

import math
from collections.abc import Mapping, Set

import numpy as np
from numpy.typing import NDArray

from ..coast import km_offshore
from ..model.frame import Frame
from ..model.sites import Point, Site
from ..travel.straight import chord_to_km, on_unit_sphere
from .table import Finding, Severity, Topic
from .vocabulary import remark

_MOST_CHECKED = 300
_COAST_ERROR_KM = 4.0


def check_globe(places: Mapping[int, Site], column: str, trusted: Set[int]) -> list[Finding]:
    """Find rows at (0, 0), out of range, swapped, far from all others, or at sea. `places` is by row number."""
    findings = []

    def add(severity: Severity, row: int, text: str, topic: Topic = Topic.POSITION) -> None:
        place = places[row]
        message = f"{place.label} is at latitude {place.y:.10g}, longitude {place.x:.10g}{text}"
        findings.append(Finding(severity, message, row, column, topic))

    usable = {}
    for row, place in places.items():
        if place.point == (0, 0):
            add(Severity.ERROR, row, ", which means that its position is missing. Give the real one.")
        elif abs(place.y) <= 90:
            usable[row] = place.point
        elif abs(place.x) <= 90:
            add(Severity.ERROR, row, ", but no latitude passes 90. The two look swapped: swap them.", Topic.SWAP)
        else:
            add(Severity.ERROR, row, ", but no latitude passes 90. Give the real position.")
    if len(usable) < 3:
        return findings

    rows, points = list(usable), np.array(list(usable.values()))
    space = on_unit_sphere(points)
    centre = space[_km(space, np.median(space, axis=0)).argmin()]
    apart, apart_if_swapped = _km(space, centre), _km(on_unit_sphere(points[:, ::-1]), centre)
    spread = float(np.quantile(apart, 0.75, method="lower"))
    remote, lonely = max(10 * spread, 100.0), max(3 * spread, 25.0)
    for rank, k in enumerate(np.argsort(-apart, kind="stable")[: np.count_nonzero(apart > lonely)]):
        if rows[k] in trusted:
            continue
        if abs(points[k, 0]) <= 90 and apart_if_swapped[k] < min(remote, apart[k] / 4):
            text = f", {apart[k]:,.0f} km from the others, but among them if the two are swapped. Swap or confirm it."
            add(Severity.ERROR, rows[k], text, Topic.SWAP)
        elif apart[k] > remote or (rank < _MOST_CHECKED and np.partition(_km(space, space[k]), 1)[1] > lonely):
            add(Severity.WARNING, rows[k], f", {apart[k]:,.0f} km from the middle of the others. Check the position.")

    named = {finding.row for finding in findings} | trusted
    for row, km in _at_sea({row: point for row, point in usable.items() if row not in named}).items():
        add(Severity.WARNING, row, f", {km:,.0f} km from the coast, in the sea or on an islet. Check the position.")
    return findings


def _at_sea(points: Mapping[int, Point]) -> dict[int, float]:
    """The few that lie well offshore. If many do, they are on islands too small for the coastline to show."""
    frame = Frame.around(points.values(), geographic=True) if points else None
    if frame is None or frame.size > 20:
        return {}
    km = km_offshore(np.array(list(points.values())), frame)
    offshore = {row: far for row, far in zip(points, km.tolist(), strict=True) if far > _COAST_ERROR_KM}
    return offshore if len(offshore) <= len(points) / 10 and math.inf not in offshore.values() else {}


def check_plane(places: Mapping[int, Site], column: str, confirmed: bool) -> list[Finding]:
    """Say so where x and y do not look like km. `confirmed` means that the user matched these columns."""
    if len(places) < 2:
        return []
    points = np.array([place.point for place in places.values()])
    span = float(np.ptp(points, axis=0).max())
    in_metres = remark(column).casefold() in ("m", "metres", "meters")
    if in_metres or span > 5000 or np.abs(points).max() > 100_000:
        message = (
            f"The sites are up to {span:,.0f} km apart: the distances look like metres, not km. "
            "If so, divide x and y by 1,000."
        )
        return [Finding(Severity.WARNING, message, column=column, topic=Topic.COLUMNS)]
    in_range = (np.abs(points) <= (180, 90)).all() and np.abs(points).max() > 2 * span
    if not confirmed and span < 5 and in_range and (points.round(2) != points).mean() > 0.5:
        message = (
            "x and y look like degrees, not km. Match x to lon and y to lat if they are; "
            "match them to x and y yourself if they are km."
        )
        return [Finding(Severity.ERROR, message, column=column, topic=Topic.COLUMNS)]
    return []


def _km(space: NDArray[np.float64], point: NDArray[np.float64]) -> NDArray[np.float64]:
    return chord_to_km(np.linalg.norm(space - point, axis=1))
