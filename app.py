"""The dashboard's navigation."""

from pathlib import Path

import streamlit as st

PAGES = Path(__file__).parent / "pages"

st.navigation([st.Page(PAGES / "plan.py", title="Plan", default=True)], position="top").run()
