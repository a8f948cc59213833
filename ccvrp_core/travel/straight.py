"""Travel times estimated from straight lines: on a plane, or along great circles."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..language import joined, msg
from ..model.errors import InputError
from ..model.fleet import RoutingProfile, Vehicle
from ..model.settings import Settings
from ..model.sites import SiteList
from ..model.travel import Travel

EARTH_RADIUS_KM = 6371.0088
USUAL_DETOUR = 1.3
"""How much longer than the great circle a road is taken to be, unless the user says otherwise."""
_BLOCK = 256


def straight_lines(site_list: SiteList, settings: Settings, rounded: bool = False) -> Travel:
    """With `rounded`, distances are whole numbers, as in VRPLIB's EUC_2D."""
    check_placed(site_list)
    detour = settings.detour or (USUAL_DETOUR if site_list.geographic else 1.0)
    minutes = distances_km([place.point for place in site_list.places], site_list.geographic)
    if rounded:
        minutes += 0.5
        np.floor(minutes, out=minutes)
    minutes *= detour * 60 / settings.speed_kmh
    method = msg("estimates from straight lines at {speed:g} km/h", speed=settings.speed_kmh)
    if detour != 1:
        method = msg(
            "estimates from straight lines × {detour:g} at {speed:g} km/h", detour=detour, speed=settings.speed_kmh
        )
    return Travel(minutes, method, estimated=True, rounded=rounded)


def check_placed(site_list: SiteList) -> None:
    if not site_list.placed:
        raise InputError(msg("The list has no positions. Give your own table of minutes as the travel times."))


def distances_km(points: ArrayLike, geographic: bool) -> NDArray[np.float64]:
    """All pairs, computed in blocks of rows so that nothing but the result is large."""
    coordinates = on_unit_sphere(points) if geographic else np.array(points, dtype=float)
    km = np.zeros((len(coordinates), len(coordinates)))
    for first in range(0, len(km), _BLOCK):
        block = km[first : first + _BLOCK]
        for axis in coordinates.T:
            block += (axis[first : first + _BLOCK, None] - axis) ** 2
        np.sqrt(block, out=block)
        if geographic:
            block[:] = chord_to_km(block)
    return km


def on_unit_sphere(points: ArrayLike) -> NDArray[np.float64]:
    """Longitude and latitude as points in space, where the date line and the poles need no care."""
    lon, lat = np.radians(np.array(points, dtype=float).reshape(-1, 2)).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def middlemost(space: NDArray[np.float64]) -> NDArray[np.float64]:
    """Of points on the unit sphere, the one nearest to their median, which a few strays do not move."""
    ordered = np.sort(space, axis=0)  # np.median would first load numpy's masked arrays, which slows every start.
    median = (ordered[len(space) // 2] + ordered[(len(space) - 1) // 2]) / 2
    return space[np.linalg.norm(space - median, axis=1).argmin()]


def chord_to_km(chord: NDArray[np.float64]) -> NDArray[np.float64]:
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1.0))


def with_flights(travel: Travel, site_list: SiteList, settings: Settings, vehicles: Sequence[Vehicle]) -> Travel:
    """A vehicle that flies goes by the straight line itself, at the settings' speed times its own factor."""
    flying = RoutingProfile(flies=True)
    if flying in travel.by_build or not any(vehicle.build.flies for vehicle in vehicles):
        return travel
    flights = straight_lines(site_list, replace(settings, detour=1.0))
    by_air = msg("by air, straight lines at {speed:g} km/h times the speed factor", speed=settings.speed_kmh)
    method = joined("; ", [travel.method, by_air])
    return replace(travel, method=method, by_build={**travel.by_build, flying: flights})
