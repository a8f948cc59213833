from types import SimpleNamespace

import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from ccvrp_core.dashboard.parts import downloads


def test_a_file_outlasts_redraws_until_later_ones_take_its_place(monkeypatch):
    storage = MemoryMediaFileStorage("/media")
    files = MediaFileManager(storage)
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
