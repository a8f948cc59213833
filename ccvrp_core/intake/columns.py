"""Which column holds which field. What is doubtful is asked, not guessed."""

import re
from collections.abc import Mapping

from ..model.errors import InputError
from .table import Finding, Severity, Table, Topic, listed, quoted
from .vocabulary import DEPOT_WORDS, HEADERS, HINTS, SITE_FIELDS, SUBSET_ATTRIBUTES, TAGS, mentions, plain

POSITION_KINDS = (("lat", "lon"), ("position",), ("x", "y"))
_GEOPOINT = re.compile(r"-?\d{1,2}\.\d+ -?\d{1,3}\.\d+ -?[\d.]+ [\d.]+")
_SURE, _DOUBTFUL = 2, 1
_SAMPLE = 200
_MEANINGS = {
    "lat": "latitude",
    "lon": "longitude",
    "unload_min": "unloading time",
    "people": "number of people",
    "deadline_min": "deadline",
}


def find_header(table: Table, wanted: str) -> int:
    """The column that a user names, by its header or its HXL tag."""
    for same in (str, str.casefold, plain):
        for names in (table.headers, table.tags):
            found = [k for k, name in enumerate(names) if name and same(name) == same(wanted.strip())]
            if len(found) == 1:
                return found[0]
    raise InputError(f"There is no column {quoted(wanted)}. The columns are: {listed(list(table.headers), 40)}.")


def match_columns(table: Table, chosen: Mapping[str, str], amount: str) -> tuple[dict[str, int], list[Finding]]:
    """Fields to column numbers. `chosen` are the user's own matches, "" for none; `amount` is demand or people."""
    if unknown := sorted(set(chosen) - set(SITE_FIELDS)):
        raise InputError(f"There is no field {quoted(unknown[0])}. The fields are: {', '.join(SITE_FIELDS)}.")
    columns = {field: find_header(table, header) for field, header in chosen.items() if header}
    doubts: dict[str, list[int]] = {}
    for field in SITE_FIELDS:
        if field not in chosen:
            score, best = _candidates(table, field, set(columns.values()))
            # A name is only a label and an id is checked for repeats, so the first that fits will do.
            if best and (field in ("id", "name", "type") or (score >= _SURE and len(best) == 1)):
                columns[field] = best[0]
            elif best:
                doubts[field] = best

    needed = _keep_one_position(columns, chosen, doubts)
    findings = []
    for field in (*needed, amount):
        if field not in columns:
            findings.append(_ask(table, field, doubts.get(field, []), "people" in columns))
    for field in ("unload_min", "priority", "deadline_min"):
        if field in doubts:
            names = " or ".join(quoted(table.headers[k]) for k in doubts[field])
            message = f"Is {names} the {_MEANINGS.get(field, field)}? It is not used unless you match it to {field}."
            findings.append(Finding(Severity.WARNING, message, topic=Topic.COLUMNS))
    return columns, findings


def _keep_one_position(
    columns: dict[str, int], chosen: Mapping[str, str], doubts: Mapping[str, list[int]]
) -> tuple[str, ...]:
    """Settle on one way of giving positions: the user's, else the first that the file has whole, else in part."""

    def claim(fields: tuple[str, ...]) -> tuple[bool, bool, bool]:
        found = [field in columns or len(doubts.get(field, ())) > 1 for field in fields]
        return any(chosen.get(field) for field in fields), all(found), any(found) or fields[0] in doubts

    kept = max(POSITION_KINDS, key=claim)
    for field in {field for fields in POSITION_KINDS for field in fields} - set(kept):
        columns.pop(field, None)
    return kept


def _candidates(table: Table, field: str, taken: set[int]) -> tuple[int, list[int]]:
    scores = {k: _score(table, field, k) for k in range(min(len(table.headers), 2000)) if k not in taken}
    top = max(scores.values(), default=0)
    return top, [k for k, score in scores.items() if score == top > 0]


def _score(table: Table, field: str, k: int) -> int:
    header = table.headers[k]
    words = plain(header.rpartition("/")[2])  # Survey tools put the group before a slash.
    if field in ("lat", "lon") and plain(header) in HEADERS["position"]:
        return 0
    score = 2 * _SURE * _has_tag(table.tags[k], field)
    if words in HEADERS[field] or plain(header) in HEADERS[field] or _is_survey_coordinate(words, field):
        score += _SURE + (plain(header) == plain(field) and field not in ("lat", "lon", "position"))
    elif field == "demand" and words.rpartition(" ")[0] in HEADERS[field] and unit_in(header):
        score += _SURE
    elif not score and mentions(header, HINTS.get(field, frozenset())):
        score = _DOUBTFUL
    if field == "position":
        cells = [row.cells[k] for row in table.rows[:_SAMPLE] if row.cells[k]]
        return (
            max(score, _SURE) if cells and 2 * sum(bool(_GEOPOINT.fullmatch(c)) for c in cells) > len(cells) else score
        )
    if field == "type" and score:
        return score + 8 * any(plain(cell) in DEPOT_WORDS for cell in {row.cells[k] for row in table.rows})
    if field == "id" and score and (score == _DOUBTFUL or mentions(header, HINTS["id"])):
        return score * (len({row.cells[k] for row in table.rows}) == len(table.rows))  # Sites may share a P-code.
    if field == "name" and score == _DOUBTFUL:
        return score * any(re.search(r"[^\W\d]{2}", row.cells[k]) for row in table.rows[:_SAMPLE])
    return score


def unit_in(header: str) -> str:
    """The unit that ends a header such as demand_kg."""
    last = plain(header).rpartition(" ")[2]
    return last if last in ("kg", "t", "tonnes", "tons", "mt", "l", "litres", "liters", "m3", "pallets", "kits") else ""


def _is_survey_coordinate(words: str, field: str) -> bool:
    """KoboToolbox writes _gps_latitude and ODK gps-Latitude, where gps may be a whole question."""
    return field in ("lat", "lon") and words.rpartition(" ")[2] in HEADERS[field] - {"long"}


def _has_tag(tag: str, field: str) -> bool:
    hashtag, *attributes = tag.casefold().replace(" ", "").removeprefix("#").split("+")
    if field == "people" and SUBSET_ATTRIBUTES & set(attributes):
        return False
    if field == "name" and {"code", "type"} & set(attributes):
        return False
    wanted = (spec.split("+") for spec in TAGS.get(field, ()))
    return any(hashtag == name and set(needs) <= set(attributes) for name, *needs in wanted)


def _ask(table: Table, field: str, candidates: list[int], has_people: bool) -> Finding:
    meaning = _MEANINGS.get(field, field)
    if candidates:
        names = " or ".join(quoted(table.headers[k]) for k in candidates[:6])
        message = f"Which column is the {meaning}: {names}? Match the right one to {field}."
    else:
        message = f"No column for the {meaning} was found among {listed(list(table.headers))}. Match one to {field}."
    if field == "demand" and has_people:
        message = (
            "The file counts people but has no sure demand. Give a demand per person, or match a column to demand."
        )
        return Finding(Severity.ERROR, message, topic=Topic.DEMAND)
    return Finding(Severity.ERROR, message, topic=Topic.COLUMNS)
