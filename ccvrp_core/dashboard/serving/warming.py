"""Compiling all kernels while the user is still reading the page."""

import importlib
import threading

from ...planning.precompile import warm_up_all

_once = threading.Lock()


def begin_warm_up() -> None:
    if _once.acquire(blocking=False):
        importlib.import_module("folium")  # Compiling resets the warning filters that this import relies on.
        threading.Thread(target=warm_up_all, daemon=True).start()
