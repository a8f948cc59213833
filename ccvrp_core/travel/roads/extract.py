"""From an extract file to the network round some sites, by way of a cache."""

import contextlib
import hashlib
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...folders import can_write_in, data_folder
from ...language import msg, sentences, unpacked
from ...model.errors import InputError, StoppedError
from ...model.frame import Frame
from . import reader
from .network import Network
from .osm_files import OPENERS, Progress

_CACHE_VERSION = 3
_MOST_CACHED = 8
_LEAST_MARGIN_DEGREES = 0.15
_REMEDY = msg("Download it again, as .osm.pbf or .osm.")
_START = f"""
import importlib.machinery, importlib.util, sys
sys.path.append(sys.argv.pop(1))
spec = importlib.machinery.PathFinder.find_spec("{__name__.partition(".")[0]}", sys.path[-1:])
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
from {reader.__name__} import main
sys.exit(main())
"""  # untranslated
"""The program that starts the reader. Its first argument is the folder of this package, which need not be installed.

That folder comes last on the path, so that nothing in it stands in for Python's own modules. The package is loaded from
it by name, since another copy may come earlier.
"""
_KILLED = -9
_PACKED = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2"}


def extract_format(path: Path, name: str | None = None) -> str:
    """The file's format, as its usual ending. Refuses a file that is no extract, or that breaks off."""
    name = name or path.name
    try:
        with path.open("rb") as file:
            head, size = file.read(4096), file.seek(0, os.SEEK_END)
            if head[6:15] == b"OSMHeader":
                at = 0
                while at < size:  # A block is its header's length, a header that ends with the data's length, and data.
                    file.seek(at)
                    length = int.from_bytes(file.read(4))
                    found = re.search(rb"\x18([\x80-\xff]{0,4}[\x00-\x7f])\Z", file.read(min(length, 65_536)))
                    data = sum((byte & 127) << 7 * k for k, byte in enumerate(found[1])) if found else size
                    at += 4 + length + data
                format_, whole = "pbf", at == size
            elif packed := _packed_xml(path, head):  # Only unpacking all of it would show whether it is whole.
                format_, whole = packed, True
            elif b"<osm" in head:
                file.seek(max(0, size - 1000))
                format_, whole = "osm", b"</osm>" in file.read()
            else:
                raise InputError(sentences(msg("{file} is not an OpenStreetMap extract.", file=name), _REMEDY))
    except OSError as error:
        message = msg("{file} cannot be read: {reason}. Add the extract again.", file=name, reason=error.strerror)
        raise InputError(message) from None
    if not whole:
        raise InputError(sentences(msg("{file} breaks off before its end.", file=name), _REMEDY))
    return format_


def _packed_xml(path: Path, head: bytes) -> str | None:
    for mark, format_ in _PACKED.items():
        if head.startswith(mark):
            with contextlib.suppress(OSError, EOFError, zlib.error), OPENERS[format_](path, "rb") as file:
                return format_ if b"<osm" in file.read(4096) else None
    return None


def clip_frame(sites: Frame) -> Frame:
    """Add a margin for detours: half the area's size, and at least 16 km. Edges are rounded, for the cache's sake."""
    grown = sites.grown(max(_LEAST_MARGIN_DEGREES, sites.size / 2))
    west, south = (math.floor(10 * edge) / 10 for edge in (grown.west, grown.south))
    east, north = (math.ceil(10 * edge) / 10 for edge in (grown.east, grown.north))
    return Frame(west, south, east, north, geographic=True)


def open_network(path: Path, frame: Frame, progress: Progress, stop: threading.Event) -> Network:
    format_, status = extract_format(path), path.stat()
    key = f"{_CACHE_VERSION} {path.resolve()} {status.st_size} {status.st_mtime_ns} {frame}"
    name = hashlib.sha256(os.fsencode(key)).hexdigest()[:24] + ".npz"
    with contextlib.suppress(OSError, ValueError, TypeError, EOFError, zipfile.BadZipFile):
        return _load(data_folder() / "cache" / name)
    with _cache_folder() as folder:
        unfinished = folder / f"{name}.{os.getpid()}-{threading.get_ident()}.part"
        try:
            _build(path, format_, frame, unfinished, progress, stop)
            unfinished.replace(folder / name)
        finally:
            unfinished.unlink(missing_ok=True)
        for old in sorted(folder.glob("*.npz"), key=lambda file: -file.stat().st_mtime)[_MOST_CACHED:]:
            old.unlink(missing_ok=True)
        return _load(folder / name)


def _load(path: Path) -> Network:
    with path.open("rb") as file, np.load(file) as arrays:
        return Network(**arrays)


@contextlib.contextmanager
def _cache_folder() -> Iterator[Path]:
    """A temporary folder stands in where the data folder cannot be written."""
    if can_write_in(folder := data_folder() / "cache"):
        yield folder
    else:
        with tempfile.TemporaryDirectory() as temporary:
            yield Path(temporary)


@contextlib.contextmanager
def _plainly_named(path: Path) -> Iterator[Path]:
    """On Windows, osmium opens only ASCII paths. So the reader starts in the file's folder, and gets its name alone."""
    if path.name.isascii():
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        try:
            os.link(path, plain := Path(folder) / "extract")
        except OSError:
            shutil.copyfile(path, plain)
        yield plain


def _build(path: Path, format_: str, frame: Frame, target: Path, progress: Progress, stop: threading.Event) -> None:
    box = map(str, (frame.west, frame.south, frame.east, frame.north))
    with _plainly_named(path.resolve()) as plain, tempfile.TemporaryFile() as errors:
        # -P keeps the working folder's own files from standing in for Python's.
        command = [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[3]), f".{os.sep}{plain.name}"]
        command += [format_, *box, str(target.resolve())]
        with subprocess.Popen(command, cwd=plain.parent, stdout=subprocess.PIPE, stderr=errors, text=True) as process:
            _follow(process, progress, stop)
        errors.seek(0)
        last_words = errors.read().decode("utf-8", "replace").strip().rpartition("\n")[2].partition(":")[0]
    faults = {
        reader.UNREADABLE: sentences(msg("{file} is damaged.", file=path.name), _REMEDY),
        reader.NO_ROADS: msg(
            "{file} has no roads near these sites. Use an extract that covers them, and check "
            "that latitude and longitude are not swapped.",
            file=path.name,
        ),
        reader.UNWRITABLE: msg("The disk is full, so the roads cannot be prepared. Free some space and try again."),
        reader.TOO_LARGE: msg("{file} is too large for this computer. Use a smaller extract.", file=path.name),
        _KILLED: msg(
            "The system ended the reading of {file}, most likely for want of memory. Use a smaller extract.",
            file=path.name,
        ),
    }
    if process.returncode:
        fault = last_words or msg("code {code}", meaning="a program's exit code", code=process.returncode)
        crash = msg(
            "The part of Relief Router that reads roads failed ({fault}). Try again, or with another extract.",
            fault=fault,
        )
        raise InputError(faults.get(process.returncode, crash))


def _follow(process: subprocess.Popen[str], progress: Progress, stop: threading.Event) -> None:
    def relay() -> None:
        for line in process.stdout or ():
            share, stage = json.loads(line)
            progress(share, unpacked(stage))

    listener = threading.Thread(target=relay, daemon=True)
    listener.start()
    try:
        while process.poll() is None:
            if stop.wait(0.05):
                raise StoppedError
    finally:
        process.kill()
        listener.join()
