"""A choice that only its widget holds, remembered across a change of language."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from .localisation import page_language, worded
from .widgets import plain


def last_choice(name: str, usual: Any = None) -> Any:
    """Return what is chosen in the widget of that name, or `usual` once the widget has left the page."""
    key = st.session_state.get(f"remembered-{name}")
    return st.session_state.get(key, usual) if key else usual


def remembered(name: str, usual: Any) -> tuple[str, Any]:
    """The widget's key, and what was last chosen in it, or else the `usual`.

    The browser answers with an entry's words, so each language has a widget of its own, which starts at that choice.
    """
    chosen = last_choice(name, usual)
    st.session_state[f"remembered-{name}"] = key = f"{name}-{page_language().code}"
    return key, chosen


def pick(label: str, options: Sequence[Any], describe: Callable[[Any], str], name: str, first: int = 0) -> Any:
    key, chosen = remembered(name, options[first])
    index = options.index(chosen) if chosen in options else first
    return st.selectbox(plain(label), options, index, lambda option: worded(describe(option)), key=key)
