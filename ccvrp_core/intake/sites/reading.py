"""What has been read from a site list."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...geo.towns import whereabouts
from ...model.cargo import Item
from ...model.sites import Site, SiteList
from ..findings import Finding, errors_among, refuse_errors
from ..places.place_questions import PlaceQuestion, Spot
from .row_amounts import RowAmounts


@dataclass(frozen=True)
class Reading:
    """What could be read, and all that was found. `columns` gives the header that each field was read from.

    `rows` holds, by row number, every place that has a position, the suspect ones too. `other_ids` are those of
    the rows that were filtered or left out. A list that is not `placed` has no positions.
    """

    depots: tuple[Site, ...]
    sites: tuple[Site, ...]
    findings: tuple[Finding, ...]
    geographic: bool = True
    unit: str = "units"
    columns: Mapping[str, str] = field(default_factory=dict)
    rows: Mapping[int, Site] = field(default_factory=dict)
    other_ids: frozenset[str] = frozenset()
    unused_columns: tuple[str, ...] = ()
    placed: bool = True
    items: tuple[Item, ...] = ()
    left_out: tuple[str, ...] = ()
    """The rows that are not planned for although no filter passes over them, by name, number and size.

    Where there are several, their sum comes first.
    """
    stakes: RowAmounts = field(default_factory=RowAmounts)
    """What leaving out a row would cost."""
    spots: Mapping[int, Spot] = field(default_factory=dict)
    """By row number, what a places file has made of the rows that have no position of their own."""
    doubts: tuple[PlaceQuestion, ...] = ()
    """What is asked about their places, or has been."""
    unplaced: tuple[str, ...] = ()
    """The names of the sites that still have no position, or are left out for that."""
    has_repeats: bool = False
    """Whether several rows are about one place."""
    kinds: Mapping[str, float] = field(default_factory=dict)
    """While it is asked what those rows come to, the total of each kind of good that they name."""

    @property
    def errors(self) -> list[Finding]:
        return errors_among(self.findings)

    @property
    def whereabouts(self) -> str:
        """Such as "near Tepic, Mexico", for a reader to catch a lost sign by; or nothing."""
        return whereabouts([site.point for site in self.sites]) if self.geographic and self.sites else ""

    @property
    def file_order(self) -> tuple[str, ...]:
        """The ids of the depots and sites as the file has them, after any depot that was given by position."""
        return tuple(place.id for place in self.rows.values())

    def site_list(self) -> SiteList:
        """The sites, if nothing must be mended first."""
        refuse_errors(self.findings)
        return SiteList(self.depots, self.sites, self.geographic, self.unit, self.placed, self.items)
