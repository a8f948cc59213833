"""How long a stop takes, where the page must supply what the site list does not say."""

from dataclasses import dataclass

from ...intake.cells.units import tonnes_in
from ...intake.sites import Reading
from .form import Form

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
        has_times, tonnes = "unload_min" in reading.columns, tonnes_in(reading.unit)
        stop_min = form.stop_min if form.stop_min is not None else 0.0 if has_times else USUAL_STOP_MIN
        rate = (form.unload_min_a_tonne or 0.0) * tonnes if tonnes else form.unload_min_per_unit or 0.0
        return cls(stop_min, (form.unload_min or 0.0) if has_times else 0.0, rate)
