"""Where the demand and the people come from, and the columns that look as if they should count but cannot."""

from dataclasses import replace

from ..findings import Choice, Topic, question, quoted
from ..tables.checked import CheckedTable
from ..tables.columns import ask_for, own_words
from ..tables.words import holds, mentions, words
from .vocabulary import CAPACITY_WORDS

_HOURS = words(
    "opening hours, open hours, opening time, closing time, opens, closes, open from, open until, open time, "
    "close time, operating hours, working hours, time window, tw start, tw end, ready time, earliest arrival, "
    "horaires, heures d'ouverture, horario, horário, orario, orari, jam buka, çalışma saatleri, години роботи, "
    "開設時間, 营业时间, 開放時間"
)


def settle_amounts(checked: CheckedTable) -> None:
    columns, options = checked.columns, checked.options
    needs_people = options.demand_per_person is not None or options.weight_by_people
    if options.demand is not None and "demand" in columns:
        checked.note("demand", f"Not used: every site needs {options.demand:g}, as you asked.")
        del columns["demand"]
    if "people" in columns and not options.columns.get("households"):
        columns.pop("households", None)
    if "households" in columns and options.people_per_household:
        columns.pop("people", None)
        checked.note("households", f"A household is counted as {options.people_per_household:g} people.")
    elif "households" in columns:
        header = checked.table.headers[columns.pop("households")]
        if needs_people:
            instead = ask_for(checked.table, checked.schema, "people", checked.doubts.get("people", [])).choices
            message = f"{quoted(header)} counts households. How many people are there in one?"
            checked.findings.append(question(message, *instead, topic=Topic.HOUSEHOLDS))
            return
        checked.doubts.setdefault("people", [])
    if needs_people and not {"people", "households"} & columns.keys():
        _ask_for_people(checked)
    if options.demand is None and options.demand_per_person is None and "demand" not in columns:
        _ask_for_demand(checked)


def _ask_for_people(checked: CheckedTable) -> None:
    candidates = checked.doubts.get("people", [])
    finding = ask_for(checked.table, checked.schema, "people", candidates)
    if any(mentions(checked.table.headers[k], CAPACITY_WORDS) for k in candidates):
        finding = replace(finding, message=f"{finding.message} A site's capacity may not be the number who are there.")
    checked.findings.append(finding)


def _ask_for_demand(checked: CheckedTable) -> None:
    candidates = checked.doubts.get("demand", [])
    finding = ask_for(checked.table, checked.schema, "demand", candidates)
    if {"people", "households"} & checked.columns.keys() or (not candidates and "people" in checked.doubts):
        message = (
            "The file counts people, but not what they need. Give a demand per person, or match a column to demand."
        )
    elif not candidates:
        message = f"{finding.message} Or give one demand for every site."
    else:
        message = finding.message
    checked.findings.append(replace(finding, message=message, topic=Topic.DEMAND))


def ask_about_hours(checked: CheckedTable) -> None:
    for k in checked.unsettled:
        header = checked.table.headers[k]
        is_hours = holds(own_words(header), _HOURS) or own_words(header) == "hours"
        if is_hours and any(letter.isdecimal() for row in checked.rows[:500] for letter in row.cells[k]):
            message = (
                "Opening hours are not planned for, so a truck may find a site closed. A closing time can serve as "
                "its deadline."
            )
            deadline = Choice("Use it as the deadline", "columns", {"deadline_min": header})
            checked.findings.append(
                question(message, Choice.ignore("Plan without these hours", header), deadline, column=header)
            )
