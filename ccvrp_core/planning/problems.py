"""Making a problem from sites, settings, a fleet and travel times."""

from collections.abc import Sequence

from ..model.checks import as_tuple, check_type
from ..model.errors import InputError
from ..model.fleet import Vehicle
from ..model.problem import Problem
from ..model.settings import Settings
from ..model.sites import MAX_SITES, SiteList
from ..model.travel import Travel
from ..travel.straight import straight_lines, with_flights


def make_problem(
    site_list: SiteList, settings: Settings, *, fleet: Sequence[Vehicle] | None = None, travel: Travel | None = None
) -> Problem:
    """Without a `fleet`, the settings' V vehicles are dealt to the depots. Without `travel`, lines are straight."""
    check_type("site_list", site_list, SiteList, "a SiteList, such as read_sites(file).site_list()")
    check_type("settings", settings, Settings)
    check_size(site_list)
    vehicles = settings.fleet(site_list.depots) if fleet is None else as_tuple("fleet", fleet, Vehicle)
    check_type("travel", travel, Travel | None, "a Travel")
    travel = with_flights(travel or straight_lines(site_list, settings), site_list, settings, vehicles)
    return Problem(site_list, vehicles, travel, settings)


def check_size(site_list: SiteList) -> None:
    if len(site_list.sites) > MAX_SITES:
        raise InputError(
            f"There are {len(site_list.sites):,} sites; one solve takes at most {MAX_SITES:,}. "
            "Filter the list, to one district for example."
        )
    if not any(site.demand > 0 for site in site_list.sites):
        raise InputError("No site needs anything. Add at least one site with a demand above 0.")
