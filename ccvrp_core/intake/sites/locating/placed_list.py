"""A list with the positions that a places file has given it, so that it can be used again without that file."""

from ...options import ReadOptions
from ...tables.rows import edited_rows
from ...tables.table import Faulty, Table
from ..reading import Reading
from ..schema import POSITION_KINDS, SITES

_ADDED = "lat", "lon", "within_km2", "placed_by", "placed_at"


def placed_rows(table: Table, options: ReadOptions, reading: Reading) -> list[list[str]]:
    """Return the headers and every row, with the list's own columns first and then its position in degrees."""
    replaced = {reading.columns.get(field) for kind in (*POSITION_KINDS, ("zone", "within_km2")) for field in kind}
    kept = [k for k, header in enumerate(table.headers) if header not in {*replaced, *_ADDED}]
    given = [table.headers.index(reading.columns[field]) for field in ("lat", "lon") if field in reading.columns]
    name = reading.columns.get("name", "")
    headers = [
        header if header != name or SITES.fields["name"].fit(name) else f"name ({name})" for header in table.headers
    ]
    rows = [[*(headers[k] for k in kept), *_ADDED[:-1], _ADDED[-1] if name else "name"]]
    if any(table.tags) and not any(header.startswith("#") for header in table.headers):
        rows.append([*(table.tags[k] for k in kept), "#geo+lat", "#geo+lon", "", "", ""])
    for row in edited_rows(table, options):
        spot, site = reading.spots.get(row.number), reading.rows.get(row.number)
        if place := site or (spot if spot and spot.by else None):
            (x, y), size = place.point, place.within_km2
            position = [f"{y:.6f}", f"{x:.6f}", "" if size is None else f"{size:.12g}"]
        else:
            position = [*(row.cells[k] for k in given), "", "", ""][:3]
        how = [spot.by or "", spot.name] if spot else ["", ""]
        rows.append([*("" if type(row.cells[k]) is Faulty else row.cells[k] for k in kept), *position, *how])
    return rows
