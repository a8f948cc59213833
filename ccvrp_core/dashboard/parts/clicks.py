"""Hearing clicks on the rows of a table that is plain HTML."""

import functools
from collections.abc import Callable
from typing import Any

import streamlit as st

_SCRIPT = """
export default function ({ setTriggerValue }) {
  const clicked = (event) => {
    const row = event.target.closest?.("tr[data-row]");
    if (row) setTriggerValue("row", [Number(row.dataset.row), Date.now()]);
  };
  document.addEventListener("click", clicked);
  return () => document.removeEventListener("click", clicked);
}
"""  # untranslated


@functools.cache
def _component() -> Callable[..., Any]:
    return st.components.v2.component("row_clicks", js=_SCRIPT)


def row_clicks(on_row: Callable[[int], None]) -> None:
    """Listen for clicks on the rows of all clickable tables. Call this only once on a page."""

    def clicked() -> None:
        if click := st.session_state["row-clicks"].get("row"):
            on_row(int(click[0]))

    _component()(key="row-clicks", on_row_change=clicked, height=0)
