"""Bringing the body of a run that was saved in an older format up to the present one."""

from typing import Any

Body = dict[str, Any]


def migrated(body: Body, format_: int) -> Body:
    for older, step in _STEPS.items():
        if format_ <= older:
            body = step(body)
    return body


def _from_format_1(body: Body) -> Body:
    """Format 1 did not record whether people were counted, so its priorities stand as the sites' own."""
    places = {key: [site | {"own_priority": None} for site in body[key]] for key in ("depots", "sites")}
    settings = body["settings"] | {"stop_min": 0.0, "share": "most", "days": 1}
    unsaid = dict.fromkeys(("encoding", "sheet", "decimal_mark")) | dict.fromkeys(
        ("columns", "where", "answers", "ignore"), ()
    )
    matrix = {"matrix_options": unsaid | {"unit": "min" if body["matrix_file"] else None}, "matrix_order": ()}
    return body | places | matrix | {"settings": settings, "days_asked": 1, "later_shifts": None, "placed": True}


_STEPS = {1: _from_format_1}
