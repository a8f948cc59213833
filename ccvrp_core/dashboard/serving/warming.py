"""Compiling the search while the user is still reading the page."""

import importlib
import threading

from ...planning import warm_up

_once = threading.Lock()


def begin_warm_up() -> None:
    if _once.acquire(blocking=False):
        importlib.import_module("folium")  # Compiling resets the warning filters that this import relies on.
        threading.Thread(target=warm_up, daemon=True).start()
