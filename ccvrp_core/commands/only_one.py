"""Starting no second dashboard on the same data, however often its icon is clicked."""

import contextlib
import hashlib
import os
import sqlite3
import time
from typing import Self

from ..folders import can_write_in, data_folder, user_cache_folder, write_file
from ..model.errors import InputError

_LONGEST_START_SECONDS = 90


class OnlyOne:
    """The first dashboard holds an SQLite lock, which dies with its process, and writes its address beside that."""

    def __init__(self) -> None:
        name = hashlib.sha256(os.fsencode(data_folder().absolute())).hexdigest()[:16]
        self._address = user_cache_folder() / f"running-{name}.txt"
        self._lock: sqlite3.Connection | None = None

    def __enter__(self) -> Self:
        if can_write_in(self._address.parent):
            self._lock = sqlite3.connect(self._address.with_suffix(".lock"), timeout=0, isolation_level=None)
        return self

    def __exit__(self, *_: object) -> None:
        if self._lock:
            self._lock.close()

    def of_another(self) -> str | None:
        """Wait for the address of another dashboard on the same data, or return None if this is the only one."""
        deadline = time.monotonic() + _LONGEST_START_SECONDS
        while not self._take_the_lock():
            time.sleep(0.2)  # The other removes an earlier day's address as soon as it has the lock.
            with contextlib.suppress(OSError):
                return self._address.read_text("utf-8")
            if time.monotonic() > deadline:
                raise InputError("Relief Router has been started already, but does not answer. Close its window first.")
        return None

    def _take_the_lock(self) -> bool:
        if self._lock:
            try:
                self._lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                return error.sqlite_errorcode != sqlite3.SQLITE_BUSY
            self._address.unlink(missing_ok=True)
        return True

    def announce(self, address: str) -> None:
        with contextlib.suppress(InputError):
            write_file(self._address, address.encode())
