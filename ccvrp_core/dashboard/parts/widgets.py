"""Small pieces that every page uses. Users' text passes through them as text, never as markup."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from html import escape

import streamlit as st

from ...intake.limits import MAX_BYTES
from ...language import joined, msg, plural
from ...model.errors import InputError
from ...present.colours import ink_on, stripe, vehicle_colour
from ...present.tables import TextTable
from .localisation import page_language, say, worded

MOST_ROWS = 1000
MOST_ROWS_UNROLLED = 60
"""A longer table scrolls in a box of its own, and says so."""
# Streamlit turns these into emoji, arrows and links even when they are escaped.
_REWRITTEN = re.compile(r":(?=[\w+/-]+:|//)|-(?=[->])|<(?=[-=])|[>~](?==)|www(?=\.)|(?<=\w)@(?=\w+\.)")


def plain(text: str) -> str:
    """Translate text, and escape it so that Streamlit's Markdown shows it literally."""
    unbroken = _REWRITTEN.sub("\\g<0>\u2060", worded(text))
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", unbroken).replace("\n", "  \n")


def as_label(text: str) -> str:
    """A screen reader gets a field's label as it stands, so only the users' text in it is escaped."""
    return page_language().word(text, plain)


def uploader(label: str, name: str, take: Callable[[str, bytes], None], most_mb: int = MAX_BYTES // 10**6) -> None:
    """Hands a file's name and content to `take`, and shows any InputError. The box is then emptied for the next."""
    count, fault = st.session_state.get(f"uploads-{name}", (0, ""))
    key = f"upload-{name}-{count}"

    def uploaded() -> None:
        is_taken = st.session_state.get(f"uploads-{name}", (0, ""))[0] > count  # A slow browser reports it again.
        if not is_taken and (file := st.session_state[key]):
            st.session_state[f"uploads-{name}"] = count + 1, ""
            try:
                take(file.name, file.getvalue())
            except InputError as error:
                refusal = joined("\n", [str(error), msg("Nothing else was changed.")])
                st.session_state[f"uploads-{name}"] = count + 1, refusal

    with st.container():
        st.file_uploader(worded(label), key=key, on_change=uploaded, max_upload_size=most_mb)
        if fault:
            st.error(plain(fault))


def confirmed(action: str, question: str, yes: str, key: str) -> bool:
    """Show a button that asks for confirmation, and return whether that was given."""
    with st.popover(plain(action)):
        st.markdown(plain(question))
        return st.button(plain(yes), type="primary", key=f"confirm-{key}")


def side_by_side(name: str, left: float, right: float) -> Sequence[AbstractContextManager]:
    """Two columns that stand one above the other on a narrow screen."""
    return st.container(key=f"stack-{name}").columns([left, right], gap="medium")


def figures(values: Mapping[str, str]) -> None:
    pairs = page_language().word_all(list(values.items()))
    cells = "".join(f"<div><dt>{escape(name)}</dt><dd><bdi>{escape(value)}</bdi></dd></div>" for name, value in pairs)
    st.html(f'<dl class="figures">{cells}</dl>')


def table(data: TextTable, name: str, is_clickable: bool = False, selected: int | None = None) -> None:
    """Show a table as HTML. A clickable row has a button for the keyboard, and `row_clicks` reports its clicks."""

    word = page_language().word

    def row(cells: list[str], tag: str, badge: str = "", k: int | None = None) -> str:
        sides = [' class="right"' if k in data.right else "" for k in range(len(cells))]
        texts = [f"<bdi>{escape(word(cell))}</bdi>" for cell in cells]
        texts[0], marks = badge + texts[0], ""
        if is_clickable and k is not None:
            texts[0] = f'<button aria-pressed="{str(k == selected).lower()}">{texts[0]}</button>'
            marks = f' data-row="{k}"'
        inside = "".join(f"<{tag}{side}>{text}</{tag}>" for side, text in zip(sides, texts, strict=True))
        return f"<tr{marks}>{inside}</tr>"

    def section(k: int) -> str:
        if not data.sections or k not in data.sections:
            return ""
        return f'<tr class="section"><th colspan="{len(data.headers)}">{escape(word(data.sections[k]))}</th></tr>'

    def note(k: int) -> str:
        if not data.notes or not data.notes[k]:
            return ""
        way, _, matters = map(escape, word(data.notes[k]).partition("\n"))
        if data.numbers:
            return f'<tr class="note"><td colspan="{len(data.headers)}">{way} {matters}</td></tr>'
        words = f"{way} <b>{matters}</b>"
        return f'<tr class="note"><td></td><td colspan="{len(data.headers) - 1}">{words}</td></tr>'

    body = "".join(
        section(k) + row(cells, "td", _badge(data.numbers[k]) if data.numbers else "", k) + note(k)
        for k, cells in enumerate(data.rows[:MOST_ROWS])
    )
    foot = f"<tfoot>{row(data.total, 'td')}</tfoot>" if data.total else ""
    head = f"<thead>{row(data.headers, 'th')}</thead>"
    is_long = len(data.rows) > MOST_ROWS_UNROLLED
    name, label = word(name), escape(say("{name}, as a table", name=name))
    box = f'class="data{" long" if is_long else ""}" tabindex="0" role="region" aria-label="{label}"'  # untranslated
    st.html(f'<div {box}><table aria-label="{escape(name)}">{head}<tbody>{body}</tbody>{foot}</table></div>')
    if is_long and len(data.rows) <= MOST_ROWS:
        st.caption(plain(plural("{count} row: the table scrolls.", "{count} rows: the table scrolls.", len(data.rows))))
    if len(data.rows) > MOST_ROWS:
        st.caption(say("The first {shown:,} of {rows:,} rows.", shown=MOST_ROWS, rows=len(data.rows)))


def _badge(vehicle: int) -> str:
    colour = vehicle_colour(vehicle)
    return f'<span class="badge {stripe(vehicle)}" style="background:{colour};color:{ink_on(colour)}">V{vehicle}</span>'
