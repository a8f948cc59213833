"""Positions that can be read but are probably wrong."""

import math
from collections import Counter
from collections.abc import Mapping, Set

import numpy as np
from numpy.typing import NDArray

from ....geo.coast import km_offshore
from ....geo.towns import km_to_a_town
from ....language import msg, sentences
from ....model.frame import Frame
from ....model.geometry import chord_to_km, middlemost, on_unit_sphere
from ....model.sites import Point, Site
from ...findings import Choice, Finding, Severity, Topic
from ...tables.words import bracketed

_MOST_CHECKED = 300
_COAST_ERROR_KM = 4.0
_ISLAND_KM = 15.0
SOUTH = Choice.answer(msg("All latitudes are south"), "lat", "south")
WEST = Choice.answer(msg("All longitudes are west"), "lon", "west")
SWAPPED = Choice.answer(msg("All latitudes and longitudes are swapped"), "axes", "swapped")


def check_globe(places: Mapping[int, Site], column: str | None, trusted: Set[int]) -> list[Finding]:
    """Find rows at (0, 0), out of range, swapped, far from all others, or at sea. `places` is by row number."""
    findings = []
    check = msg("Check the position.")

    def add(severity: Severity, row: int, fact: str, remedy: str, topic: Topic = Topic.POSITION) -> None:
        message = sentences(fact, remedy)
        findings.append(Finding(severity, message, row, column, topic, fact=fact, confirmable=row in usable))

    usable: dict[int, Point] = {}
    for row, place in places.items():
        if place.point == (0, 0):
            fact = msg(
                "{site} is at latitude {lat}, longitude {lon}, which means that its position is missing.",
                **_where(place),
            )
            add(Severity.ERROR, row, fact, msg("Give the real one.", meaning="the position"))
        elif abs(place.y) <= 90:
            usable[row] = place.point
        else:
            fact = msg("{site} is at latitude {lat}, longitude {lon}, but no latitude passes 90.", **_where(place))
            if abs(place.x) <= 90:
                add(Severity.ERROR, row, fact, msg("The two look swapped: swap them."), Topic.SWAP)
            else:
                add(Severity.ERROR, row, fact, msg("Give the real position."))
    findings += _check_whole_list(list(usable.values()), column, len(trusted & usable.keys()) == len(usable))
    if len(usable) < 3:
        return findings

    rows, points = list(usable), np.array(list(usable.values()))
    space = on_unit_sphere(points)
    centre = middlemost(space)
    apart, apart_if_swapped = _km(space, centre), _km(on_unit_sphere(points[:, ::-1]), centre)
    spread = float(np.quantile(apart, 0.75, method="lower"))
    remote, lonely = max(10 * spread, 100.0), max(3 * spread, 25.0)
    for rank, k in enumerate(np.argsort(-apart, kind="stable")[: np.count_nonzero(apart > lonely)]):
        if rows[k] in trusted:
            continue
        if abs(points[k, 0]) <= 90 and apart_if_swapped[k] < min(remote, apart[k] / 4):
            fact = msg(
                "{site} is at latitude {lat}, longitude {lon}, {km:,.0f} km from the others, but among them if the two "
                "are swapped.",
                km=apart[k],
                **_where(places[rows[k]]),
            )
            add(Severity.ERROR, rows[k], fact, msg("Swap or confirm it."), Topic.SWAP)
        elif apart[k] > remote or (rank < _MOST_CHECKED and np.partition(_km(space, space[k]), 1)[1] > lonely):
            fact = msg(
                "{site} is at latitude {lat}, longitude {lon}, {km:,.0f} km from the middle of the others.",
                km=apart[k],
                **_where(places[rows[k]]),
            )
            add(Severity.WARNING, rows[k], fact, check)

    named = {finding.row for finding in findings} | trusted
    for row, km in _at_sea({row: point for row, point in usable.items() if row not in named}).items():
        fact = msg(
            "{site} is at latitude {lat}, longitude {lon}, {km:,.0f} km from the coast, in the sea or on an islet.",
            km=km,
            **_where(places[row]),
        )
        add(Severity.WARNING, row, fact, check)
    return findings


def _where(place: Site) -> dict[str, str]:
    return {"site": place.name or msg("Site {id}", id=place.id), "lat": f"{place.y:.10g}", "lon": f"{place.x:.10g}"}


def _check_whole_list(points: list[Point], column: str | None, trusted: bool) -> list[Finding]:
    """Warn if all lie on one point, or nearly all at sea; and offer the changes of sign or order that lead to land."""
    if len(points) < 2 or trusted:
        return []
    if len(points) > 2 and max(Counter(points).values()) >= max(3, len(points) - 1):
        message = msg(
            "All the sites lie on one point. Check that the positions have their decimals, minutes and seconds."
        )
        return [Finding(Severity.WARNING, message, column=column, topic=Topic.COLUMNS)]
    sample = np.array(points[:: len(points) // 40 + 1])
    if not _is_at_sea(sample):
        return []
    x, y = sample.T
    fixes = (SOUTH, np.column_stack([x, -abs(y)])), (WEST, np.column_stack([-abs(x), y])), (SWAPPED, sample[:, ::-1])
    choices = tuple(choice for choice, fixed in fixes if abs(fixed[:, 1]).max() <= 90 and not _is_at_sea(fixed))
    message = msg(
        "The whole list lies at sea, or on islands too small for the map. Check the signs and the order of the axes."
    )
    return [Finding(Severity.WARNING, message, column=column, topic=Topic.CHOICE, choices=choices)]


def _is_at_sea(points: NDArray[np.float64]) -> bool:
    """Tell whether the points lie offshore with no town near. The towns count since the coastline lacks many atolls."""
    frame = Frame.around(points.tolist(), geographic=True)
    if frame.size > 40 or (km_offshore(points, frame) <= _COAST_ERROR_KM).mean() > 0.25:
        return False
    return km_to_a_town(points) > _ISLAND_KM


def _at_sea(points: Mapping[int, Point]) -> dict[int, float]:
    """Find the few points that lie well offshore. If many do, they are on islands that the coastline lacks."""
    frame = Frame.around(points.values(), geographic=True) if points else None
    if frame is None or frame.size > 20:
        return {}
    km = km_offshore(np.array(list(points.values())), frame)
    offshore = {row: far for row, far in zip(points, km.tolist(), strict=True) if far > _COAST_ERROR_KM}
    return offshore if len(offshore) <= len(points) / 10 and math.inf not in offshore.values() else {}


def check_plane(places: Mapping[int, Site], column: str, y_column: str, confirmed: bool) -> list[Finding]:
    """Say so where x and y do not look like km. `confirmed` means that the user matched these columns."""
    if len(places) < 2:
        return []
    points = np.array([place.point for place in places.values()])
    span = float(np.ptp(points, axis=0).max())
    in_metres = bracketed(column).casefold() in ("m", "metres", "meters")
    if in_metres or span > 5000 or np.abs(points).max() > 100_000:
        message = msg(
            "The sites are up to {span:,.0f} km apart: the distances look like metres, not km. If "
            "so, give the coordinate system that they are in, or divide x and y by 1,000.",
            span=span,
        )
        return [Finding(Severity.WARNING, message, column=column, topic=Topic.CRS)]
    in_range = (np.abs(points) <= (180, 90)).all() and np.abs(points).max() > 2 * span
    if not confirmed and span < 5 and in_range and (points.round(2) != points).mean() > 0.5:
        message = msg(
            "x and y look like degrees, not km. Match x to lon and y to lat if they are; match them "
            "to x and y yourself if they are km."
        )
        degrees = Choice(msg("x and y are degrees"), "columns", {"lon": column, "lat": y_column})
        km = Choice(msg("x and y are km"), "columns", {"x": column})
        return [Finding(Severity.ERROR, message, column=column, topic=Topic.COLUMNS, choices=(degrees, km))]
    return []


def _km(space: NDArray[np.float64], point: NDArray[np.float64]) -> NDArray[np.float64]:
    return chord_to_km(np.linalg.norm(space - point, axis=1))
