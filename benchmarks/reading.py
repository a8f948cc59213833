"""Reading long site lists, beside pandas, which parses but checks nothing."""

import argparse
import io
import time
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from ccvrp_core import read_sites

from .report import print_table


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rows", type=int, nargs="+", default=[12_500, 50_000, 200_000])


def run(flags: argparse.Namespace) -> None:
    headers = ["format", "rows", "sites read", "seconds", "µs a row", "pandas, seconds"]
    print_table(headers, (row for count in flags.rows for row in _measure(count)))


def _measure(count: int) -> Iterator[list[object]]:
    random = np.random.default_rng(1)
    frame = pd.DataFrame(
        {
            "id": [f"S{k}" for k in range(count)],
            "name": [f"Köy {k}" for k in range(count)],
            "lat": random.uniform(36, 39, count).round(5),
            "lon": random.uniform(35, 39, count).round(5),
            "demand": [0, *random.integers(1, 900, count - 1)],
            "unload_min": random.uniform(5, 30, count).round(1),
        }
    )
    european = frame.to_csv(index=False, sep=";", decimal=",").encode("cp1254")
    files: dict[str, tuple[bytes, Callable[[io.BytesIO], object]]] = {
        "CSV": (frame.to_csv(index=False).encode(), pd.read_csv),
        "CSV, Windows-1254, decimal commas": (
            european,
            lambda f: pd.read_csv(f, sep=";", decimal=",", encoding="cp1254"),
        ),
    }
    if count <= 50_000:  # A longer workbook passes the limit of 50 MB once unzipped.
        frame.to_excel(book := io.BytesIO(), index=False)
        files["Excel"] = book.getvalue(), pd.read_excel
    for name, (data, peer) in files.items():
        began = time.perf_counter()
        sites = len(read_sites(data).sites)
        between = time.perf_counter()
        peer(io.BytesIO(data))
        ours, theirs = between - began, time.perf_counter() - between
        yield [name, f"{count:,}", f"{sites:,}", f"{ours:.2f}", f"{1e6 * ours / count:.0f}", f"{theirs:.2f}"]
