"""Units of mass."""

from .vocabulary import plain, words

_TONNES = {
    1.0: words("t, mt, ton, tons, tonne, tonnes, metric tons, metric tonnes, tonelada, toneladas, طن, 吨, 噸, 公噸"),
    1e-3: words("kg, kgs, kilo, kilos, kilogram, kilograms, kilogramme, kilogrammes, kilogramos, كغ, كجم, 公斤, 千克"),
    0.45359237e-3: words("lb, lbs, pound, pounds"),
    1e-6: words("g, gram, grams, gramme, grammes"),
}


def tonnes_in(unit: str) -> float | None:
    """How many tonnes one of the unit is, or None if it is no mass."""
    return next((tonnes for tonnes, names in _TONNES.items() if plain(unit) in names), None)
