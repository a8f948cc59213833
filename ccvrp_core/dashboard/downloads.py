"""The chosen plan as files. Each is made only when its button is pressed."""

import re
from collections.abc import Callable

import streamlit as st

from ..export.csv_tables import stops_csv, vehicles_csv
from ..export.fonts import font_warning
from ..export.pdf import plan_pdf
from ..runs.run import Run
from .widgets import plain


def render(run: Run) -> None:
    problem, plan, front = run.problem, run.plan, run.front
    stem = f"{file_stem(run.name)}-plan-{run.chosen + 1}" + "-partial" * plan.partial
    with st.container(horizontal=True):
        download("Plan (PDF)", lambda: plan_pdf(problem, plan, front), f"{stem}.pdf", primary=True)
        download("Stops (CSV)", lambda: stops_csv(problem, plan), f"{stem}-stops.csv")
        download("Vehicles (CSV)", lambda: vehicles_csv(problem, plan), f"{stem}-vehicles.csv")
    if warning := font_warning(problem):
        st.warning(plain(warning))


def download(label: str, make: Callable[[], bytes], name: str, primary: bool = False) -> None:
    kind = "primary" if primary else "secondary"
    st.download_button(label, make, name, icon=":material/download:", on_click="ignore", type=kind)  # type: ignore[arg-type]


def file_stem(name: str) -> str:
    """Letters and digits of any script; nothing that a file system or a header could misread."""
    return "-".join(re.findall(r"[^\W_]+", re.sub(r"\.[A-Za-z]{2,7}$", "", name)))[:60] or "relief"
