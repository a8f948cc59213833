"""Warnings about a site list that travel with every plan for it."""

from typing import Annotated, NamedTuple

from ..language import joined, msg

Words = Annotated[str, "message"]
"""Text that may be a message, and is stored so that it can be shown in any language."""


class Remark(NamedTuple):
    """An open warning from reading the list, or a line on the sites that were left out. It may name one `site`."""

    text: Words
    site: str = ""
    doubts_position: bool = False


def named(labels: list[str], most: int = 12) -> str:
    more = msg("and {count} more", count=len(labels) - most) if len(labels) > most else ""
    return joined("; ", [*labels[:most], more])
