"""One site from the several that the rows about a place have given."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ....model.cargo import units_for, weight_kg
from ....model.sites import Site
from ..row_reader import SiteReader
from ..schema import item_field
from .same_place import Group, GroupColumns


def added_up(
    reader: SiteReader, sites: Mapping[int, Site], groups: Sequence[Group], varying: GroupColumns
) -> dict[int, Site]:
    """Replace each group's sites by their sum, at its first row. Rows that gave no site are passed over."""
    groups = [placed for group in groups if len(placed := [row for row in group if row.number in sites]) > 1]
    # The same people in each row, beside a demand or a kind of its own, are the place's and not each row's.
    has_demands = "demand" in reader.amount_fields
    is_restated = not varying.are_households and (has_demands or varying.kind is not None)
    is_restated = is_restated and all(len({sites[row.number].people for row in group}) == 1 for group in groups)
    is_of_goods = has_demands or varying.are_households or varying.kind == reader.columns.get("item")
    kind = varying.kind if is_of_goods else None
    sums, defaulted = dict(sites), set(reader.defaulted)
    for group in groups:
        parts = [sums.pop(row.number) for row in group]
        by_kind = defaultdict(list)
        for row, part in zip(group, parts, strict=True):
            by_kind["" if kind is None else row.cells[kind]].append(part.people or 0.0)
        people = parts[0].people if is_restated else max(map(_sum, by_kind.values()))
        given = [part.unload_min for row, part in zip(group, parts, strict=True) if row.number not in defaulted]
        site = _one(reader, parts, people if any(part.people is not None for part in parts) else None, varying)
        usual = reader.options.unload_min + reader.options.unload_min_per_unit * site.demand
        sums[group[0].number] = replace(
            site, unload_min=usual if not given else given[0] if len(set(given)) == 1 else _sum(given)
        )
    return {number: sums[number] for number in sites if number in sums}


def _one(reader: SiteReader, parts: Sequence[Site], people: float | None, varying: GroupColumns) -> Site:
    needs = tuple(map(sum, zip(*(part.needs for part in parts), strict=True)))
    if (people or 0.0) < _sum(part.people or 0.0 for part in parts) and not reader.needs.is_by_rows:
        by_item = zip(reader.items, needs, strict=True)
        needs = tuple(
            need if item_field(item) in reader.columns else units_for(item, people or 0.0) for item, need in by_item
        )
    demand = weight_kg(reader.items, needs) if needs else _sum(part.demand for part in parts)
    if reader.options.demand_per_person:
        demand = _sum([reader.options.demand_per_person * (people or 0.0)])
    if reader.options.demand and not varying.are_households:
        demand = reader.options.demand
    middle = tuple(_sum(axis) / len(parts) for axis in zip(*(part.point for part in parts), strict=True))
    central = min(reversed(parts), key=lambda part: round(math.dist(part.point, middle), 9))
    with_hours = next((part for part in reversed(parts) if part.has_hours), central)
    priority, counts_people = max(part.share_priority for part in parts), reader.options.weight_by_people
    return replace(
        central,
        id=parts[0].id,
        name=parts[0].name or central.name,
        demand=demand,
        needs=needs,
        people=people,
        priority=priority * (people or 0.0) if counts_people else priority,
        own_priority=priority if counts_people else None,
        deadline_min=min(part.deadline_min for part in parts),
        opens_min=with_hours.opens_min,
        closes_min=with_hours.closes_min,
        reopens_min=with_hours.reopens_min,
        only_vehicles=next((part.only_vehicles for part in reversed(parts) if part.only_vehicles), ()),
        contact=_few(part.contact for part in parts),
        notes=_few(part.notes for part in parts),
    )


def _sum(numbers: Iterable[float]) -> float:
    """Add up without the noise of binary fractions, so that 0.1 and 0.2 make 0.3."""
    return float(f"{math.fsum(numbers):.14g}")


def _few(texts: Iterable[str]) -> str:
    """Join the first three different texts, since a driver has no use for every household's phone."""
    return "; ".join(list(dict.fromkeys(filter(None, texts)))[:3])
