"""Travel times on the roads of an extract, for programs."""

import os
from collections.abc import Sequence
from pathlib import Path

from ..model.checks import as_tuple, check_type
from ..model.fleet import Vehicle
from ..model.settings import Settings
from ..model.sites import SiteList
from ..model.travel import Closure, Travel
from ..travel.roads.speeds import RoadSpeeds


def read_roads(
    extract: str | os.PathLike[str],
    site_list: SiteList,
    settings: Settings,
    *,
    fleet: Sequence[Vehicle] | None = None,
    closures: Sequence[Closure] = (),
    speeds: RoadSpeeds | None = None,
) -> Travel:
    """The travel times on the roads of an OpenStreetMap file, for each kind of vehicle in the `fleet` or settings."""
    from ..travel.roads.router import Router

    check_type("extract", extract, str | os.PathLike, "the path of an OpenStreetMap file")
    check_type("site_list", site_list, SiteList, "a SiteList, such as read_sites(file).site_list()")
    check_type("settings", settings, Settings)
    check_type("speeds", speeds, RoadSpeeds | None, "a RoadSpeeds")
    vehicles = settings.fleet(site_list.depots) if fleet is None else as_tuple("fleet", fleet, Vehicle)
    closures = as_tuple("closures", closures, Closure)
    return Router(Path(extract), site_list).for_fleet(speeds or RoadSpeeds(), closures, vehicles, settings.emergency)[0]
