"""Buttons for files. Each is made only when its button is pressed."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st


def download(label: str, make: Callable[[], bytes], name: str, **options: Any) -> None:
    st.download_button(label, make, name, icon=":material/download:", on_click="ignore", **options)


def file_stem(name: str) -> str:
    """Letters and digits of any script; nothing that a file system or a header could misread."""
    return "-".join(re.findall(r"[^\W_]+", re.sub(r"\.[A-Za-z]{2,7}$", "", name)))[:50] or "relief"
