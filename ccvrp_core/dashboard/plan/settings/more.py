"""The rarer settings. One that has no place here yet joins a column of its group."""

import streamlit as st

from ....intake.cells.units import tonnes_in
from ....intake.sites import Reading
from ....language import figure, msg
from ....model.budget import Algorithm, default_seconds
from ....model.cargo import unit_name
from ....model.setting_kinds import Group
from ....model.settings import DARK
from ...parts import bound, drop_down, kept, number, say
from ...state import SHIFTS, USUAL_STOP_MIN, Form, Workspace
from .setting_fields import SettingFields

_ASKED_ELSEWHERE = "vehicles", "capacity", *SHIFTS, "volume_m3", "departure_date"


def render(workspace: Workspace, reading: Reading) -> None:
    form, fields = workspace.form, SettingFields(workspace.form, reading)
    fields.placed.update(_ASKED_ELSEWHERE)
    reloads, shift, stops, search = st.columns(4)
    with reloads:
        fields.draw("departure", "reload_min")
        why = say("Vehicles may go back to their depot for more.")
        st.toggle(say("Vehicles may reload"), help=why, **bound(form, "reloads"))
    with shift:
        fields.draw("overtime_rate", "days", "shift_ends", "no_overtime")
    fields.draw_rest(Group.SHORTAGE, stops)
    with stops:
        _stop_times(fields, form, reading)
    with search:
        _search(form, reading)
    fields.draw_rest(Group.FLEET, reloads)
    st.subheader(say("A day that holds"))
    _day(fields, form, reading)


def _stop_times(fields: SettingFields, form: Form, reading: Reading) -> None:
    has_times = "unload_min" in reading.columns
    fields.draw(
        "stop_min", placeholder=msg("0: the list has its own times") if has_times else figure(USUAL_STOP_MIN, "g")
    )
    why = msg("For sites that give no unloading time.")
    if has_times:
        number(form, "unload_min", msg("Default unloading time, min"), help=why)
    if tonnes_in(reading.unit):
        number(form, "unload_min_a_tonne", msg("Unloading, min a tonne"), help=why)
    else:
        label = msg("Unloading, min for each of the {unit}", unit=unit_name(reading.unit))
        number(form, "unload_min_per_unit", label, help=why)


def _search(form: Form, reading: Reading) -> None:
    drop_down(msg("Algorithm"), {choice: choice.label for choice in Algorithm}, **bound(form, "algorithm"))
    by_size = msg("{seconds:g}, by size", seconds=default_seconds(len(reading.sites)))
    usual = by_size if form.algorithm == Algorithm.DEFAULT else msg("4,000 iterations")
    number(form, "seconds", msg("Search time, s"), least=0.1, most=86_400, placeholder=usual)
    why = msg("Another seed searches differently.")
    number(form, "seed", msg("Seed", meaning="of random numbers"), most=2**31, whole=True, help=why)


def _day(fields: SettingFields, form: Form, reading: Reading) -> None:
    reserve, rests, back, loading = st.columns(4)
    with rests:
        fields.draw("rest_min", "rest_after_min")
    with back:
        by_dark = form.back_by == DARK
        fields.draw("back_by", disabled=by_dark)
        if (reading.geographic and reading.placed) or by_dark:
            switch = kept("before-dark", by_dark, lambda on: form.enter("back_by", DARK if on else None))
            st.toggle(say("All are back before dark"), help=say("By sunset at the depot."), **switch)
    with loading:
        fields.draw("bays", "load_first", disabled=not form.reloads)
    if reading.items:  # Items are counted in units, so packs do not apply.
        fields.placed.add("pack")
    fields.draw_rest(Group.DAY, reserve)
