"""Beside a lone plan: what fewer vehicles would cost."""

import streamlit as st

from ....language import msg
from ....present import call_list, text
from ....run_model.run import Run
from ....runs.fewer import Fewer, has_fewer
from ...parts import plain, say
from ...state import Workspace

POLL_SECONDS = 1.0


def render(workspace: Workspace, run: Run) -> None:
    fewer = workspace.fewer
    if not has_fewer(run):
        return
    if fewer is None or fewer.origin.id != run.id:
        st.button(say("What would fewer vehicles cost?"), on_click=workspace.look_further)
        return
    st.markdown(f"**{say('With fewer vehicles')}**")
    searching = workspace.is_looking_further
    st.fragment(_rows, run_every=POLL_SECONDS if searching else None)(workspace, fewer, searching)


def _rows(workspace: Workspace, fewer: Fewer, searching: bool) -> None:
    if searching and not workspace.is_looking_further:
        st.rerun()
    with st.container(gap="xsmall", key="fewer"):
        for count, run in list(fewer.runs.items()):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                cost = call_list.difference(run.problem, fewer.origin.plan, run.plan)
                if run.plan.partial:
                    cost = msg("only {share} delivered", share=text.percent(run.plan.delivered_share))
                st.markdown(f"**{count}:** {plain(cost)}", width="stretch")
                if st.button(
                    say("Use {number}", number=count, meaning="button: use that many vehicles"), key=f"fewer-{count}"
                ):
                    workspace.adopt(run)
                    st.rerun()
        if searching:
            st.caption(say("Still searching."))
