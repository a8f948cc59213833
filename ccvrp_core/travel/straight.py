"""Travel times estimated from straight lines: on a plane, or along great circles."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..language import joined, msg
from ..model.distances import detour_factor
from ..model.errors import InputError
from ..model.fleet import RoutingProfile, Vehicle
from ..model.geometry import distances_km
from ..model.settings import Settings
from ..model.sites import SiteList
from ..model.travel import Travel


def straight_lines(site_list: SiteList, settings: Settings, rounded: bool = False) -> Travel:
    """With `rounded`, distances are whole numbers, as in VRPLIB's EUC_2D."""
    check_placed(site_list)
    detour = detour_factor(site_list, settings)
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


def with_flights(travel: Travel, site_list: SiteList, settings: Settings, vehicles: Sequence[Vehicle]) -> Travel:
    """A vehicle that flies goes by the straight line itself, at the settings' speed times its own factor."""
    flying = RoutingProfile(flies=True)
    if flying in travel.by_build or not any(vehicle.build.flies for vehicle in vehicles):
        return travel
    flights = straight_lines(site_list, replace(settings, detour=1.0))
    by_air = msg("by air, straight lines at {speed:g} km/h times the speed factor", speed=settings.speed_kmh)
    method = joined("; ", [travel.method, by_air])
    return replace(travel, method=method, by_build={**travel.by_build, flying: flights})
