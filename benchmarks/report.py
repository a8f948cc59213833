"""Printing results, and measuring in a process of its own."""

import multiprocessing
import platform
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import numba

from ccvrp_core.model.budget import usable_cores

T = TypeVar("T")


def describe_machine() -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    processor = model[1] if model else platform.processor()
    return f"{processor}, {usable_cores()} cores, Python {platform.python_version()}, numba {numba.__version__}"


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rows are printed as they come."""
    print(f"\n| {' | '.join(headers)} |\n|{'---|' * len(headers)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def isolated(function: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    """The result of a call in a new process, and that process's peak memory in GB."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, *arguments).result()


def _with_peak(function: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    result = function(*arguments)
    if sys.platform == "linux":  # getrusage would report the parent's peak, if that was higher.
        return result, memory_gb("self", "VmHWM")
    return result, float("nan")


def memory_gb(process: int | str, figure: str) -> float:
    """A figure of Linux's /proc/<pid>/status, such as VmRSS."""
    found = re.search(rf"{figure}:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    return int(found[1]) * 1024 / 1e9 if found else float("nan")
