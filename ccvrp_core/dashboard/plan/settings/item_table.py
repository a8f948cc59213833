"""The item table: what is carried, from a file, from presets or typed in."""

from collections.abc import Sequence

import streamlit as st

from ....intake.findings import errors_among, headed
from ....intake.items import HEADING
from ....intake.sites import Reading
from ....model.sites import Site
from ....samples import PRESETS, sample_bytes
from ...parts import Rows, download, edit_rows, kept, plain, uploader
from ...state import ItemForm, ItemSource, Workspace, stock_field
from ...uploads import file_questions


def render(workspace: Workspace, reading: Reading) -> None:
    form = workspace.items

    def uploaded(name: str, data: bytes) -> None:
        form.source = ItemSource(name, data)

    with st.container(horizontal=True):
        for preset in PRESETS:
            is_there = any(row["item"] == preset.item.name for row in form.rows)
            label = f"Add {preset.label}"
            st.button(label, help=preset.source, disabled=is_there, on_click=form.add, args=(preset.item,))
        if form.rows:
            st.button("Remove all items", on_click=form.clear)
    _editor(form, reading.depots)
    if not form.rows:
        source = workspace.source
        stock = kept("stock", source.options.stock, lambda amount: source.answer(stock=amount))
        label = f"Or, with no items, the stock at each depot, {plain(reading.unit)}"
        st.number_input(label, 0.0, 1e12, None, 1.0, "%.10g", placeholder="never runs out", width=420, **stock)
    typed = form.reading()
    for finding in errors_among(typed.findings) if typed else ():
        st.error(plain(headed(HEADING, finding)))
    sources = [preset.source for preset in PRESETS if any(row["item"] == preset.item.name for row in form.rows)]
    rule = "A site needs what its column of the item's name says, else its people times the units a person, rounded up."
    st.caption(plain("\n".join([f"{rule} A blank stock never runs out. Capacities are then in kg.", *sources])))
    left, right = st.columns([3, 1], vertical_alignment="bottom")
    with left:
        uploader("Or upload an item table", "items", uploaded)
    with right:
        download("Example items", lambda: sample_bytes("turkiye_items.csv"), "items-example.csv")
    if upload := form.source:
        sheet = upload.sheet()
        file_questions.other_table(upload, upload.reading(), sheet.headers if sheet else (), "item table")


def _editor(form: ItemForm, depots: Sequence[Site]) -> None:
    def changed(rows: Rows) -> None:
        form.rows = rows

    def number(label: str) -> object:
        return st.column_config.NumberColumn(label, min_value=0, format="%.10g")

    stocked = form.stock_fields
    taken = {field.casefold() for field in stocked}
    own = [stock_field(depot.id) for depot in depots if stock_field(depot.label).casefold() not in taken]
    if len(depots) < 2:
        own = [] if stocked else [stock_field("")]
    columns = {
        "item": st.column_config.TextColumn("Item"),
        "kg": number("kg a unit"),
        "m3": number("m³ a unit"),
        "per_person": number("Units a person"),
        **{field: number(f"{field[0].upper()}{field[1:]}, units") for field in dict.fromkeys([*own, *stocked])},
    }
    rows = [{field: row.get(field) for field in columns} for row in form.rows]
    edit_rows("items", rows, columns, changed)
