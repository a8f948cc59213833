"""The named places of an OpenStreetMap extract: its points that are tagged as a settlement or a camp."""

import bz2
import contextlib
import os
import re
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ...language import msg
from ...model.errors import InputError
from ..formats import File
from ..limits import check_shape
from .gazetteer import Column, Layer

_START = 1_000_000
"""So many bytes are read to tell the format, since a block of bzip2 must be whole before any can be unpacked."""
_TOO_LARGE = "continent", "country", "state", "region", "province", "ocean", "sea"
_OTHER_NAME = re.compile(r"(alt_|old_|int_|loc_|official_|short_|nat_|reg_)?name(:[\w-]{2,8})?")
_PARENTS = "subdistrict", "municipality", "district", "county", "region", "province", "state"


def osm_layer(file: File) -> Layer | None:
    """Read an extract's places, or return None for another kind of file. A file given by path may be of any size."""
    if not (kind := _kind(file)):
        return None
    import osmium

    if not isinstance(file, bytes) and not str(Path(file).absolute()).isascii() and os.name == "nt":
        file = Path(file).read_bytes()  # On Windows, osmium opens only ASCII paths.
    source: Any = (
        osmium.io.FileBuffer(file, kind)
        if isinstance(file, bytes)
        else osmium.io.File(str(Path(file).absolute()), kind)
    )
    places = []
    try:
        named: Any = osmium.FileProcessor(source, osmium.osm.NODE).with_filter(osmium.filter.KeyFilter("name"))
        for node in named.with_filter(osmium.filter.KeyFilter("place", "amenity")):
            tags = node.tags
            is_a_place = tags.get("place", "sea") not in _TOO_LARGE or tags.get("amenity") == "refugee_site"
            if is_a_place and node.location.valid():
                places.append((dict(tags), (node.lon, node.lat)))
                check_shape(len(places))
    except (RuntimeError, UnicodeError):
        raise InputError(msg("This OpenStreetMap extract is damaged or breaks off. Copy it again.")) from None
    if not places:
        raise InputError(msg("This OpenStreetMap extract names no town, village or camp. Choose another places file."))
    all_tags = [tags for tags, _ in places]
    columns = [
        Column("name", (tags["name"] for tags in all_tags)),
        Column("alt_names", (";".join(tags[key] for key in tags if _OTHER_NAME.fullmatch(key)) for tags in all_tags)),
        Column("pcode", (tags.get("pcode") or tags.get("ref:pcode") or "" for tags in all_tags)),
        *(
            Column(unit, (tags.get(f"is_in:{unit}") or tags.get(f"addr:{unit}", "") for tags in all_tags))
            for unit in _PARENTS
        ),
    ]
    points = np.array([point for _, point in places])
    return Layer("", tuple(column for column in columns if column.filled), points, np.full(len(points), np.nan))


def _kind(file: File) -> str:
    """Return osmium's name of the format. A file that cannot be opened gives "", and the next reader reports it."""
    with contextlib.suppress(OSError, EOFError, TypeError, zlib.error):
        if isinstance(file, bytes):
            start = file[:_START]
        else:
            with Path(file).open("rb") as stream:
                start = stream.read(_START)
        if start[6:15] == b"OSMHeader":
            return "pbf"
        kind = "osm"
        if start.startswith(b"\x1f\x8b"):
            kind, start = "osm.gz", zlib.decompressobj(31).decompress(start, 2000)
        elif start.startswith(b"BZh"):
            kind, start = "osm.bz2", bz2.BZ2Decompressor().decompress(start, 2000)
        if re.search(rb"<osm[\s>]", start[:2000]) and start.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<"):
            return kind
    return ""
