"""The tab Today: each truck's next stop, and recording what the radio says. Every entry is saved at once."""

from functools import partial

import streamlit as st

from ...language import joined, msg
from ...model.cargo import unit_name
from ...model.errors import InputError
from ...operation.entries import Entry, Reason
from ...operation.record import Operation
from ...operation.stops_made import Call, Progress, State
from ...present import progress_tables, text
from ...runs import days
from ...storage import ledger
from ..parts import choose_from, page_language, plain, row_clicks, say, table, worded
from ..state import DispatchState, Workspace
from . import clock
from .saving import attempt, submitted_number

FIRST_FEW, MOST_LISTED = 3, 40


def render(_: Workspace, operation: Operation, dispatch: DispatchState, progress: Progress) -> None:
    routes = progress_tables.calls_by_route(progress)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        clock.fields(operation, dispatch, progress)
        st.markdown(plain(progress_tables.tally(progress)), width="stretch")
    if not routes:
        return
    shift = dispatch.route if dispatch.route is not None and dispatch.route in routes else next(iter(routes))

    def select(route: int) -> None:
        dispatch.route, dispatch.stop = route, None

    trucks, stops = st.columns([1, 1.25], gap="medium")
    with trucks, st.container(gap="xsmall"):
        table(progress_tables.truck_table(progress), msg("Trucks"), True, list(routes).index(shift))
        row_clicks(lambda row: select(list(routes)[row]))
        latest_entries(operation, dispatch)
    with stops, st.container(gap="xsmall"):
        calls = routes[shift]
        call = calls[dispatch.stop] if dispatch.stop in range(len(calls)) and dispatch.stop is not None else None
        call = call or progress_tables.next_to_record(calls)
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="radio"):
            labels = {k: text.route_label(progress.problem, made[0].route) for k, made in routes.items()}
            choose_from(msg("Vehicle"), list(labels), labels.__getitem__, shift, select, width=140)
            words = [progress_tables.call_in_words(progress, stop) for stop in calls]
            choose_from(
                msg("Stop"), range(len(calls)), words.__getitem__, call.at[1], partial(setattr, dispatch, "stop")
            )
            _buttons(dispatch, progress, call)
        with st.container():
            _behind(dispatch, progress, call)
        table(progress_tables.call_table(progress, calls), msg("Its stops"))


def _buttons(dispatch: DispatchState, progress: Progress, call: Call) -> None:
    """The buttons' keys name the stop, so that a click which comes late is never taken for the next one."""
    items, planned, key = progress.problem.items, call.stop.goods, f"{dispatch.run.id}-{call.at}"
    names = [msg("{item} that arrived", item=item.name) for item in items]
    names = names or [msg("Arrived, {unit}", unit=unit_name(progress.problem.site_list.unit))]
    shown = [page_language().number(f"{amount:.10g}") for amount in planned]
    # 1.125 would be another number after a change of language, so it does not keep its field.
    fields = [f"arrived-{key}-{k}-{amount}" for k, amount in enumerate(shown)]

    def save(entry: Entry) -> None:
        days.record(dispatch.run, entry)
        dispatch.route, dispatch.stop = call.at[0], None

    def short() -> None:
        arrived = [amount for field in fields if (amount := submitted_number(field)) is not None]
        if len(arrived) < len(fields):
            raise InputError(msg("Give the quantity that arrived, or 0."))
        save(progress.delivered(call, tuple(arrived)))

    def failed() -> None:
        why = st.session_state[f"why-{key}"] or ""
        save(progress.failed(call, why if isinstance(why, Reason) else why[:200]))

    done = partial(attempt, dispatch, save, progress.delivered(call))
    st.button(say("Done", meaning="button: the stop got all its goods"), f"done-{key}", type="primary", on_click=done)
    with (
        st.popover(say("Short", meaning="button: less arrived than planned"), key=f"short-{key}"),
        st.form(f"short-form-{key}", border=False),
    ):
        for name, amount, field in zip(names, shown, fields, strict=True):
            st.text_input(plain(name), amount, key=field)
        st.form_submit_button(say("Save what arrived"), on_click=attempt, args=(dispatch, short))
    with (
        st.popover(say("Failed", meaning="button: nothing could be delivered"), key=f"failed-{key}"),
        st.form(f"failed-form-{key}", border=False, width=300),
    ):
        reasons = {reason: worded(reason.value) for reason in Reason}
        label, hint = say("Why", meaning="why a stop failed"), say("Choose, or type a reason")
        st.selectbox(
            label,
            Reason,
            None,
            lambda why: reasons.get(why, why),
            f"why-{key}",
            placeholder=hint,
            accept_new_options=True,
        )
        st.form_submit_button(say("Save as failed"), on_click=attempt, args=(dispatch, failed))


def _behind(dispatch: DispatchState, progress: Progress, call: Call) -> None:
    if call.state == State.ASSUMED and call.at[1] >= call.route.delivered_count:
        label = say("It has not got this far yet: stop going by the schedule")
        record = partial(attempt, dispatch, days.record, dispatch.run, progress.behind(call))
        st.button(label, f"behind-{call.at}", type="tertiary", icon=":material/schedule:", on_click=record)


def latest_entries(operation: Operation, dispatch: DispatchState) -> None:
    is_unfolded = st.session_state.get("all-entries", False)
    batches = ledger.latest_batches(operation.id, MOST_LISTED if is_unfolded else FIRST_FEW)
    with st.container(gap=None, key="entries"):
        for entry, size, saved in batches:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                words = progress_tables.entry_in_words(operation, entry, size)
                st.caption(plain(joined(" · ", [f"{saved:%H:%M}", words])), width="stretch")
                arguments = dispatch, days.undo, operation.id, entry
                st.button(say("Undo"), f"undo-{entry.batch}", type="tertiary", on_click=attempt, args=arguments)
    if len(batches) >= FIRST_FEW:
        st.toggle(say("Show earlier entries"), key="all-entries")
