"""Step 2: the four settings of the common path, and the rest folded away."""

import math

import streamlit as st

from ....intake.sites import Reading
from ....model.budget import Algorithm, default_seconds
from ....model.fleet import MAX_VEHICLES
from ....model.settings import AUTO, MAX_DAYS, Share
from ....present import text
from ...parts import bound, number, plain
from ...state import Form, Workspace
from . import fleet_table, travel_panel, unloading


def render(workspace: Workspace) -> None:
    form, reading, by_table = workspace.form, workspace.source.reading(workspace.form), workspace.uses_fleet_table
    asks_volume = bool(reading.items) and not by_table
    vehicles, capacity, *volume, normal, longest = st.columns(5 if asks_volume else 4)
    if asks_volume:
        with volume[0]:
            number(form, "volume_m3", "Volume, m³", 1.0, placeholder="no limit")
    if by_table:
        for column, label in ((vehicles, "Vehicles (V)"), (capacity, "Capacity (U)")):
            column.text_input(label, "from the fleet table", disabled=True)
    else:
        vehicles.number_input("Vehicles (V)", 1, MAX_VEHICLES, value=None, **bound(form, "vehicles"))
        with capacity:
            number(form, "capacity", f"Capacity (U), {plain(reading.unit)}", 1.0)
    with normal:
        number(form, "normal_min", "Normal shift (TNormal), min", 30.0, placeholder="no overtime")
    with longest:
        number(form, "max_min", "Maximum shift (TOPMax), min", 30.0, placeholder="no limit")
    st.caption(plain(_in_words(workspace, reading)))
    with st.container(gap="xsmall"):
        with st.expander("More settings: reloads, days, clock times, unloading, search"):
            _more(form, reading)
        with st.expander("Mixed fleet or several depots"):
            fleet_table.render(workspace, reading)
        with st.expander("Travel times: speed, roads and closures"):
            travel_panel.render(workspace, reading)


def _in_words(workspace: Workspace, reading: Reading) -> str:
    form, request = workspace.form, workspace.request_if_sound()
    if request is None:
        return ""
    fleet = request.fleet or request.settings.fleet(reading.depots)
    room, demand = sum(vehicle.capacity for vehicle in fleet), sum(site.demand for site in reading.sites)
    who = (
        f"The fleet table's {text.count(len(fleet), 'vehicle')}" if request.fleet else text.count(len(fleet), "vehicle")
    )
    parts = [
        f"{who} can carry {text.amount(room)} {reading.unit} at a time{', and may reload' if form.reloads else ''}."
    ]
    no_volume = [item.name for item in reading.items if not item.m3]
    if no_volume and any(math.isfinite(vehicle.volume_m3) for vehicle in fleet):
        parts.append(f"With no m³ given, these fill no space: {', '.join(no_volume)}.")
    if form.days == AUTO:
        parts.append("They work the fewest days that serve all.")
    elif form.days > 1:
        parts.append(f"They work up to {form.days} days.")
    if form.share == Share.EVEN:
        parts.append("A shortage is shared evenly.")
    if room < demand and not form.reloads and form.days == 1:
        parts.append("That is less than the sites need: reloads are under More settings.")
    if not request.fleet:
        if len(reading.depots) > 1:
            parts.append(f"They are dealt to the {len(reading.depots)} depots in turn.")
        if form.normal_min is not None:
            parts.append(f"Overtime begins after {text.duration(form.normal_min)}.")
        if form.max_min is not None:
            parts.append(f"Nobody works longer than {text.duration(form.max_min)}.")
    parts += unloading.in_words(form, reading)
    if request.travel.road_file or request.travel.matrix:
        parts.append(f"Travel times come from {request.travel.road_file or workspace.travel.matrix_name}.")
        if request.travel.road_file and form.emergency:
            parts.append("They are emergency vehicles.")
    else:
        parts.append(f"Times are estimated at {request.settings.speed_kmh:g} km/h.")
    return " ".join(parts)


def _more(form: Form, reading: Reading) -> None:
    reloads, shift, stops, search = st.columns(4)
    with reloads:
        st.time_input("Departure time", None, help="With it, arrivals are clock times.", **bound(form, "departure"))
        number(form, "reload_min", "Reload time, min", 5.0)
        st.toggle("Allow reloads", help="Vehicles may go back to their depot for more.", **bound(form, "reloads"))
    with shift:
        number(form, "overtime_rate", "Overtime rate, cost a minute", 1.0)
        days = [*range(1, MAX_DAYS + 1), AUTO]
        st.selectbox(
            "Days",
            days,
            format_func=lambda days: "the fewest that serve all" if days == AUTO else str(days),
            **bound(form, "days"),
        )
        st.selectbox("In a shortage", text.SHARES, format_func=text.SHARES.__getitem__, **bound(form, "share"))
        st.selectbox(
            "A shift ends", text.SHIFT_ENDS, format_func=text.SHIFT_ENDS.__getitem__, **bound(form, "shift_ends")
        )
    with stops:
        unloading.fields(form, reading)
    with search:
        st.selectbox("Algorithm", list(Algorithm), format_func=lambda choice: choice.label, **bound(form, "algorithm"))
        usual = (
            f"{default_seconds(len(reading.sites)):g}, by size"
            if form.algorithm == Algorithm.DEFAULT
            else "4,000 iterations"
        )
        st.number_input("Search time, s", 0.1, 86_400.0, None, 5.0, "%g", placeholder=usual, **bound(form, "seconds"))
        st.number_input("Seed", 0, 2**31, None, help="Another seed searches differently.", **bound(form, "seed"))
