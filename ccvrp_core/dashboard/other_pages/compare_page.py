"""The Compare page: what-if runs, and two plans side by side."""

import functools
import re

import streamlit as st

from ...intake.cells.numbers import CellError, read_number
from ...language import joined, msg, plural, sentences
from ...model.errors import InputError
from ...present import comparison, summary, text
from ...present.overtime import overtime_measure
from ...present.tables import TextTable
from ...run_model.run import Run
from ...runs.jobs import Job
from ...runs.what_if import Lever, Study, run_study
from ...storage import store
from .. import progress
from ..parts import charts, last_choice, pick, plain, say, side_by_side, table, worded
from ..state import Workspace

_SEPARATORS = str.maketrans("،，、؛；", ",, ;;")


def render(workspace: Workspace) -> None:
    busy = workspace.busy
    st.header(say("What if?"))
    _ask(workspace, busy)
    progress.render(workspace, workspace.job_place)
    progress.error(workspace, "compare")
    with st.container():
        if workspace.study and not busy:
            study, run = workspace.study, workspace.run
            replan_id = run.id if run and run.result.is_under_way else None
            if study.request != workspace.request_if_sound() or replan_id != (study.replan and study.replan.id):
                st.warning(say("These results are stale: the inputs have changed since."))
            _study(study)
    if not busy:
        st.header(say("Two plans side by side"))
        _two_plans(workspace)


def _ask(workspace: Workspace, busy: bool) -> None:
    name, request = workspace.source.name, workspace.request_if_sound()
    if request is None:
        st.info(say("Complete the sites and the fleet on the Plan page first."))
        return
    parent = workspace.run
    if parent and parent.result.is_under_way:
        when = text.moment(parent.problem, parent.result.as_of_min)
        basis = msg(
            "From the replan at {time}, with what is delivered and on board: {name}.", time=when, name=parent.name
        )
    else:
        basis = msg("With the Plan page's sites and settings: {name}.", name=name)
    st.caption(plain(basis))
    first, second, third = st.columns([2, 2, 1], vertical_alignment="bottom")
    with first:
        chosen = pick(
            msg("Change", meaning="label: the setting to change"), list(Lever), lambda lever: lever.value, "lever"
        )
    second.text_input(
        say("To these values"), placeholder=say("two steps down and two up"), key="values", help=say("Such as: 8 10 14")
    )

    def study(lever: Lever, typed: str, job: Job) -> Study:
        typed = typed.translate(_SEPARATORS)
        if re.search(r"\d,\d", typed):
            raise InputError(msg("Put spaces between the values, and no commas within them: 8 10 1200."))
        try:
            values = [read_number(word, ".")[0] for word in re.split(r"[,;]?\s+|;", typed.strip(" ,;")) if word][:12]
        except CellError as error:
            raise InputError(str(error)) from None
        return run_study(job, name, request, lever, values, parent)

    def start() -> None:
        work = functools.partial(study, last_choice("lever", chosen), st.session_state["values"])
        workspace.start("compare", work, lambda tab, found: setattr(tab, "study", found))

    third.button(say("Solve what-ifs"), type="primary", width="stretch", disabled=busy, on_click=start)


def _study(study: Study) -> None:
    if study.conclusion:
        st.info(plain(study.conclusion))
    rows, before = [], None
    for value, run in study.runs.items():
        label = msg("{case} (now)", case=study.label(value)) if value == study.now else study.label(value)
        if run is None:
            rows.append([label, msg("nothing"), "", "", "", ""])
            continue
        fastest, cheapest = run.front.plans[0], run.front.plans[-1]
        share = fastest.load / sum(site.demand for site in run.problem.sites)
        served = (
            msg("{percent:.1f}%", percent=100 * min(share, 0.999))
            if fastest.partial
            else msg("all", meaning="all of the need is delivered")
        )
        figures = map(text.number, (fastest.mean_wait_min, fastest.longest_wait_min, cheapest.overtime_min))
        rows.append([label, served, *figures, _gain(before, run) if before else ""])
        before = run
    headers = [
        msg("With", meaning="column: the case that was tried"),
        msg("Delivered"),
        msg("Mean wait (min)"),
        msg("Longest wait (min)"),
        msg("Least overtime (min)"),
        msg("Against the row above"),
    ]
    table(TextTable(headers, rows, [1, 2, 3, 4]), msg("What if"))
    saved = (
        sentences(msg("These runs are not saved."), study.unsaved)
        if study.unsaved
        else msg("Each can be opened among the what-ifs under Saved runs, on the Operation page.")
    )
    st.caption(plain(sentences(msg("Waits are those of each row's fastest plan."), saved)))
    fronts = {study.label(v): run.front for v, run in study.runs.items() if run}
    overtime = overtime_measure(*(run.problem for run in study.runs.values() if run))
    charts.show_figure(charts.fronts_figure(fronts, overtime), "what-if")
    if any(run and run.front.plans[0].partial for run in study.runs.values()):
        st.caption(say("A partial plan counts no wait for what it leaves out, so it can look better here than it is."))


def _gain(before: Run, after: Run) -> str:
    old, new = before.front.plans, after.front.plans
    if abs(more := new[0].load - old[0].load) > 1e-9 * new[0].load:
        quantity = text.quantity(after.problem, abs(more))
        if more > 0:
            return msg("{quantity} more delivered", quantity=quantity)
        return msg("{quantity} less delivered", quantity=quantity)
    parts = []
    if abs(saved := old[0].mean_wait_min - new[0].mean_wait_min) > 0.01:
        less = msg("{duration} less wait per site", duration=text.duration(abs(saved)))
        parts.append(less if saved > 0 else msg("{duration} more wait per site", duration=text.duration(abs(saved))))
    if abs(saved := old[-1].overtime_min - new[-1].overtime_min) > 0.01:
        less = msg("{duration} less overtime", duration=text.duration(abs(saved)))
        parts.append(less if saved > 0 else msg("{duration} more overtime", duration=text.duration(abs(saved))))
    return joined(", ", parts) or msg("no gain")


def _two_plans(workspace: Workspace) -> None:
    # The first two are offered first: the present case and the next one up.
    study = workspace.study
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
            plans = [*run.front.plans, *run.edits[-1:]]
            index = pick(
                msg("Plan {side}", side=side),
                range(len(plans)),
                functools.partial(summary.plan_option, run.problem, run.front),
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
