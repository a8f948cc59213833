"""Small tables for the tests of other spellings. The departure is at 08:00."""

import datetime

from ccvrp_core import ReadOptions, Settings, read_sites
from ccvrp_core.intake.fleet import FLEET, read_fleet_table
from ccvrp_core.intake.formats import open_table

EIGHT = datetime.time(8)


def sites(header, *cells, amount="demand", **options):
    """A site for each of the cells, with ; between columns."""
    lines = [f"id;lat;lon;{amount};{header}", *(f"S{k};37.5{k};36.9{k};5;{cell}" for k, cell in enumerate(cells))]
    return read_sites("\n".join(lines).encode(), ReadOptions(depot="37.54,36.95", departure=EIGHT, **options))


def fleet(text, unit="kg", **options):
    options = ReadOptions(**options)
    return read_fleet_table(open_table(text.encode(), FLEET.knows, options), options, Settings(departure=EIGHT), unit)


def asked(reading):
    """The one thing that must be answered or mended."""
    (error,) = [finding for finding in reading.findings if finding.severity == "error"]
    return error
