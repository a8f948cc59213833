"""The language of one browser's page."""

from typing import Any

import streamlit as st

from ...language import ENGLISH, Language, msg

_STATE = "page-language"


def page_language() -> Language:
    """A download is made outside the page's script, so its maker must ask for the language beforehand."""
    return st.session_state.get(_STATE, ENGLISH)


def use_language(language: Language) -> None:
    st.session_state[_STATE] = language


def worded(text: str) -> str:
    """A message in the page's language. Any other text stays as it is."""
    return page_language().word(text)


def say(wording: str, /, **values: Any) -> str:
    """Short for `worded(msg(…))`. Where it is shown as Markdown, users' text among the values must be made `plain`."""
    return worded(msg(wording, **values))  # untranslated
