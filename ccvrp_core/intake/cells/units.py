"""Units of quantity."""

from ..tables.words import plain, words

_TONNES = {
    1.0: words(
        "t, mt, ton, tons, tonne, tonnes, metric tons, metric tonnes, tonelada, toneladas, tonnellate, т, トン, طن, "
        "吨, 噸, 公噸"
    ),
    1e-3: words(
        "kg, kgs, kilo, kilos, kilogram, kilograms, kilogramme, kilogrammes, kilogramos, кг, كغ, كجم, 公斤, 千克"
    ),
    0.45359237e-3: words("lb, lbs, pound, pounds"),
    1e-6: words("g, gram, grams, gramme, grammes"),
}

UNIT_WORDS = words("l, litres, liters, litros, m3, pallets, kits, boxes, bags, units, pcs").union(*_TONNES.values())


def unit_in(header: str) -> str:
    """The unit that ends a header such as demand_kg."""
    last = plain(header).rpartition(" ")[2]
    return last if last in UNIT_WORDS else ""


def tonnes_in(unit: str) -> float | None:
    """How many tonnes one of the unit is, or None if it is no mass."""
    return next((tonnes for tonnes, names in _TONNES.items() if plain(unit) in names), None)
