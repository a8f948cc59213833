"""How long a stop takes, where the page must supply what the site list does not say."""

from dataclasses import dataclass

from ..intake.cells.units import tonnes_in
from ..intake.sites import Reading
from ..present import text
from .form import Form
from .widgets import number, plain

USUAL_STOP_MIN = 10.0


@dataclass(frozen=True)
class StopTimes:
    """The form's times for one list. `unload_min` and the rate apply to sites that give no unloading time."""

    stop_min: float
    unload_min: float
    unload_min_per_unit: float

    @classmethod
    def of(cls, form: Form, reading: Reading) -> "StopTimes":
        """A list with its own unloading times has counted the stop in them, unless the user says otherwise."""
        own_times, tonnes = "unload_min" in reading.columns, tonnes_in(reading.unit)
        stop_min = form.stop_min if form.stop_min is not None else 0.0 if own_times else USUAL_STOP_MIN
        rate = (form.unload_min_a_tonne or 0.0) * tonnes if tonnes else form.unload_min_per_unit or 0.0
        return cls(stop_min, (form.unload_min or 0.0) if own_times else 0.0, rate)


def fields(form: Form, reading: Reading) -> None:
    own_times = "unload_min" in reading.columns
    usual = "0: the list has its own times" if own_times else f"{USUAL_STOP_MIN:g}"
    number(form, "stop_min", "Stop time, min", 1.0, placeholder=usual, help="At every stop, whatever is unloaded.")
    why = "For sites that give no unloading time."
    if own_times:
        number(form, "unload_min", "Default unloading time, min", 1.0, help=why)
    if tonnes_in(reading.unit):
        number(form, "unload_min_a_tonne", "Unloading, min a tonne", 1.0, help=why)
    else:
        number(form, "unload_min_per_unit", f"Unloading, min for each of the {plain(reading.unit)}", 0.1, help=why)


def in_words(form: Form, reading: Reading) -> list[str]:
    times = StopTimes.of(form, reading)
    if "unload_min" in reading.columns:
        return [f"A stop takes {text.amount(times.stop_min)} min besides unloading."] if times.stop_min else []
    words = f"A stop takes {text.amount(times.stop_min)} min"
    if tonnes_in(reading.unit) and form.unload_min_a_tonne:
        return [f"{words}, and {text.amount(form.unload_min_a_tonne)} min a tonne."]
    return [
        f"{words}, and {text.amount(times.unload_min_per_unit)} min a unit."
        if times.unload_min_per_unit
        else f"{words}."
    ]
