"""Running a kit's programs: directly on its own system, and for Windows otherwise under Wine."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from .systems import DOWNLOADS, WINDOWS, LackingError, System

_COMPILER = "x86_64-w64-mingw32-gcc"
_RANDOM_BYTES = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return SystemFunction036(bytes, count); }
"""
"""Wine 8 lacks this function of Windows, without which Typst and the reader of workbooks do not load."""
_setting_up = threading.Lock()
"""Programs are started several at a time, and Wine may fail if two make its folder at once."""


def check_tools(system: System) -> None:
    if system.is_this_one:
        if system is not WINDOWS and not shutil.which("strip"):
            raise LackingError("Building for Linux needs strip. On Debian and Ubuntu: apt install binutils")
        return
    if system is not WINDOWS or sys.platform != "linux":
        raise LackingError(f"The kit for {system.name} cannot be built on this system. Build it on Linux.")
    if lacking := [tool for tool in ("wine", _COMPILER) if not shutil.which(tool)]:
        raise LackingError(
            f"Building for Windows on Linux needs {' and '.join(lacking)}. On Debian and Ubuntu: "
            "apt install wine wine64 gcc-mingw-w64-x86-64-win32"
        )


def wine_environment() -> dict[str, str]:
    """Return Wine's variables. Its Windows folder is made once, and nothing of this goes into the kit."""
    prefix = DOWNLOADS / "wine"
    own = {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml=",
        "LC_ALL": "C.UTF-8",
    }
    with _setting_up:
        if not (ready := prefix / "ready").exists():
            prefix.mkdir(parents=True, exist_ok=True)
            subprocess.run(["wine", "winecfg", "-v", "win10"], env=os.environ | own, capture_output=True, check=True)
            if not (library := prefix / "drive_c/windows/system32/bcryptprimitives.dll").exists():
                command = [_COMPILER, "-shared", "-x", "c", "-", "-o", str(library), "-ladvapi32"]
                subprocess.run(command, input=_RANDOM_BYTES, text=True, check=True)
            ready.touch()
    return own


def command_for(system: System, program: Path) -> tuple[list[str], dict[str, str]]:
    """Return the command that runs one of a kit's programs here, and the environment variables to add."""
    if system.is_this_one:
        return [str(program)], {}
    as_windows_sees_it = "Z:" + str(program.absolute()).replace("/", "\\")
    return ["wine", *(["cmd", "/c"] if program.suffix == ".cmd" else []), as_windows_sees_it], wine_environment()


def run(system: System, program: Path, *arguments: str, folder: Path | None = None) -> str:
    """Run a kit's program and return its output, through a pipe: under Wine, Python does not start with a file."""
    command, variables = command_for(system, program)
    environment = {name: value for name, value in os.environ.items() if not name.startswith("CCVRP_")} | variables
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as elsewhere:
        done = subprocess.run(
            [*command, *arguments],
            cwd=folder or elsewhere,
            env=environment,
            input=b"",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
    output = done.stdout.decode("utf-8", "replace").replace("\r\n", "\n")
    if done.returncode:
        raise LackingError(f"In the kit, “{program.name} {' '.join(arguments)}” failed. It said:\n{output[-4000:]}")
    return output
