"""When not all can be delivered: what would ease it, as short offers that fill in as they are found."""

import streamlit as st

from ....language import msg, plural
from ....present import text
from ....run_model.run import Run
from ....runs.answers import Answer, Answers, has_answers
from ...parts import plain, say
from ...state import Workspace

POLL_SECONDS = 1.0


def render(workspace: Workspace, run: Run) -> None:
    answers = workspace.answers
    if answers is None or not answers.holds(run):
        if has_answers(run):
            st.button(say("What would ease this shortage?"), type="tertiary", on_click=workspace.look_further)
        return
    searching = workspace.is_looking_further
    st.fragment(_offers, run_every=POLL_SECONDS if searching else None)(workspace, run, answers, searching)


def _offers(workspace: Workspace, run: Run, answers: Answers, searching: bool) -> None:
    if (searching and not workspace.is_looking_further) or answers.range_for(run) is not run.result.range:
        st.rerun()
    with st.container(key="answers", horizontal=True, vertical_alignment="center", gap="xsmall"):
        is_an_answer = any(run.problem is found.problem for found in answers.runs.values())
        if is_an_answer and st.button(say("Back to the shortage"), icon=":material/undo:"):
            workspace.adopt(answers.origin)
            st.rerun()
        for answer in answers.offered:
            _offer(workspace, answers, answer, searching)
        if searching:
            st.caption(say("Still comparing…"), width="content")
    for fault in filter(None, [*answers.faults.values(), workspace.side_job.error if workspace.side_job else None]):
        st.caption(plain(fault))


def _offer(workspace: Workspace, answers: Answers, answer: Answer, searching: bool) -> None:
    found, key = answers.runs.get(answer), f"use-{answer.name}"
    if found is None:
        if st.button(plain(answer.value), key, disabled=searching or answer in answers.faults):
            workspace.compare(answers)
            st.rerun()
    elif st.button(plain(_label(answer, found)), key, disabled=bool(workspace.run and workspace.run.id == found.id)):
        workspace.take_answer(answers, answer)
        st.rerun()


def _label(answer: Answer, run: Run) -> str:
    plan = (run.result.range or run.front).plans[0]
    share = text.percent(plan.delivered_share)
    if answer == Answer.DAYS and plan.days > 1:
        return plural(
            "Take {count} day: {share} delivered", "Take {count} days: {share} delivered", plan.days, share=share
        )
    if answer == Answer.DAYS:
        return msg("Search again: {share} delivered", share=share)
    if answer == Answer.VEHICLES:
        count = len(run.problem.vehicles)
        return plural(
            "Use {count} vehicle: {share} delivered", "Use {count} vehicles: {share} delivered", count, share=share
        )
    if answer == Answer.BAY:
        return msg("One more bay: {share} delivered", share=share)
    return msg("Allow reloads: {share} delivered", share=share)
