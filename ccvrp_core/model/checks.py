"""Checks of what a program passes in. Each error names the argument."""

import math
import numbers
import reprlib
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from ..language import PACKAGED, Language
from .errors import InputError

T = TypeVar("T")
ABOVE_ZERO = math.ulp(0.0)


class Range(NamedTuple):
    """The numbers that are allowed, with both ends, and the sentence that refuses any other."""

    least: float
    most: float
    refusal: Callable[[float], str]

    def allows(self, value: float) -> bool:
        return self.least <= value <= self.most


def check_type(name: str, value: T, kind: Any, wanted: str = "") -> T:
    if not isinstance(value, kind):
        raise InputError(f"{name} is {_described(value)}. Give {wanted or f'a {kind.__name__}'}.")  # untranslated
    return value


def check_numbers(record: object, *fields: str, whose: str = "", optional: bool = False) -> None:
    """Refuse a field that holds no number at all. Its range is not checked."""
    for field in fields:
        value = getattr(record, field)
        if type(value) is not float and not (optional and value is None):
            check_type(whose + field, value, numbers.Real, "a number")


def as_tuple(name: str, values: object, kind: type[T]) -> tuple[T, ...]:
    wanted = f"a list of {kind.__name__}"  # untranslated
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{name} is {_described(values)}. Give {wanted}.")  # untranslated
    members = tuple(values)
    for k, member in enumerate(members):
        if not isinstance(member, kind):
            raise InputError(f"{name}[{k}] is {_described(member)}. Give a {kind.__name__}.")  # untranslated
    return members


def is_whole(value: float, least: float, most: float) -> bool:
    return least <= value <= most and value == int(value)


def _described(value: object) -> str:
    plain = value is None or isinstance(value, str | int | float)
    return reprlib.repr(value) if plain else f"a {type(value).__name__}"


def language_of(language: str | Language) -> Language:
    if isinstance(language, Language):
        return language
    if language not in tuple(PACKAGED):
        raise InputError(f"There is no language {language!r}. Choose from {', '.join(PACKAGED)}.")  # untranslated
    return Language(language)
