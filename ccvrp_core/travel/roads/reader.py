"""The process that reads an extract. Being separate, it can be ended at any moment and leaves the page responsive.

Its arguments are EXTRACT FORMAT WEST SOUTH EAST NORTH TARGET.npz. It prints its progress as lines of JSON.
"""

import dataclasses
import json
import sys
import zlib
from pathlib import Path
from xml.parsers.expat import ExpatError

import numpy as np

from ...language import msg, packed
from ...model.frame import Frame
from .joining import join
from .osm_files import read_pbf, read_xml

UNREADABLE, NO_ROADS, UNWRITABLE, TOO_LARGE = 3, 4, 5, 6


def _tell(share: float, stage: str) -> None:
    print(json.dumps([share, packed(stage)]), flush=True)


def _read(path: str, format_: str, frame: Frame, target: Path) -> int:
    try:
        contents = read_pbf(path, frame, _tell) if format_ == "pbf" else read_xml(path, format_, _tell)
    except (RuntimeError, ValueError, LookupError, OverflowError, ExpatError, EOFError, OSError, zlib.error):
        return UNREADABLE
    _tell(0.9, msg("Joining the roads"))
    if (network := join(contents, frame)) is None:
        return NO_ROADS
    try:
        with target.open("wb") as file:
            np.savez(file, **{field.name: getattr(network, field.name) for field in dataclasses.fields(network)})
    except OSError:
        return UNWRITABLE
    return 0


def main() -> int:
    path, format_, *box, target = sys.argv[1:]
    west, south, east, north = map(float, box)
    try:
        return _read(path, format_, Frame(west, south, east, north, geographic=True), Path(target))
    except MemoryError:
        return TOO_LARGE
