"""Fields whose values are kept outside Streamlit, so that a slow browser can neither lose nor undo one.

With every click the browser reports all its fields, and whatever differs from the last report counts as an edit. A
browser that lags may therefore "edit" a field back to its old value, or blank one whose value it has missed.
"""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ...intake.cells.numbers import CellError
from ...intake.cells.typed import typed_number
from ...language import msg, sentences
from ...model.sites import LARGEST_NUMBER
from .localisation import page_language, worded
from .widgets import as_label, plain


@dataclass
class _Widget:
    """The widget that shows a field at present. `turn` counts the widgets that the field has had."""

    turn: int = 0
    shows: Any = None
    has_arrived: bool = False
    """Whether the browser has reported it yet."""
    was_just_edited: bool = False
    language: str = ""
    """The browser answers with an entry's words, so each language has widgets of its own."""


def kept(name: str, value: Any, change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, and reports edits to `change`.

    A value that was set elsewhere gets a new widget, so that late reports of the old one are not heard. It is sent
    until the browser reports that widget, and then no more, since sending wipes what is being typed.
    """
    widget = st.session_state.setdefault(f"field-{name}", _Widget())
    key = f"{name}-{widget.turn}"
    language, widget.language = widget.language, page_language().code
    is_new = key not in st.session_state or language != widget.language
    differs = is_new or st.session_state[key] != value
    if is_new or (differs and not widget.was_just_edited):  # A tidied edit keeps its widget, and so the focus.
        widget.turn, widget.has_arrived = widget.turn + 1, False
        key = f"{name}-{widget.turn}"
    widget.has_arrived = widget.has_arrived or _is_reported(key)
    widget.shows, widget.was_just_edited = value, False
    if differs or not widget.has_arrived:
        st.session_state[key] = value

    def edited() -> None:
        """Pass on an edit, but not a late report of a widget that has left the page, for which Streamlit calls too."""
        if key == f"{name}-{widget.turn}" and st.session_state[key] != widget.shows:
            widget.shows, widget.was_just_edited = st.session_state[key], True
            change(widget.shows)

    return {"key": key, "on_change": edited}


def _is_reported(key: str) -> bool:
    """Whether the browser has reported this widget. Streamlit documents no way to ask, so its version is bounded."""
    context = get_script_run_ctx()
    reports = context.session_state.get_widget_states() if context else []
    return any(report.id.split("-", 2)[-1] == key for report in reports)


def bound(owner: object, name: str) -> dict[str, Any]:
    """Arguments for a widget that shows and sets an attribute."""
    return kept(f"{type(owner).__name__}-{name}", getattr(owner, name), lambda value: setattr(owner, name, value))


def number_field(
    label: str,
    key: str,
    value: float | None,
    change: Callable[[Any], None],
    least: float = 0.0,
    most: float = LARGEST_NUMBER,
    whole: bool = False,
    **look: Any,
) -> None:
    """`change` gets the number, or None for a blank. What is no such number is refused, and the field keeps its value.

    It is a field of text, since a browser's own field for numbers drops the comma of 7,5 unless the browser itself is
    in a language that writes one.
    """
    language, fault = page_language(), st.session_state.pop(f"unread-{key}", "")

    def typed(text: str) -> None:
        try:
            change(typed_number(text, language, least, most, whole))
        except CellError as error:
            st.session_state[f"unread-{key}"] = sentences(str(error), msg("The field has kept its value."))

    shown = "" if value is None else language.number(f"{value:.10g}").strip("\u2068\u2069")
    st.text_input(as_label(label), **kept(key, shown, typed), **language.word_all(look))
    if fault:
        st.toast(plain(fault), icon=":material/error:", duration="long")


def number(owner: object, name: str, label: str, **options: Any) -> None:
    """A `number_field` that shows and sets an attribute."""
    key, change = f"{type(owner).__name__}-{name}", functools.partial(setattr, owner, name)
    number_field(label, key, getattr(owner, name), change, **options)


def drop_down(label: str, names: Mapping[Any, str], **arguments: Any) -> None:
    """A list with fixed entries, which are the keys of `names`. `arguments` include those from `kept` or `bound`."""
    words = {option: worded(name) for option, name in names.items()}
    st.selectbox(worded(label), words, format_func=words.__getitem__, **arguments)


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
    language = page_language()
    choice = kept(f"{label}-{hash(tuple(map(describe, options)))}", value, change)
    first = None if "placeholder" in look else 0
    st.selectbox(
        as_label(label), options, first, lambda one: language.word(describe(one)), **choice, **language.word_all(look)
    )
