"""Buttons for files. Each is made only when its button is pressed."""

import functools
import itertools
import logging
import mimetypes
import re
from collections.abc import Callable
from time import monotonic
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.media_file_manager import MediaFileManager

from .localisation import worded

GRACE_SECONDS = 60
"""How far a browser may lag behind the server, and still get the file of a button that it shows."""
MOST_HELD = 6
_slots = itertools.cycle(range(MOST_HELD))
# A file is made outside any page's script. This logger's only warning says so, on the console, at each download.
logging.getLogger("streamlit.runtime.scriptrunner_utils.script_run_context").disabled = True


def download(label: str, make: Callable[[], bytes], name: str, **options: Any) -> None:
    mime = mimetypes.guess_type(name)[0] or "application/octet-stream"
    if runtime.exists():
        honour_late_presses(runtime.get_instance().media_file_mgr)
    st.download_button(
        worded(label),
        lambda: held(make(), name, mime),
        name,
        mime,
        icon=":material/download:",
        on_click="ignore",
        **options,
    )


@functools.cache
def honour_late_presses(files: MediaFileManager) -> None:
    """Each redraw replaces every button, and Streamlit forgets the old ones before the browser has heard of the new.
    A press in between would give no file, and the page redraws by itself soon after each solve.

    So forgetting is put off. Streamlit asks for it again after every redraw, through an undocumented method.
    """
    forget = files._drop_deferred_id
    replaced_at: dict[str, float] = {}

    def forget_after_grace(file_id: str) -> None:
        if monotonic() - replaced_at.setdefault(file_id, monotonic()) > GRACE_SECONDS:
            del replaced_at[file_id]
            forget(file_id)

    files._drop_deferred_id = forget_after_grace  # type: ignore[method-assign]


def held(data: bytes, name: str, mime: str) -> bytes:
    """Streamlit drops a file that it has just made after two redraws, which a running search can cause before the
    browser has fetched it. The last few files are therefore registered as in use.
    """
    runtime.get_instance().media_file_mgr.add(data, mime, f"held-{next(_slots)}", name, is_for_static_download=True)
    return data


def file_stem(name: str) -> str:
    """Keep a name's letters and digits, of any script, and nothing that a file system or a header could misread."""
    return "-".join(re.findall(r"[^\W_]+", re.sub(r"\.[A-Za-z]{2,7}$", "", name)))[:50] or "relief"
