"""The four settings of the common path, and the rest folded away."""

from typing import Any

import streamlit as st

from ..model.fleet import MAX_VEHICLES
from ..present import text
from ..search.engine import default_seconds
from .form import Form
from .widgets import bound, plain
from .workspace import Workspace


def render(workspace: Workspace) -> None:
    form, reading = workspace.form, workspace.source.reading(workspace.form)
    vehicles, capacity, normal, longest = st.columns(4)
    with vehicles:
        st.number_input("Vehicles (V)", 1, MAX_VEHICLES, value=None, **bound(form, "vehicles"))
    with capacity:
        _number(form, "capacity", f"Capacity (U), {plain(reading.unit)}", 1.0)
    with normal:
        _number(form, "normal_min", "Normal shift (TNormal), min", 30.0, placeholder="no overtime")
    with longest:
        _number(form, "max_min", "Maximum shift (TOPMax), min", 30.0, placeholder="no limit")
    st.caption(plain(_in_words(form, reading.unit)))
    with st.expander("More settings"):
        _more(form, len(reading.sites), reading.geographic)


def _in_words(form: Form, unit: str) -> str:
    parts = (
        [f"The fleet carries {text.amount(form.vehicles * form.capacity)} {unit} at a time."]
        if form.vehicles and form.capacity
        else []
    )
    if form.normal_min is not None:
        parts.append(f"Overtime begins after {text.duration(form.normal_min)}.")
    if form.max_min is not None:
        parts.append(f"Nobody works longer than {text.duration(form.max_min)}.")
    return " ".join(parts)


def _more(form: Form, sites: int, geographic: bool) -> None:
    shift, travel, unloading, search = st.columns(4)
    with shift:
        _number(form, "overtime_rate", "Overtime rate, cost a minute", 1.0)
        st.selectbox(
            "A shift ends", text.SHIFT_ENDS, format_func=text.SHIFT_ENDS.__getitem__, **bound(form, "shift_ends")
        )
    with travel:
        _number(form, "speed_kmh", "Speed, km/h", 5.0)
        why = "Roads are longer than straight lines: distances are multiplied by this."
        _number(form, "detour", "Detour factor", 0.1, placeholder="1.3" if geographic else "1", help=why)
    with unloading:
        _number(form, "unload_min", "Default unloading time, min", 1.0, help="For sites that give none.")
        _number(form, "unload_min_per_unit", "Plus, for each unit, min", 0.1)
    with search:
        usual = f"{default_seconds(sites):g}, by the number of sites"
        st.number_input("Search time, s", 0.1, 86_400.0, None, 5.0, "%g", placeholder=usual, **bound(form, "seconds"))
        st.number_input("Seed", 0, 2**31, None, help="Another seed searches differently.", **bound(form, "seed"))


def _number(form: Form, name: str, label: str, step: float, **options: Any) -> None:
    st.number_input(label, 0.0, value=None, step=step, format="%.10g", **bound(form, name), **options)
