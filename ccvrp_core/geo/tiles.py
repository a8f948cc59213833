"""Raster MBTiles: map pictures in one SQLite file."""

import contextlib
import re
import sqlite3
from dataclasses import dataclass
from html import unescape
from pathlib import Path, PurePath

from ..language import msg
from ..model.errors import InputError

_PICTURES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg", b"RIFF": "image/webp"}


@dataclass(frozen=True)
class TileSet:
    least_zoom: int
    most_zoom: int
    credit: str


def describe_tiles(path: Path, name: str | None = None) -> TileSet:
    name = name or path.name
    try:
        with _open(path) as database:
            facts = dict(database.execute("SELECT name, value FROM metadata"))
            query = "SELECT (SELECT min(zoom_level) FROM tiles), (SELECT max(zoom_level) FROM tiles)"
            least, most = database.execute(query).fetchone()
            (sample,) = database.execute("SELECT tile_data FROM tiles LIMIT 1").fetchone()
            if not _media_type(sample):
                raise InputError(
                    msg("{name} holds vector tiles, which are not shown. Export raster tiles (PNG or JPEG).", name=name)
                )
            credit = unescape(re.sub(r"<[^>]*>", "", str(facts.get("attribution") or "")))[:200]
            return TileSet(int(least), int(most), msg("Tiles: {credit}", credit=credit or name))
    except (sqlite3.Error, TypeError):
        message = msg("{name} is not an MBTiles file, is empty or breaks off. Copy or export it again.", name=name)
        raise InputError(message) from None


def read_tile(path: Path, zoom: int, x: int, y: int) -> tuple[bytes, str] | None:
    """A picture and its media type. y counts from the north, as in web maps; MBTiles counts from the south."""
    if not (0 <= zoom <= 30 and max(x, y) < 2**zoom):
        return None
    query = "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?"
    with contextlib.suppress(sqlite3.Error), _open(path) as database:
        row = database.execute(query, (zoom, x, 2**zoom - 1 - y)).fetchone()
        if row and (media_type := _media_type(row[0])):
            return row[0], media_type
    return None


def file_address(path: PurePath) -> str:
    """SQLite takes no host in an address, so a Windows share's goes into the path: file:////server/share/…"""
    address = path.as_uri()
    return address if address.startswith("file:///") else address.replace("file://", "file:////", 1)


def _open(path: Path) -> contextlib.closing[sqlite3.Connection]:
    return contextlib.closing(sqlite3.connect(f"{file_address(path.resolve())}?mode=ro&immutable=1", uri=True))


def _media_type(data: object) -> str | None:
    return next((kind for mark, kind in _PICTURES.items() if isinstance(data, bytes) and data.startswith(mark)), None)
