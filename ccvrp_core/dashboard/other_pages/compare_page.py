"""The Compare page: what-if runs, and two plans side by side."""

import functools

import streamlit as st

from ...language import joined, msg, plural
from ...present import comparison, summary
from ...present.choices import shortlist
from ...run_model.run import Run
from ...storage import store
from ..parts import last_choice, pick, plain, say, side_by_side, table, worded
from ..state import Workspace
from . import what_if_panel


def render(workspace: Workspace) -> None:
    st.header(say("What if?"))
    what_if_panel.render(workspace)
    if not workspace.busy:
        st.header(say("Two plans side by side"))
        _two_plans(workspace)


def _two_plans(workspace: Workspace) -> None:
    # The first two are offered first: the present case and the next one up.
    study = workspace.what_ifs.study
    tried = [study.runs[value] for value in sorted(study.runs, key=lambda value: value < study.now)] if study else []
    at_hand = {run.id: run for run in (*tried, workspace.run) if run}
    names = {run.id: _name(run) for run in at_hand.values()}
    try:
        names |= {entry.id: _name(entry) for entry in store.entries()[:300]}
    except store.StoreError as error:
        st.warning(plain(str(error)))
    if not names:
        st.info(say("Solve something first: any two plans of any runs can then be compared."))
        return
    picked = []
    first_two = list(names)[:2]
    if not tried:  # The earlier one is A, so that B says what has changed since.
        first_two.reverse()
    for side, usual, column in zip("AB", (first_two[0], first_two[-1]), side_by_side("pick", 1, 1), strict=True):
        if last_choice(f"run-{side}") is None:
            st.session_state.pop(f"loaded-{side}", None)
        with column:
            label = msg("Run {side}", side=side, meaning="noun: run A or B")
            id_ = pick(label, list(names), names.__getitem__, f"run-{side}", list(names).index(usual))
            id_ = id_ if id_ in names else usual  # It has been renamed or deleted meanwhile.
            run = at_hand.get(id_) or _loaded(side, id_)
            front = shortlist(run.problem, run.front, run.plan)
            plans = [*front.plans, *run.edits[-1:]]
            index = pick(
                msg("Plan {side}", side=side),
                range(len(plans)),
                functools.partial(summary.plan_option, run.problem, front),
                f"plan-{side}-{id_}-{len(run.edits)}",
                0 if side == "B" and len(names) == 1 else plans.index(run.plan),
            )
            picked.append((run.problem, plans[index]))
    first, second = picked
    table(comparison.figure_table(first, second), msg("Figures"))
    changes = comparison.wait_changes(first, second)
    longer = sum(b > a for a, b in changes.values())
    title = plural(
        "In plan B, {count} site would wait longer and {others:,} less",
        "In plan B, {count} sites would wait longer and {others:,} less",
        longer,
        others=len(changes) - longer,
    )
    st.subheader(worded(title))
    if lone := len(first[0].sites) + len(second[0].sites) - 2 * len(comparison.same_sites(first[0], second[0])):
        note = plural(
            "{count} site is in only one of the two lists.", "{count} sites are in only one of the two lists.", lone
        )
        st.caption(plain(note))
    if changes:
        table(comparison.wait_table(first[0], changes), msg("Waits"))


def _name(run: Run | store.Entry) -> str:
    """A run's name in a picker. It has the seconds, which tell two runs of one minute apart."""
    status = msg("revision {revision}", revision=run.issue.revision) if run.issue else msg("draft")
    return joined(
        ", ", [run.name, status, msg("{day:%d %b} {time}", day=run.created.date(), time=f"{run.created:%H:%M:%S}")]
    )


def _loaded(side: str, id_: str) -> Run:
    """A saved run, cached only while its picker stays on the page, since it may be changed on another."""
    run = st.session_state.get(f"loaded-{side}")
    if run is None or run.id != id_:
        run = st.session_state[f"loaded-{side}"] = store.load(id_)
    return run
