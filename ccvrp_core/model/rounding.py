"""Rounding for a reader. It drops the digits that a number does not deserve, and never hides that a limit is passed."""

import math
from collections.abc import Sequence

from .problem import exceeds


def places_for(quantity: float, unit: str) -> int:
    """The decimal places that a quantity deserves: 13,899 kg, 772 kg, 45.3 kg, 12.25 t, 0.0042 t."""
    if not quantity or not math.isfinite(quantity):
        return 0
    digits, magnitude = 3 if unit == "kg" else 4, math.floor(math.log10(abs(quantity)))
    return max(0, digits - 1 - max(magnitude, 0), 1 - magnitude)


def rounded(value: float, places: int = 0) -> float:
    """The nearest number with so many places. A half goes up, as people round it."""
    return math.floor(_steps(value, places) + 0.5) / 10**places if math.isfinite(value) else value


def rounded_up(value: float, places: int = 0) -> float:
    return math.ceil(_steps(value, places)) / 10**places if math.isfinite(value) else value


def rounded_down(value: float, places: int = 0) -> float:
    return -rounded_up(-value, places) + 0.0


def rounded_quantity(quantity: float, unit: str) -> float:
    return rounded(quantity, places_for(quantity, unit))


def rounded_beside(value: float, limit: float, places: int) -> float:
    """Round a value so that it is above the limit if, and only if, it was so before."""
    nearest, is_over = rounded(value, places), exceeds(value, limit)
    if exceeds(nearest, limit) == is_over:
        return nearest
    return rounded_up(value, places) if is_over else rounded_down(value, places)


def told_apart(less: float, more: float, unit: str) -> tuple[float, float]:
    """Round two quantities. If the first is really less than the second, it still is afterwards."""
    nearest = rounded_quantity(less, unit), rounded_quantity(more, unit)
    if nearest[0] < nearest[1] or not exceeds(more, less):
        return nearest
    return rounded_down(less, places_for(less, unit)), rounded_up(more, places_for(more, unit))


def apportioned(parts: Sequence[float], total: float, places: int) -> list[float]:
    """Round parts so that they add up to `total`, their rounded sum. Those with the largest remainders go up."""
    exact = [_steps(part, places) for part in parts]
    steps = [math.floor(part) for part in exact]
    by_remainder = sorted(range(len(parts)), key=lambda k: steps[k] - exact[k])
    for k in by_remainder[: max(0, round(total * 10**places) - sum(steps))]:
        steps[k] += 1
    return [step / 10**places for step in steps]


def _steps(value: float, places: int) -> float:
    """The value counted in its last place, without the noise of binary fractions."""
    return float(f"{value * 10**places:.11g}")
