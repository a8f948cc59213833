import logging
from types import SimpleNamespace

import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.scriptrunner_utils import script_run_context

from ccvrp_core.dashboard.parts import downloads


@pytest.fixture
def storage():
    return MemoryMediaFileStorage("/media")


@pytest.fixture
def files(storage):
    return MediaFileManager(storage)


def test_a_file_outlasts_redraws_until_later_ones_take_its_place(monkeypatch, storage, files):
    monkeypatch.setattr(downloads.runtime, "get_instance", lambda: SimpleNamespace(media_file_mgr=files))

    def pressed(data):
        def make():
            return downloads.held(data, "plan.pdf", "application/pdf")

        url = files.execute_deferred(files.add_deferred(make, "application/pdf", "button", file_name="plan.pdf"))
        for _ in range(3):
            files.remove_orphaned_files()
        return url.rpartition("/")[2]

    first = pressed(b"first")
    assert storage.get_file(first).content == b"first"
    for k in range(downloads.MOST_HELD):
        pressed(b"later %d" % k)
    with pytest.raises(MediaFileStorageError):
        storage.get_file(first)


@pytest.mark.parametrize("redraw", ["whole page", "fragment", "disabled button in its place"])
def test_a_replaced_button_gives_its_own_file_for_a_while_and_is_then_forgotten(monkeypatch, storage, files, redraw):
    clock = SimpleNamespace(seconds=0)
    monkeypatch.setattr(downloads, "monotonic", lambda: clock.seconds)
    downloads.honour_late_presses(files)

    def after(seconds):
        clock.seconds += seconds
        files.remove_orphaned_files()

    def pressed(button):
        return storage.get_file(files.execute_deferred(button).rpartition("/")[2]).content

    old = files.add_deferred(lambda: b"plan 1", "text/csv", "place")
    after(3600)  # The time counts from the redraw, however long the button has stood.
    if redraw == "whole page":
        files.clear_session_refs()
    if redraw == "disabled button in its place":
        files.remove_deferred("place")
    new = files.add_deferred(lambda: b"plan 2", "text/csv", "place" if redraw == "fragment" else "another place")
    after(0)
    after(downloads.GRACE_SECONDS - 1)
    assert (pressed(old), pressed(new)) == (b"plan 1", b"plan 2")
    after(2)
    assert pressed(new) == b"plan 2"
    with pytest.raises(MediaFileStorageError, match="not found"):
        pressed(old)


def test_the_logger_that_would_warn_at_each_download_is_silenced():
    assert not logging.getLogger(script_run_context.get_script_run_ctx.__module__).isEnabledFor(logging.WARNING)
