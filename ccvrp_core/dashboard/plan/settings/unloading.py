"""The fields for how long a stop takes."""

from ....intake.cells.units import tonnes_in
from ....intake.sites import Reading
from ....present import text
from ...parts import number, plain
from ...state import USUAL_STOP_MIN, Form, StopTimes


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
        return [f"a stop takes {text.amount(times.stop_min)} min besides unloading"] if times.stop_min else []
    words = f"a stop takes {text.amount(times.stop_min)} min"
    if tonnes_in(reading.unit) and form.unload_min_a_tonne:
        return [f"{words} and {text.amount(form.unload_min_a_tonne)} min a tonne"]
    return [
        f"{words} and {text.amount(times.unload_min_per_unit)} min a unit" if times.unload_min_per_unit else f"{words}"
    ]
