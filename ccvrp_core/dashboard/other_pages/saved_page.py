"""The Saved runs page."""

import secrets

import streamlit as st

from ...runs import store
from ...runs.document import MAX_BYTES, read_document, write_document
from ...samples import APP_FOLDER
from ..parts import confirmed, download, file_stem, plain, uploader
from ..state import Workspace

PAGE_SIZE = 15


def render(workspace: Workspace) -> None:
    st.header("Saved runs")
    st.caption("Every run is saved by itself, also while it is still searching.")

    def imported(_: str, data: bytes) -> None:
        run = read_document(data)
        run.id = secrets.token_hex(8)  # It never replaces a run that is here already.
        try:
            store.save(run)
        except store.StoreError:
            if workspace.busy:
                raise
            workspace.open(run)
            workspace.save()
            st.toast("The run cannot be saved here, but it is open on the Plan page.")

    uploader("Add a run file from another laptop", "run", imported, MAX_BYTES // 10**6)
    entries = store.entries()
    if not entries:
        st.info("There are none yet.")
        return
    if len(entries) > PAGE_SIZE:
        words = st.text_input("Find by name or date").casefold()
        entries = [entry for entry in entries if words in f"{entry.name} {entry.created:%Y-%m-%d %H:%M}".casefold()]
    shown = st.session_state.setdefault("runs-shown", PAGE_SIZE)
    for entry in entries[:shown]:
        _entry(workspace, entry)
    if len(entries) > shown:
        st.button(f"Show more of {len(entries):,}", on_click=st.session_state.update, args=({"runs-shown": 3 * shown},))


def _entry(workspace: Workspace, entry: store.Entry) -> None:
    is_open = workspace.run is not None and workspace.run.id == entry.id
    with st.container(border=True, horizontal=True, vertical_alignment="center", key=f"saved-{entry.id}"):
        details = f"{entry.created:%Y-%m-%d %H:%M} · {entry.summary}" + " · open now" * is_open
        st.markdown(f"**{plain(entry.name.strip())}**  \n{plain(details)}", width="stretch")
        if st.button("Open", key=f"open-{entry.id}", disabled=workspace.busy):
            workspace.open(store.load(entry.id))
            st.switch_page(APP_FOLDER / "pages" / "plan.py")
        with st.popover("Rename"), st.form(f"rename-{entry.id}", border=False):
            name = " ".join(st.text_input("New name", entry.name, max_chars=120).split())
            if st.form_submit_button("Save name") and name:
                store.rename(entry.id, name)
                if workspace.run and is_open:
                    workspace.run.name = name
                st.rerun()
        download(
            "Run file", lambda: write_document(store.load(entry.id)), f"{file_stem(entry.name)}.run.json", key=entry.id
        )
        if confirmed("Delete", f"Delete “{entry.name}” for good?", entry.id):
            store.delete(entry.id)
            if is_open:
                workspace.run = None
            st.rerun()
