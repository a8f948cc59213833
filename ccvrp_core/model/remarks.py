"""Warnings about a site list that travel with every plan for it."""

from typing import NamedTuple

from ..language import joined, msg


class Remark(NamedTuple):
    """A warning that is still open, or a word on sites that the plan leaves out. It may concern one `site`."""

    text: str
    site: str = ""
    doubts_position: bool = False


def named(labels: list[str], most: int = 12) -> str:
    more = msg("and {count} more", count=len(labels) - most) if len(labels) > most else ""
    return joined("; ", [*labels[:most], more])
