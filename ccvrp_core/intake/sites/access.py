"""The kinds of vehicle that can get to a site."""

import re
from collections.abc import Collection, Mapping

from ...model.sites import Site
from ..findings import Choice, Finding, Severity, Topic, listed, quoted
from ..tables.words import plain, words

_ANY = words("all, any, all vehicles, tous, todos")


def read_kinds(cell: str, _: str = "") -> tuple[str, ...]:
    kinds = [" ".join(kind.split()) for kind in re.split("[;；\n]", cell)]
    return () if plain(cell) in _ANY else tuple(dict.fromkeys(filter(None, kinds)))


def unknown_kinds(rows: Mapping[int, Site], column: str | None, kinds: Collection[str]) -> list[Finding]:
    """`kinds` are the names in the fleet table, even those of which no vehicle is in service."""
    known = {kind.casefold() for kind in kinds}
    findings: list[Finding] = []
    remedy = f"Choose from {listed(sorted(kinds))}, with ; between" if kinds else "Give a fleet table that names it"
    for number, site in rows.items():
        if unknown := [kind for kind in site.only_vehicles if kind.casefold() not in known]:
            message = f"{quoted(unknown[0])} is no kind of vehicle in the fleet. {remedy}."
            choices = () if findings or not column else (Choice.ignore("Let any vehicle enter any site", column),)
            findings.append(Finding(Severity.ERROR, message, number, column, Topic.CELL, choices))
    return findings
