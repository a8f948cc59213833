"""When not all can be delivered: the answers side by side, each filling in as it is found."""

from html import escape

import streamlit as st

from ....model.shortage import is_short_of_stock, serves_all_in_reach
from ....present import summary, text
from ....runs.answers import Answer, Answers, has_answers, outcome
from ....runs.run import Run
from ...parts import plain
from ...state import Workspace

POLL_SECONDS = 1.0
_MEANING = {
    Answer.MOST: "The greatest quantity. Small or far sites may get nothing.",
    Answer.EVEN: "The same share for every site, times its priority.",
}


def render(workspace: Workspace, run: Run) -> None:
    answers = workspace.answers
    if answers is None or not answers.holds(run):
        if has_answers(run):
            st.button("Compare the answers to this shortage", on_click=workspace.seek_answers, args=(Answers(run),))
        return
    st.subheader("Not all can be delivered. Choose an answer")
    searching = workspace.seeking_answers
    st.fragment(_cards, run_every=POLL_SECONDS if searching else None)(workspace, answers, searching)


def _cards(workspace: Workspace, answers: Answers, searching: bool) -> None:
    if searching and not workspace.seeking_answers:
        st.rerun()
    with st.container(key="answers", horizontal=True):
        for answer in Answer:
            with st.container(border=True, key=f"answer-{answer.name.lower()}", gap="xsmall", height="stretch"):
                _card(workspace, answers, answer, searching)
    job = workspace.answers_job
    if job and job.error:
        st.error(plain(job.error))
    if searching and job:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"Waiting for the processor: number {job.ahead} in line." if job.ahead else "Still searching.")
            st.button("Stop comparing", on_click=job.cancel)
    elif len(answers.settled | answers.faults.keys()) < len(Answer) and st.button("Go on comparing"):
        workspace.seek_answers(answers)
        st.rerun()


def _card(workspace: Workspace, answers: Answers, answer: Answer, searching: bool) -> None:
    run = answers.runs.get(answer)
    st.markdown(f"**{answer}**" + (f": {outcome(answer, run)}" if run and answer not in _MEANING else ""))
    if run is None:
        st.caption(plain(answers.faults.get(answer) or ("Searching…" if searching else "Not solved yet.")))
        return
    st.caption(_meaning(answers, answer, run))
    plan = run.plan
    figures = summary.shortfall(plan) | {
        "Last delivery": text.moment(run.problem, plan.last_arrival_min),
        "Overtime": text.duration(plan.overtime_min) if plan.overtime_min else "none",
    }
    rows = "".join(f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>" for name, value in figures.items())
    st.html(f'<dl class="answer">{rows}</dl>')
    in_use = run is workspace.run
    label = "This is the plan" if in_use else "Use this plan"
    if st.button(label, key=f"use-{answer.name}", disabled=in_use, width="stretch", type="primary"):
        workspace.adopt(run)
        st.rerun()


def _meaning(answers: Answers, answer: Answer, run: Run) -> str:
    if answer not in answers.settled:
        return "**A first look.** A longer search may do better."
    if answer in _MEANING:
        return _MEANING[answer]
    serves = "that give out all the stock" if is_short_of_stock(run.plan) else "that serve every site in reach"
    if not serves_all_in_reach(run.problem, run.plan):
        serves = "that help; some sites still go short"
    if answer == Answer.DAYS:
        return f"The fewest found {serves}, with the same fleet."
    more = len(run.problem.vehicles) - len(answers.origin.problem.vehicles)
    return f"The fewest found {serves}: {more:,} more than now."
