"""Goods: the items that are carried, and vectors that hold an amount of each."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from ..language import msg
from .checks import as_tuple, check_numbers, check_type
from .errors import InputError

MAX_ITEMS = 30

Goods = tuple[float, ...]
"""An amount of each good of a `Cargo`: units of each item, or the quantity of a list's one good."""
Units = tuple[int, ...]
"""The form of `Goods` in the public fields `items` and `needs`. It is empty where the list has no items."""


@dataclass(frozen=True)
class Item:
    """One unit weighs `kg` and fills `m3`. `per_person` is how many units a person needs."""

    name: str
    kg: float
    m3: float = 0.0
    per_person: float | None = None

    def __post_init__(self) -> None:
        check_type("name", self.name, str, "text")
        check_numbers(self, "kg", "m3", whose=f"Item {self.name}: ")  # untranslated
        check_numbers(self, "per_person", whose=f"Item {self.name}: ", optional=True)  # untranslated
        if not self.name.strip():
            raise InputError(msg("An item has no name. Give each its own."))
        if not 1e-6 <= self.kg <= 1e9:
            raise InputError(
                msg("Item {name} weighs {kg:g} kg. Give the weight of one unit, above 0.", name=self.name, kg=self.kg)
            )
        for name in ("m3", "per_person"):
            if not 0 <= (getattr(self, name) or 0) <= 1e9:
                message = msg(
                    "Item {name} has {field} {value}. Give a number of 0 or more.",
                    name=self.name,
                    field=name,
                    value=getattr(self, name),
                )
                raise InputError(message)


@dataclass(frozen=True)
class ItemTable:
    """Items, and their stock by a depot's id or name. The key "" stands for a list's only depot."""

    items: tuple[Item, ...]
    stock: Mapping[str, Goods] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "items", as_tuple("items", self.items, Item))
        check_type("stock", self.stock, Mapping, "a dict")
        if not self.items or any(len(amounts) != len(self.items) for amounts in self.stock.values()):
            raise InputError("Give at least one item, and for each depot in stock an amount of each.")  # untranslated


@dataclass(frozen=True)
class Cargo:
    """What the entries of a site list's `Goods` stand for.

    A list without items has one good, which is counted in the list's unit and may be divided. It is described as an
    item of weight 1, so that code which works on vectors needs no second path.
    """

    items: tuple[Item, ...]
    unit: str

    @cached_property
    def goods(self) -> tuple[Item, ...]:
        return self.items or (Item(unit_name(self.unit.strip() or "units"), 1.0),)

    def __len__(self) -> int:
        return len(self.goods)

    @property
    def nothing(self) -> Goods:
        return (0,) * len(self)

    def total(self, loads: Iterable[Sequence[float]]) -> Goods:
        return tuple(map(sum, zip(self.nothing, *loads, strict=True)))

    def weight(self, goods: Sequence[float]) -> float:
        """The quantity that counts against a capacity: kg where there are items, else the one good itself."""
        return weight_kg(self.items, goods) if self.items else goods[0]

    def volume_m3(self, goods: Sequence[float]) -> float:
        return math.fsum(good.m3 * amount for good, amount in zip(self.goods, goods, strict=True))

    def units(self, goods: Sequence[float]) -> Units:
        return tuple(map(int, goods)) if self.items else ()

    def can_count(self, goods: Sequence[float]) -> bool:
        """Whether there is an amount for each good, and a whole number for each item."""
        return len(goods) == len(self) and (not self.items or all(amount % 1 == 0 for amount in goods))


def units_for(item: Item, people: float) -> int:
    """The units that so many people need, rounded up. It counts in decimals, so 30 people at 0.1 need 3 and not 4."""
    return math.ceil(Decimal(repr(float(people))) * Decimal(repr(float(item.per_person or 0))))


def weight_kg(items: Sequence[Item], units: Sequence[float]) -> float:
    """The weight of so many units, without the noise of binary fractions: 3 units of 0.1 kg weigh 0.3."""
    return float(f"{math.fsum(item.kg * count for item, count in zip(items, units, strict=True)):.14g}")


def unit_name(unit: str) -> str:
    """A unit as it is shown. The units of the defaults and the samples are translated; a user's word is not."""
    return _OWN_UNITS.get(unit, unit)


_OWN_UNITS = {"kg": msg("kg"), "units": msg("units"), "pallets": msg("pallets")}
