"""Under the answer: the plan's margin and what it has not allowed for, each with its remedy in one click."""

import streamlit as st

from ....language import msg
from ....model.settings import DARK
from ....present.robustness import USUAL_RESERVE_PERCENT, USUAL_REST_AFTER_MIN, USUAL_REST_MIN, Remedy, Risk, risks
from ....run_model.run import Run
from ...parts import plain, worded
from ...state import Workspace

_REMEDIES: dict[Remedy, tuple[str, dict[str, object]]] = {
    Remedy.RESERVE: (
        msg("Plan with a reserve of {percent:g}%", percent=USUAL_RESERVE_PERCENT),
        {"reserve_percent": USUAL_RESERVE_PERCENT},
    ),
    Remedy.RESTS: (msg("Plan with rests"), {"rest_min": USUAL_REST_MIN, "rest_after_min": USUAL_REST_AFTER_MIN}),
    Remedy.DAYLIGHT: (msg("Be back before dark"), {"back_by": DARK}),
}


def render(workspace: Workspace, run: Run) -> None:
    """Once vehicles are under way, solving anew would start the day over, so nothing is offered."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="holding"):
        for risk in _risks(run):
            st.caption(plain(risk.sentence), width="content")
            if risk.remedy and not run.result.is_under_way:
                label, settings = _REMEDIES[risk.remedy]
                if st.button(worded(label), type="tertiary", disabled=workspace.busy):
                    vars(workspace.form).update(settings)
                    workspace.solve()
                    st.rerun()


def _risks(run: Run) -> list[Risk]:
    """A margin takes some thirty drives of the plan, so it is kept while the plan stays."""
    plan, known = st.session_state.get("risks", (None, []))
    if plan is not run.plan:
        st.session_state["risks"] = run.plan, (known := risks(run.problem, run.plan, run.created.date()))
    return known
