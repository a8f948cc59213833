"""The pages, their widgets, charts and maps. With app.py and pages/, the only importers of Streamlit."""
