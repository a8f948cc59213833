"""The dashboard's navigation."""

from pathlib import Path

import streamlit as st

PAGES = Path(__file__).parent / "pages"

TITLES = {"plan": "Plan", "compare": "Compare", "saved": "Saved runs", "maps": "Maps", "method": "Method"}

pages = [st.Page(PAGES / f"{name}.py", title=title, default=name == "plan") for name, title in TITLES.items()]
st.navigation(pages, position="top").run()
