"""Sites that are put on the map by hand: one more for a list, or all of them where there is no file."""

from typing import Any

import streamlit as st

from ....geo.towns import town_named
from ....intake.cells.degrees import read_position
from ....intake.cells.numbers import CellError
from ....intake.cells.typed import typed_number
from ....intake.sites import Reading
from ....language import joined, msg
from ....model.cargo import unit_name, units_for
from ....model.frame import Frame
from ....model.sites import Site
from ....present import text
from ...parts import page_language, plain, say, worded
from ...state import Source

_FIRST_VIEW_DEGREES = 0.3
_A_TOWN = "Jacmel"  # untranslated
_MOST = 10**9


def ask_where(source: Source) -> None:
    """Ask where an empty list lies, since it has no position to centre a map on."""
    typed = st.text_input(
        say("Which large town is it near? Or type a position"),
        placeholder=say("such as {town}, or {position}", town=_A_TOWN, position="18.23, -72.53"),
        key=f"near-{source.id}",
    )
    if not typed.strip():
        return
    try:
        point = found[0] if (found := town_named(typed)) else read_position(typed)
    except CellError:
        st.warning(say("No town of that name is known. Try a larger one in its English spelling, or type a position."))
        return
    source.view = Frame.around([point], geographic=True).grown(_FIRST_VIEW_DEGREES)


def render(source: Source, reading: Reading) -> None:
    if source.adding_sites and source.clicked:
        _form(source, reading)
    added = [(site, reading.rows.get(-k)) for k, site in enumerate(source.options.added, start=1)]
    with st.expander(say("Sites that you have added: {number:,}", number=len(added))) if added else st.container():
        for k, (site, read) in enumerate(added):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(worded(joined(": ", [site.name, text.quantity_in(read.demand, reading.unit) if read else ""])))
                others = source.options.added[:k] + source.options.added[k + 1 :]
                st.button(say("Remove"), f"unadd-{source.id}-{k}", on_click=source.answer, kwargs={"added": others})


def _form(source: Source, reading: Reading) -> None:
    options, (x, y) = source.options, source.clicked or (0.0, 0.0)
    by_people = options.demand_per_person is not None and not reading.items
    needs_people = by_people or options.weight_by_people
    key, language = f"add-{source.id}-{len(options.added)}", page_language()
    faults: list[str] = []

    def ask(label: str, name: str, first: float | None = None, whole: bool = True, placeholder: str = "") -> Any:
        """Read a number from a text field. A form's fields report nothing until it is sent."""
        shown = "" if first is None else language.number(f"{first:.10g}")
        typed = st.text_input(plain(label), shown, key=f"{key}-{name}-{first}", placeholder=worded(placeholder))
        try:
            return typed_number(typed, language, most=_MOST, whole=whole)
        except CellError as error:
            faults.append(joined(": ", [label, str(error)]))
            return None

    with st.form(key, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        name = " ".join(st.text_input(say("The new site's name"), max_chars=100, key=f"{key}-name").split())
        people = demand = None
        if needs_people or "people" in reading.columns or any(item.per_person for item in reading.items):
            people = ask(msg("Its people"), "people")
        if not (by_people or reading.items):
            label = msg("Its quantity, {unit}", unit=unit_name(reading.unit))
            demand = ask(label, "demand", options.demand, whole=False)
        units = [
            ask(
                msg("Its units of {item}", item=item.name),
                f"units-{k}",
                placeholder=msg("by its people") if item.per_person else msg("none", meaning="a blank field"),
            )
            for k, item in enumerate(reading.items)
        ]
        if not st.form_submit_button(say("Add this site"), type="primary"):
            return
    needs = tuple(
        units_for(item, people or 0) if typed is None else typed
        for item, typed in zip(reading.items, units, strict=True)
    )
    if faults:
        st.error(plain(joined("\n", faults)))
    elif needs_people and not people:
        st.error(say("Give the number of its people."))
    elif not (by_people or demand or any(needs)):
        st.error(say("Give what it needs, as a number above 0."))
    else:
        source.answer(added=(*options.added, Site("", x, y, demand or 0.0, name=name, people=people, needs=needs)))
        source.clicked = None
        st.rerun()
