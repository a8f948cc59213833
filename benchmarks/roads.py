"""A generated extract of a million road nodes: building, reopening, and a matrix for 200 sites."""

import argparse
import os
import tempfile
import time
from pathlib import Path

import numpy as np
import osmium

from ccvrp_core import Site, SiteList
from ccvrp_core.folders import DATA_VARIABLE
from ccvrp_core.travel.roads.router import Router
from ccvrp_core.travel.roads.speeds import RoadSpeeds

from .report import isolated, print_table

WEST, SOUTH, DEGREES = 36.0, 37.0, 1.0


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--nodes", type=int, default=1_000_000)
    parser.add_argument("--bends", type=int, nargs="+", default=[4, 0], help="nodes between two junctions")


def run(flags: argparse.Namespace) -> None:
    _row(20_000, 0)  # Compiles the router. On a coarser grid, some sites would lie too far from any road.
    headers = ["nodes", "junctions", "build", "peak memory", "reopen", "200-site matrix", "pyrosm: reading only"]
    print_table(headers, (_row(flags.nodes, bends) for bends in flags.bends))


def _row(nodes: int, bends: int) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        os.environ[DATA_VARIABLE], extract = folder, Path(folder) / "generated.osm.pbf"
        side = int(np.ceil(np.sqrt(nodes / (1 + 2 * bends)))) + 1
        written = _write_grid(extract, side, bends)
        (build, reopen, matrix, reader_gb), own_gb = isolated(_ours, extract)
        theirs, their_gb = isolated(_pyrosm, extract)
    times = f"{build:.1f} s", f"{own_gb + reader_gb:.2f} GB", f"{reopen:.1f} s", f"{matrix:.1f} s"
    return [f"{written:,}", f"{side * side:,}", *times, f"{theirs:.1f} s, {their_gb:.2f} GB"]


def _write_grid(path: Path, side: int, bends: int) -> int:
    """Crooked streets on a grid, in ways of ten blocks, with some main roads and some one-way streets."""
    random, step = np.random.default_rng(1), bends + 1
    size = (side - 1) * step + 1
    rows, columns = np.nonzero((np.arange(size)[:, None] % step == 0) | (np.arange(size) % step == 0))
    numbers = np.zeros((size, size), np.int64)
    numbers[rows, columns] = np.arange(1, len(rows) + 1)
    points = (np.column_stack([columns, rows]) + random.uniform(-0.3, 0.3, (len(rows), 2))) * DEGREES / size
    with osmium.SimpleWriter(str(path)) as writer:
        for number, location in enumerate((points + np.array([WEST, SOUTH])).tolist(), start=1):
            writer.add_node(osmium.osm.mutable.Node(id=number, location=tuple(location)))
        streets = [*numbers[::step], *numbers[:, ::step].T]
        pieces = (
            (k, street[at : at + 10 * step + 1])
            for k, street in enumerate(streets)
            for at in range(0, size - 1, 10 * step)
        )
        for number, (k, piece) in enumerate(pieces, start=1):
            tags = (
                {"highway": "primary"}
                if k % 20 == 0
                else {"highway": "residential", "oneway": "no" if k % 7 else "yes"}
            )
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=piece.tolist(), tags=tags))
    return len(rows)


def _ours(extract: Path) -> tuple[float, float, float, float]:
    """The matrix includes putting the sites on the roads. The reader's process is measured apart."""
    import resource  # Not on Windows, where the other benchmarks should still start.

    points = np.random.default_rng(2).uniform(0.02, 0.98, (201, 2)) * DEGREES + (WEST, SOUTH)
    places = tuple(Site(str(k), x, y, demand=float(k > 0)) for k, (x, y) in enumerate(points.tolist()))
    site_list, times = SiteList(places[:1], places[1:], geographic=True), [time.perf_counter()]
    Router(extract, site_list)
    times.append(time.perf_counter())
    router = Router(extract, site_list)
    times.append(time.perf_counter())
    if not np.isfinite(router.travel(RoadSpeeds()).minutes).all():
        raise RuntimeError("The generated roads should connect every site.")
    build, reopen, matrix = np.diff([*times, time.perf_counter()]).tolist()
    return build, reopen, matrix, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e9


def _pyrosm(extract: Path) -> float:
    import pyrosm

    began = time.perf_counter()
    pyrosm.OSM(str(extract)).get_network("driving")
    return time.perf_counter() - began
