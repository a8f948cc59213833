"""Moving between pages, and between tabs of which only the open one is drawn."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import TypeVar

import streamlit as st

from ...samples import APP_FOLDER
from .fields import kept

T = TypeVar("T")


def go_to(page: str) -> None:
    st.switch_page(APP_FOLDER / "pages" / f"{page}.py")


def open_tab(key: str, labels: Mapping[T, str], shown: T, turn_to: Callable[[T], None]) -> AbstractContextManager:
    """Draw the row of tabs, and return the container of the one that is `shown`. Streamlit reports a tab by label."""
    by_label = {label: tab for tab, label in labels.items()}
    choice = kept(key, labels[shown], lambda label: turn_to(by_label.get(label, shown)))
    return st.tabs(list(labels.values()), **choice)[list(labels).index(shown)]
