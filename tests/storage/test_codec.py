"""The stored form of a record follows from its declaration."""

import datetime
import enum
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import pytest

from ccvrp_core import Settings, Site
from ccvrp_core.language import msg
from ccvrp_core.model.remarks import Words
from ccvrp_core.run_model.ids import Id
from ccvrp_core.storage.codec import DAMAGE, codec


class Fuel(enum.StrEnum):
    DIESEL = "runs on diesel"


class Stay(NamedTuple):
    place: str
    nights: int = 1


@dataclass(frozen=True)
class Hire:
    id: Id
    range_km: float = math.inf
    price: float | None = None
    days: int | Literal["auto"] = 1
    fuel: Fuel | None = None
    begins: datetime.date | None = None
    stays: tuple[Stay, ...] = ()
    yards: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    kinds: frozenset[str] = frozenset()
    note: Words = ""


def test_a_record_that_storage_has_never_heard_of_is_stored_and_comes_back():
    march, note = datetime.date(2026, 3, 1), msg("Vehicle {number}", number=2)
    hire = Hire("0a", math.inf, 2.5, "auto", Fuel.DIESEL, march, (Stay("A", 2),), {"D": (1, 2)}, frozenset("ba"), note)
    stored = json.loads(json.dumps(codec(Hire).write(hire), allow_nan=False))
    assert stored == {
        "id": "0a",
        "range_km": None,
        "price": 2.5,
        "days": "auto",
        "fuel": "DIESEL",
        "begins": "2026-03-01",
        "stays": [["A", 2]],
        "yards": {"D": [1, 2]},
        "kinds": ["a", "b"],
        "note": {"wording": "Vehicle {number}", "values": {"number": 2}},
    }
    assert (opened := codec(Hire).read(stored)) == hire and opened.note.values == {"number": 2}


def test_a_stored_record_that_lacks_a_field_gets_its_default():
    assert codec(Hire).read({"id": "0a", "stays": [["A"]]}) == Hire("0a", stays=(Stay("A", 1),))
    assert codec(Settings).read({"vehicles": 3}) == Settings(vehicles=3)
    assert codec(Site).read({"id": "A", "x": 1, "y": 2}) == Site("A", 1, 2)


@pytest.mark.parametrize(
    "stored",
    [
        [],
        {},
        {"id": "../a"},
        *({"id": "0a", name: "some"} for name in ("price", "days", "fuel", "begins", "stays", "yards")),
        {"id": "0a", "days": None},
        {"id": "0a", "yards": {"D": [1]}},
    ],
)
def test_what_does_not_fit_the_declaration_is_damage(stored):
    with pytest.raises(DAMAGE):
        codec(Hire).read(stored)


@pytest.mark.parametrize("kind", [int | str, list[int], object])
def test_a_type_that_could_not_be_read_back_is_refused_before_anything_is_stored(kind):
    with pytest.raises(NotImplementedError):
        codec(kind)
