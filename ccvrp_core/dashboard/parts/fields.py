"""Fields whose values are kept outside Streamlit, so that a slow browser can neither lose nor undo one.

With every click the browser reports all its fields, and whatever differs from the last report counts as an edit. A
browser that lags may therefore "edit" a field back to its old value, or blank one whose value it has missed.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx


@dataclass
class _Widget:
    """The widget that stands for a field just now."""

    turn: int = 0
    shows: Any = None
    has_arrived: bool = False
    """Whether the browser has reported it yet."""
    was_just_edited: bool = False


def kept(name: str, value: Any, change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, and reports edits to `change`.

    A value that was set elsewhere gets a new widget, so that late reports of the old one are not heard. It is sent
    until the browser reports that widget, and then no more, since sending wipes what is being typed.
    """
    widget = st.session_state.setdefault(f"field-{name}", _Widget())
    key = f"{name}-{widget.turn}"
    is_new = key not in st.session_state
    differs = is_new or st.session_state[key] != value
    if is_new or (differs and not widget.was_just_edited):  # A tidied edit keeps its widget, and so the focus.
        widget.turn, widget.has_arrived = widget.turn + 1, False
        key = f"{name}-{widget.turn}"
    widget.has_arrived = widget.has_arrived or _is_reported(key)
    widget.shows, widget.was_just_edited = value, False
    if differs or not widget.has_arrived:
        st.session_state[key] = value

    def edited() -> None:
        """Streamlit also calls this for any late report of a widget that has left the page."""
        if key == f"{name}-{widget.turn}" and st.session_state[key] != widget.shows:
            widget.shows, widget.was_just_edited = st.session_state[key], True
            change(widget.shows)

    return {"key": key, "on_change": edited}


def _is_reported(key: str) -> bool:
    """Streamlit documents no way to ask this, which is one reason for the bound on its version."""
    context = get_script_run_ctx()
    reports = context.session_state.get_widget_states() if context else []
    return any(report.id.split("-", 2)[-1] == key for report in reports)


def bound(owner: object, name: str) -> dict[str, Any]:
    """Arguments for a widget that shows and sets an attribute."""
    return kept(f"{type(owner).__name__}-{name}", getattr(owner, name), lambda value: setattr(owner, name, value))


def number(owner: object, name: str, label: str, step: float, **options: Any) -> None:
    """A number of 0 or more, which may be left blank."""
    st.number_input(label, 0.0, value=None, step=step, format="%.10g", **bound(owner, name), **options)


def choose_from(
    label: str,
    options: Sequence[Any],
    describe: Callable[[Any], str],
    value: Any,
    change: Callable[[Any], None],
    **look: Any,
) -> None:
    """A list whose entries change with the plan. With a `placeholder`, it may be left blank.

    The browser answers with an entry's words, and Streamlit passes on words that it no longer knows as if they were a
    choice. So each set of entries is a field of its own.
    """
    choice = kept(f"{label}-{hash(tuple(map(describe, options)))}", value, change)
    st.selectbox(label, options, None if "placeholder" in look else 0, describe, **choice, **look)
