"""What differs between the kit for Windows and that for Linux."""

import sys
from dataclasses import dataclass
from pathlib import Path

import platformdirs

ROOT = Path(__file__).parents[2]
TOP = "relief-router"
PYTHON = "3.11"
"""Newer versions stop at their start under Debian's Wine, which compiles the kernels for Windows."""
DOWNLOADS = Path(platformdirs.user_cache_dir("relief-router-kit", appauthor=False))


class LackingError(Exception):
    """The build cannot go on. The message says what to get or to mend."""


@dataclass(frozen=True)
class System:
    """Paths are within the kit. `search_path` lies beside the executable, and makes Python ignore all but its lines."""

    name: str
    conda_platform: str
    conda_packages: tuple[str, ...]
    wheel_platforms: tuple[str, ...]
    also_required: tuple[str, ...]
    executable: str
    standard_library: str
    search_path: dict[str, tuple[str, ...]]
    command: str
    compression: int

    @property
    def is_this_one(self) -> bool:
        return sys.platform == {"windows": "win32", "linux": "linux"}[self.name]


WINDOWS = System(
    name="windows",
    conda_platform="win-64",
    conda_packages=(),
    wheel_platforms=("win_amd64",),
    also_required=("colorama",),  # pip judges what a library needs by the system that it runs on itself.
    executable="python/python.exe",
    standard_library="python/Lib",
    search_path={"python311._pth": ("Lib", "DLLs", "..\\lib")},
    command="ccvrp.cmd",
    compression=6,
)
LINUX = System(
    name="linux",
    conda_platform="linux-64",
    conda_packages=("libstdcxx",),
    wheel_platforms=(*(f"manylinux_2_{glibc}_x86_64" for glibc in range(28, 16, -1)), "manylinux2014_x86_64"),
    also_required=(),
    executable="python/bin/python3.11",
    standard_library="python/lib/python3.11",
    search_path={"python3.11._pth": ("../lib/python3.11", "../lib/python3.11/lib-dynload", "../../lib")},
    command="ccvrp",
    compression=9,  # Slow, but its libraries are larger.
)
SYSTEMS = {system.name: system for system in (WINDOWS, LINUX)}
