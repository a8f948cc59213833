"""The answers about a site list as text, so that a newer copy of the list is asked only what is new.

An answer about a row is kept by what that row says, and never by its number.
"""

import json
from dataclasses import replace
from typing import Any

from .options import ReadOptions
from .sites import Reading
from .tables.table import Row, Table

_FILE_OPTIONS = "sheet", "crs"
_DEMAND_OPTIONS = "demand", "demand_per_person", "people_per_household", "unit"
_LIST_OPTIONS = "decimal_mark", "weight_by_people", "repeats", *_DEMAND_OPTIONS
_ROW_OPTIONS = "swap", "trust", "leave_out"
_IDENTIFYING = "name", "lat", "lon", "position", "x", "y"


def remember(table: Table, reading: Reading, options: ReadOptions) -> dict[str, Any]:
    identifying = [reading.columns[field] for field in _IDENTIFYING if field in reading.columns] or list(table.headers)
    marked = {row for name in _ROW_OPTIONS for row in getattr(options, name)} | {row for row, _ in options.edits}
    rows = {row.number: row for row in table.rows if row.number in marked}
    depot = options.depot
    if "id" not in reading.columns and (chosen := next((place for place in reading.depots if place.id == depot), None)):
        depot = chosen.name or None  # Its id is only its place in the list.
    return {
        **{name: getattr(options, name) for name in (*_FILE_OPTIONS, *_LIST_OPTIONS)},
        **{name: dict(getattr(options, name)) for name in ("columns", "where", "answers", "placements")},
        **{
            name: [_row_key(table, rows[k], identifying) for k in sorted(getattr(options, name) & rows.keys())]
            for name in _ROW_OPTIONS
        },
        "edits": [
            [_row_key(table, rows[k], [*identifying, header]), header, text]
            for (k, header), text in options.edits.items()
            if k in rows and header in table.headers
        ],
        "ignore": sorted(options.ignore),
        "encoding": options.encoding,
        "depot": depot,
        "telling": identifying,
        "has_ids": "id" in reading.columns,
    }


def _row_key(table: Table, row: Row, headers: list[str]) -> str:
    return json.dumps(
        [row.cells[table.headers.index(header)] if header in table.headers else None for header in headers]
    )


def to_open(answers: dict[str, Any]) -> ReadOptions:
    """Return the remembered options that are needed to open the file."""
    return ReadOptions(likely_encoding=answers.get("encoding"), sheet=answers.get("sheet"), crs=answers.get("crs"))


def recall(answers: dict[str, Any], table: Table, options: ReadOptions) -> ReadOptions:
    """Add the answers that fit this table to `options`. Those about columns or rows that it lacks are dropped."""
    if not answers:
        return options
    identifying, headers = answers["telling"], {*table.headers, ""}

    def rows_with_keys(words: set[str], columns: list[str]) -> frozenset[int]:
        return frozenset(row.number for row in table.rows if words and _row_key(table, row, columns) in words)

    changes: dict[str, Any] = {name: answers[name] for name in (*_LIST_OPTIONS, "depot", "answers", "placements")}
    changes |= {name: rows_with_keys(set(answers[name]), identifying) for name in _ROW_OPTIONS}
    return replace(
        options,
        **changes,
        columns={field: header for field, header in answers["columns"].items() if header in headers},
        where={header: text for header, text in answers["where"].items() if header in headers},
        ignore=frozenset(answers["ignore"]) & headers,
        edits={
            (row, header): text
            for words, header, text in answers["edits"]
            for row in rows_with_keys({words}, [*identifying, header])
        },
    )
