"""A table's problems, and correcting its rows on the page."""

import contextlib
from collections.abc import Callable, Sequence

import pandas as pd
import streamlit as st

from ...intake.findings import Choice, Finding, Severity, Topic
from ...intake.sites import Reading
from ...intake.tables.rows import edited_rows
from ...intake.tables.table import Faulty, Table
from ...language import msg, plural
from ...present.tables import TextTable
from ..parts import MOST_ROWS, download, file_stem, plain, say, table, worded
from ..state import AnyReading, FileSource, TableSource

_MOST_IN_WORDS = 4
_MOST_UNFOLDED = 8
_FIRST_FEW = 2
_SEVERITIES = {Severity.ERROR: msg("error"), Severity.WARNING: msg("warning")}


def render(source: FileSource, reading: AnyReading, answered_below: Sequence[Topic] = ()) -> None:
    """Show errors and warnings. Those in `answered_below` look like plain questions, since a field asks for them."""
    problems = [
        finding for finding in reading.findings if finding.severity != Severity.NOTICE and finding.topic != Topic.PLACE
    ]
    of_rows = [finding for finding in problems if finding.row is not None and finding.topic != Topic.DEPOT]
    many = len(of_rows) > _MOST_IN_WORDS
    for k, finding in enumerate(problems):
        if not (many and finding.row is not None and finding.topic != Topic.DEPOT):
            show = st.error if finding.severity == Severity.ERROR else st.warning
            (st.info if finding.topic in answered_below and finding.row is None else show)(plain(str(finding)))
            with st.container(horizontal=True) if finding.choices else contextlib.nullcontext():
                _choice_buttons(source, finding.choices, str(k))
    errors = sum(finding.severity == Severity.ERROR for finding in of_rows)
    if many:
        warnings = plural("{count} warning", "{count} warnings", len(of_rows) - errors)
        summary = plural(
            "{count} problem to mend and {warnings}:",
            "{count} problems to mend and {warnings}:",
            errors,
            warnings=warnings,
        )
        (st.error if errors else st.warning)(worded(summary))
    file = source.sheet() if isinstance(source, TableSource) else None
    with st.container(horizontal=True) if file or many else contextlib.nullcontext():
        if isinstance(source, TableSource) and file:
            _row_buttons(source, of_rows, reading)
            _edit_buttons(source, file, reading)
        if many:
            _choice_buttons(source, [choice for finding in of_rows for choice in finding.choices], "rows")
    if many:
        _problem_table(of_rows)
    if isinstance(source, TableSource) and file and of_rows:
        with st.expander(say("Or mend the rows here"), errors > 0 and len(of_rows) <= _MOST_UNFOLDED):
            _editor(source, file, reading, {finding.row for finding in of_rows})


def _choice_buttons(source: FileSource, choices: Sequence[Choice], key: str) -> None:
    for n, choice in enumerate(choices):
        st.button(plain(choice.label), f"choice-{source.id}-{key}-{n}", on_click=source.choose, args=(choice,))


def _problem_table(findings: list[Finding]) -> None:
    """Show the findings as a table. A long one is folded, so that the questions below it stay in sight."""
    headers = [msg("Row"), msg("Column"), msg("Kind", meaning="column: error or warning"), msg("Problem and remedy")]
    rows = [
        [str(finding.row), finding.column or "", _SEVERITIES[finding.severity], finding.message] for finding in findings
    ]
    if len(rows) <= _MOST_UNFOLDED:
        table(TextTable(headers, rows, []), msg("Problems"))
        return
    table(TextTable(headers, rows[:_FIRST_FEW], []), msg("First problems"))
    with st.expander(say("All {number:,} of them", meaning="problems", number=len(rows))):
        table(TextTable(headers, rows, []), msg("Problems"))


def _row_buttons(source: TableSource, findings: list[Finding], reading: AnyReading) -> None:
    def offer(describe: Callable[[set[int]], str], option: str, chosen: list[Finding], primary: bool = False) -> None:
        if rows := {finding.row for finding in chosen if finding.row is not None}:
            now = getattr(source.options, option)
            changes = {option: now ^ rows if option == "swap" else now | rows}
            label = describe(rows)
            if option == "leave_out" and isinstance(reading, Reading) and (lost := reading.stakes.of(rows)):
                label = msg("{action} ({lost})", action=label, lost=lost)
            st.button(
                plain(label),
                f"{option}-{source.id}",
                type="primary" if primary else "secondary",
                on_click=source.answer,
                kwargs=changes,
            )

    swapped = [finding for finding in findings if finding.topic == Topic.SWAP]
    far = [finding for finding in findings if finding.topic == Topic.POSITION and finding.severity == Severity.WARNING]
    errors = [finding for finding in findings if finding.severity == Severity.ERROR]
    offer(_swapping, "swap", swapped, primary=True)
    offer(_leaving_out, "leave_out", errors or far)
    offer(_trusting, "trust", [finding for finding in swapped + far if finding.confirmable])


def _swapping(rows: set[int]) -> str:
    if len(rows) == 1:
        return msg("Swap latitude and longitude in row {row}", row=min(rows))
    return plural(
        "Swap latitude and longitude in {count} row", "Swap latitude and longitude in these {count} rows", len(rows)
    )


def _leaving_out(rows: set[int]) -> str:
    if len(rows) == 1:
        return msg("Leave out row {row}", row=min(rows))
    return plural("Leave out {count} row", "Leave out these {count} rows", len(rows))


def _trusting(rows: set[int]) -> str:
    if len(rows) == 1:
        return msg("The position is right in row {row}", row=min(rows))
    return plural("The position is right in {count} row", "The position is right in these {count} rows", len(rows))


def _edit_buttons(source: TableSource, file: Table, reading: AnyReading) -> None:
    options = source.options
    if options.edits or options.swap or options.leave_out or options.trust:
        download(
            msg("Mended list (CSV)"),
            lambda: source.edited_csv(file, reading),
            f"{file_stem(source.name)}-mended.csv",
            key=f"mended-{source.id}",
        )
        nothing: dict[str, object] = {"edits": {}, **dict.fromkeys(("swap", "trust", "leave_out"), frozenset())}
        st.button(say("Undo my mends"), f"unmend-{source.id}", on_click=source.answer, kwargs=nothing)


def _editor(source: TableSource, file: Table, reading: AnyReading, numbers: set[int | None]) -> None:
    rows = [row for row in edited_rows(file, source.options) if row.number in numbers][:MOST_ROWS]
    shown = [k for k, header in enumerate(file.headers) if header in reading.columns.values()]
    key = f"mend-{source.id}-{hash(repr(source.options))}"

    def edited() -> None:
        edits, left_out = dict(source.options.edits), set(source.options.leave_out)
        for position, changes in st.session_state[key]["edited_rows"].items():
            row = rows[int(position)]
            if changes.pop("leave_out", False):
                left_out.add(row.number)
            edits |= {(row.number, file.headers[int(k[1:])]): value or "" for k, value in changes.items()}
        source.answer(edits=edits, leave_out=frozenset(left_out))

    cells = {f"c{k}": ["" if type(row.cells[k]) is Faulty else str(row.cells[k]) for row in rows] for k in shown}
    labels = {f"c{k}": st.column_config.TextColumn(worded(file.headers[k])) for k in shown}
    st.caption(say("Double-click a cell. Your file itself is not changed."))
    st.data_editor(
        pd.DataFrame({"row": [row.number for row in rows], **cells, "leave_out": False}),
        column_config={
            "row": st.column_config.NumberColumn(say("Row"), width="small"),
            **labels,
            "leave_out": st.column_config.CheckboxColumn(say("leave out", meaning="column: tick to leave the row out")),
        },
        disabled=["row"],
        hide_index=True,
        key=key,
        on_change=edited,
    )
