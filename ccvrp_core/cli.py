"""The `ccvrp` command. Exit 0: done. 2: the input must be mended. 3: nothing can be served. 1: a fault of ours."""

import argparse
import contextlib
import importlib
import io
import os
import sys
import webbrowser
from collections.abc import Sequence

from .commands.flags import parse_flags
from .commands.only_one import OnlyOne
from .folders import DATA_VARIABLE
from .model.errors import InputError, NoPlanError, StoppedError


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A console that lacks a script must not end the run.
            is_redirected = not stream.isatty() and "PYTHONIOENCODING" not in os.environ  # Windows would take cp1252.
            stream.reconfigure(encoding="utf-8" if is_redirected else None, errors="backslashreplace")
    flags = parse_flags(sys.argv[1:] if arguments is None else arguments)
    if flags.data_dir:
        os.environ[DATA_VARIABLE] = str(flags.data_dir.expanduser().resolve())
    try:
        if flags.command:
            return int(importlib.import_module(f".commands.{flags.command}", __package__).run(flags))
        return _start_the_dashboard(flags)
    except InputError as error:
        return _fail(str(error), 2)
    except NoPlanError as error:
        return _fail(str(error), 3)
    except (KeyboardInterrupt, StoppedError):
        return _fail("Stopped.", 130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except MemoryError:
        return _fail("This computer ran out of memory. Close other programs, or plan for fewer sites.", 1)
    except Exception as error:
        if os.environ.get("CCVRP_DEBUG"):
            raise
        return _fail(f"Relief Router met a fault of its own: {error!r}. Set CCVRP_DEBUG=1 to see where.", 1)


def _start_the_dashboard(flags: argparse.Namespace) -> int:
    with OnlyOne() if flags.only_one else contextlib.nullcontext() as only_one:
        if only_one and (address := only_one.of_another()):
            print(f"Relief Router is running already, at {address}")
            if not flags.no_browser:
                webbrowser.open(address)
            return 0
        from .dashboard.serving import serve

        return serve(flags.host, flags.port, not flags.no_browser, only_one.announce if only_one else None)


def _fail(message: str, code: int) -> int:
    print(message, file=sys.stderr)
    return code
