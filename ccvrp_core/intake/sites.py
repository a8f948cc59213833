"""From a table to depots and sites, finding every problem in one pass."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..model.errors import InputError
from ..model.sites import MAX_SITES, Site, SiteList
from .cells import SiteReader
from .columns import match_columns
from .depots import choose_depots, typed_depots
from .options import ReadOptions
from .rows import describe_mends, mended_rows, not_a_site, row_filter
from .suspects import check_globe, check_plane
from .table import Finding, Row, Severity, Table, Topic, listed, quoted

_ADDED_DEPOT = 0
"""Stands for the row number of a depot that was given by position."""
_MOST_ERRORS_SHOWN = 20


@dataclass(frozen=True)
class Reading:
    """What could be read, and all that was found. `columns` gives the header that each field was read from.

    `rows` holds, by row number, every place that has a position, the suspect ones too. `other_ids` are those of
    the rows that were filtered or left out.
    """

    depots: tuple[Site, ...]
    sites: tuple[Site, ...]
    findings: tuple[Finding, ...]
    geographic: bool = True
    unit: str = "units"
    columns: Mapping[str, str] = field(default_factory=dict)
    rows: Mapping[int, Site] = field(default_factory=dict)
    other_ids: frozenset[str] = frozenset()

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == Severity.ERROR]

    def site_list(self) -> SiteList:
        """The sites, if nothing must be mended first."""
        if errors := self.errors:
            more = [f"… and {len(errors) - _MOST_ERRORS_SHOWN:,} more."] * (len(errors) > _MOST_ERRORS_SHOWN)
            raise InputError("\n".join([*map(str, errors[:_MOST_ERRORS_SHOWN]), *more]))
        return SiteList(self.depots, self.sites, self.geographic, self.unit)


def read_table(table: Table, options: ReadOptions) -> Reading:
    amount = options.amount_field
    columns, questions = match_columns(table, options.columns, amount)
    if options.weight_by_people and "people" not in columns and amount != "people":
        message = "Weighting by people needs their number. Match a column to people."
        questions.append(Finding(Severity.ERROR, message, topic=Topic.COLUMNS))
    findings = [*table.findings, *questions, *describe_mends(table, options)]
    headers = {field_: table.headers[k] for field_, k in columns.items()}
    if not ({"lat", "lon"} <= set(columns) or {"x", "y"} <= set(columns) or "position" in columns):
        return Reading((), (), tuple(findings), columns=headers)

    rows = []
    for row in mended_rows(table, columns, options):
        if notice := not_a_site(row, columns, is_last=row.number == table.rows[-1].number):
            findings.append(notice)
        else:
            rows.append(row)
    reader = SiteReader(table, columns, options, rows)
    ids = _ids(reader, rows)
    wanted, filter_findings = row_filter(table, options.where)
    choice = choose_depots(reader, rows, ids, wanted)
    # Depots that are not used are no sites either.
    spare = {row.number for row in typed_depots(reader, rows)} - choice.rows
    rows = [row for row in rows if row.number in choice.rows or (wanted(row) and row.number not in spare)]
    if spare:
        findings.append(Finding(Severity.NOTICE, f"Depots that are not used: row {listed(sorted(spare))}."))

    places = {_ADDED_DEPOT: choice.added} if choice.added else {}
    for row in rows:
        if place := reader.site(row, ids[row.number], row.number in choice.rows):
            places[row.number] = place
    findings += [*filter_findings, *choice.findings, *reader.findings, *_repeated_ids(rows, ids, headers.get("id"))]
    findings += _check_positions(places, headers, options)

    faulty = {finding.row for finding in findings if finding.severity == Severity.ERROR}
    sound = {number: place for number, place in places.items() if number not in faulty}
    depots = tuple(place for number, place in sound.items() if number in choice.rows or number == _ADDED_DEPOT)
    sites = {number: place for number, place in sound.items() if number not in choice.rows and number != _ADDED_DEPOT}
    findings += _summarise(reader, sites, has_errors=bool(faulty))
    findings.sort(key=lambda finding: (list(Severity).index(finding.severity), finding.row or 0))
    unit = options.unit or reader.unit or "units"
    others = frozenset(_ids(reader, table.rows).values()) - {place.id for place in places.values()}
    return Reading(depots, tuple(sites.values()), tuple(findings), "x" not in columns, unit, headers, places, others)


def _ids(reader: SiteReader, rows: Sequence[Row]) -> dict[int, str]:
    """A file without ids has its entries numbered from 1; the numbers do not change when rows are left out."""
    if "id" in reader.columns:
        return {row.number: str(reader.text(row, "id")) or f"row {row.number}" for row in rows}
    return {row.number: str(count) for count, row in enumerate(reader.table.rows, start=1)}


def _repeated_ids(rows: Sequence[Row], ids: Mapping[int, str], column: str | None) -> Iterator[Finding]:
    users = defaultdict(list)
    for row in rows:
        users[ids[row.number]].append(row.number)
    for id_, numbers in users.items():
        if len(numbers) > 1:
            message = f"The id {quoted(id_)} stands in rows {listed(numbers)}. Give each its own id, or leave one out."
            yield from (Finding(Severity.ERROR, message, number, column, Topic.CELL) for number in numbers[1:])


def _check_positions(places: Mapping[int, Site], headers: Mapping[str, str], options: ReadOptions) -> list[Finding]:
    if "x" in headers:
        return check_plane(places, headers["x"], confirmed="x" in options.columns)
    findings = check_globe(places, headers.get("lat") or headers["position"], options.trust)
    return [
        replace(
            finding,
            row=None,
            column=None,
            topic=Topic.DEPOT,
            message=finding.message.replace("Swap or confirm it", "Give the latitude first"),
        )
        if finding.row == _ADDED_DEPOT
        else finding
        for finding in findings
    ]


def _summarise(reader: SiteReader, sites: Mapping[int, Site], has_errors: bool) -> Iterator[Finding]:
    options = reader.options
    amount = options.amount_field
    if amount not in reader.columns:
        return
    if idle := [number for number, site in sites.items() if site.demand == 0]:
        message = f"A demand of 0 needs no visit: row {listed(idle)}."
        yield Finding(Severity.NOTICE, message, idle[0] if len(idle) == 1 else None)
    if len(idle) == len(sites) and not has_errors:
        yield Finding(Severity.ERROR, "No site needs anything. Add at least one row with a demand above 0.")
    if len(sites) > MAX_SITES:
        message = f"There are {len(sites):,} sites; one solve takes at most {MAX_SITES:,}. Filter the list."
        yield Finding(Severity.WARNING, message)
    if reader.defaulted:
        which = f"row {listed(reader.defaulted)}" if "unload_min" in reader.columns else "any site"
        parts = [f"{options.unload_min:g} min"] if options.unload_min or not options.unload_min_per_unit else []
        parts += [f"{options.unload_min_per_unit:g} min a unit"] if options.unload_min_per_unit else []
        message = f"No unloading time is given for {which}: the default of {' plus '.join(parts)} is used."
        yield Finding(Severity.NOTICE, message)
    if any(site.share_priority != 1 for site in sites.values()) and "priority" in reader.columns:
        message = "Priority is a weight: a minute's wait at priority 3 counts three times as much as at priority 1."
        yield Finding(Severity.NOTICE, message, column=reader.table.headers[reader.columns["priority"]])
