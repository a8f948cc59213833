"""Saving from a click, so that a refusal is shown and nothing else is lost."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ...intake.cells.numbers import CellError
from ...intake.cells.typed import typed_number
from ...language import msg, sentences
from ...model.errors import InputError
from ..parts import page_language
from ..state import DispatchState


def attempt(dispatch: DispatchState, action: Callable[..., object], *arguments: Any) -> None:
    try:
        action(*arguments)
    except InputError as error:
        dispatch.fault = str(error)


def submitted_number(key: str, least: float = 0.0) -> float | None:
    """The number in a form's text field, or None if it is blank. Any other text refuses the whole form."""
    try:
        return typed_number(st.session_state[key], page_language(), least)
    except CellError as error:
        raise InputError(sentences(str(error), msg("Nothing was saved."))) from None
