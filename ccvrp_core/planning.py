"""From sites and settings to a front: the steps that the page, the command line and the API share."""

from collections.abc import Sequence

from .model.errors import InputError
from .model.fleet import Vehicle
from .model.problem import Problem
from .model.settings import Settings
from .model.sites import MAX_SITES, SiteList
from .model.travel import Travel
from .travel.straight import straight_lines


def make_problem(
    site_list: SiteList, settings: Settings, *, fleet: Sequence[Vehicle] | None = None, travel: Travel | None = None
) -> Problem:
    """Without a `fleet`, the settings' V vehicles leave from the first depot. Without `travel`, lines are straight."""
    check_size(site_list)
    vehicles = settings.fleet(site_list.depots[0].id) if fleet is None else tuple(fleet)
    return Problem(site_list, vehicles, travel or straight_lines(site_list, settings), settings)


def check_size(site_list: SiteList) -> None:
    if len(site_list.sites) > MAX_SITES:
        raise InputError(
            f"There are {len(site_list.sites):,} sites; one solve takes at most {MAX_SITES:,}. "
            "Filter the list, to one district for example."
        )
    if not any(site.demand > 0 for site in site_list.sites):
        raise InputError("No site needs anything. Add at least one site with a demand above 0.")
