"""The words of the drivers' sheets and the waybills, in six languages.

phrases.csv has a row for each English phrase and a column for each language. A user's corrections have the same form.
"""

import csv
import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..model.errors import InputError

LANGUAGES = {"en": "English", "fr": "Français", "es": "Español", "tr": "Türkçe", "ar": "العربية", "zh": "中文"}
KEY = "phrase"
BLANK = re.compile(r"\{(\w+)\}")
"""Where a number or a name goes."""
_DECIMAL_COMMA = "fr", "es", "tr"

Catalogue = Mapping[str, Mapping[str, str]]
"""By language, the words for each phrase."""


@functools.cache
def packaged() -> Catalogue:
    with Path(__file__).with_name("phrases.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return {language: {row[KEY]: row.get(language) or row[KEY] for row in rows} for language in LANGUAGES}


@dataclass(frozen=True)
class Phrases:
    """One language. `corrections` take the place of the packaged words for some phrases."""

    language: str = "en"
    corrections: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.language not in tuple(LANGUAGES):
            raise InputError(f"There is no language {self.language!r}. Choose from {', '.join(LANGUAGES)}.")

    def __call__(self, phrase: str, **values: object) -> str:
        words = self.corrections.get(phrase) or packaged()[self.language].get(phrase, phrase)
        return BLANK.sub(lambda blank: self.isolated(str(values.get(blank[1], blank[0]))), words)

    @property
    def right_to_left(self) -> bool:
        return self.language == "ar"

    def isolated(self, words: str) -> str:
        """In Arabic, a position or a Latin name must keep its own order."""
        return f"\u2068{words}\u2069" if self.right_to_left else words

    def number(self, english: str) -> str:
        """A French driver would read 1,200 kg as little over one."""
        return english.translate({44: "\u00a0", 46: ","}) if self.language in _DECIMAL_COMMA else english


ENGLISH = Phrases()


def phrases_for(language: str | Phrases) -> Phrases:
    return language if isinstance(language, Phrases) else Phrases(language)
