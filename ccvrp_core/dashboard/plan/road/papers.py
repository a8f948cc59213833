"""The chosen plan as files."""

import streamlit as st

from ....export.csv_tables import stops_csv, vehicles_csv
from ....export.fonts import font_warning
from ....export.geo import plan_geojson, plan_gpx
from ....export.pdf import plan_pdf
from ....present import summary
from ....runs.document import write_document
from ....runs.run import Run
from ...parts import download, file_stem, plain


def render(run: Run) -> None:
    problem, plan, front = run.problem, run.plan, run.front
    stem = f"{file_stem(run.name)}-plan-{run.chosen + 1}" + "-by-hand" * bool(run.edits)
    stem += f"-{file_stem(summary.stamp(plan)).lower()}" if summary.stamp(plan) else ""
    with st.container(horizontal=True):
        why = "A summary, then one sheet for each driver."
        download(
            "Plan (PDF)", lambda: plan_pdf(problem, plan, front, run.notes), f"{stem}.pdf", type="primary", help=why
        )
        download("Stops (CSV)", lambda: stops_csv(problem, plan), f"{stem}-stops.csv")
        download("Vehicles (CSV)", lambda: vehicles_csv(problem, plan), f"{stem}-vehicles.csv")
        if problem.site_list.geographic:
            download("GPX", lambda: plan_gpx(problem, plan), f"{stem}-gpx.zip", help="For navigation apps.")
            download("GeoJSON", lambda: plan_geojson(problem, plan), f"{stem}.geojson")
        why = "The whole run, to open on another laptop."
        download("Run file", lambda: write_document(run), f"{file_stem(run.name)}.run.json", help=why)
    with st.container():
        if warning := font_warning(problem):
            st.warning(plain(warning))
