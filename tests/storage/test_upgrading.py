"""An operation that format 3 stored: its database is upgraded safely, and its English becomes kinds."""

import contextlib
import json
import shutil
import sqlite3

import pytest

from ccvrp_core.changes.situation import VehicleState
from ccvrp_core.folders import data_folder
from ccvrp_core.operation.entries import Entry, Kind, Reason
from ccvrp_core.present.progress_tables import entry_in_words
from ccvrp_core.runs.laptops import take_in_operation
from ccvrp_core.storage import database, ledger, migrations, operations, store
from ccvrp_core.storage.document import write_document
from ccvrp_core.storage.operation_file import write_operation_file
from ccvrp_core.translations import corrected
from tests.support import ROOT

FIXTURES = ROOT / "tests" / "fixtures"
SOURCES = "database", "read-only database", "file"


def open_released_operation(source, monkeypatch):
    if source == "file":
        return take_in_operation((FIXTURES / "operation-format-3.zip").read_bytes())
    copy_of_the_database()
    if source == "read-only database":
        connect = sqlite3.connect
        monkeypatch.setattr(
            sqlite3, "connect", lambda path, **how: connect(f"{path.as_uri()}?mode=ro", uri=True, **how)
        )
    (id_,) = operations.names()
    return operations.load(id_)


def copy_of_the_database():
    data_folder().mkdir()
    return shutil.copyfile(FIXTURES / "operation-format-3.sqlite", data_folder() / store.FILE_NAME)


def query(path, sql):
    with contextlib.closing(sqlite3.connect(path)) as opened:
        return opened.execute(sql).fetchall()


@pytest.mark.parametrize("source", SOURCES)
def test_a_failures_reason_and_a_closings_mark_are_taken_out_of_the_note(source, monkeypatch):
    operation = open_released_operation(source, monkeypatch)
    entries = ledger.entries(operation.id)
    assert {(entry.kind, entry.note, entry.reason, entry.is_reported) for entry in entries} == {
        (Kind.DELIVERY, "", None, True),
        (Kind.DELIVERY, "", None, False),
        (Kind.DELIVERY, "Red Cross", None, True),
        (Kind.FAILED, "", Reason.ROAD_BLOCKED, True),
        (Kind.RECEIPT, "", None, True),
        (Kind.CLOSING, "", None, True),
    }
    words, french = entry_in_words(operation, next(e for e in entries if e.reason), 1), corrected("fr")
    assert words.endswith(": The road is blocked.") and "The road" not in french.word(words)
    assert ledger.latest_batches(operation.id, 1)[0].first == entries[-1]


@pytest.mark.parametrize(
    ("stored", "now"),
    [
        *((("failed", 1, str.__str__(reason.value)), ("", reason.name, True)) for reason in Reason),
        (("failed", 1, "closing"), ("closing", "", True)),
        (("delivery", 0, "closing"), ("closing", "", True)),
        (("delivery", 0, "It is not safe"), ("It is not safe", "", True)),
    ],
)
def test_only_an_offered_reason_becomes_a_kind_and_the_users_words_stay(stored, now):
    assert migrations.note_of_format_3(*stored) == now


def test_reasons_and_typed_words_go_to_another_laptop_as_they_are(monkeypatch):
    operation = open_released_operation("database", monkeypatch)
    failed = Entry(Kind.FAILED, "typed", operation.today.date, note="It is not safe")
    ledger.record(operation.id, failed, failed._replace(key="chosen", note="", reason=Reason.UNSAFE))
    entries, file = ledger.entries(operation.id), write_operation_file(operation.id)
    operations.delete(operation.id)
    assert take_in_operation(file) == operation and ledger.entries(operation.id) == entries
    assert [(entry.note, entry.reason) for entry in entries[-2:]] == [("It is not safe", None), ("", Reason.UNSAFE)]


def test_an_old_name_gives_its_subject_and_a_vehicles_state_is_stored_by_name(shared):
    data_folder().mkdir()
    shutil.copyfile(shared.parent / "released" / "runs-format-3.sqlite", data_folder() / store.FILE_NAME)
    (entry,) = (entry for entry in store.entries() if entry.title == ("Nantou", "replanned at 08:00"))
    run, names = store.load(entry.id), ["OUT_OF_SERVICE", "OUT_OF_SERVICE", "STOPPED", "DRIVING", "DRIVING"]
    assert [orders.state for orders in run.before] == [VehicleState[name] for name in names]
    assert [orders["state"] for orders in json.loads(write_document(run))["run"]["before"]] == names
    assert set(migrations._STATES.values()) <= set(VehicleState.__members__)


def test_the_database_is_copied_before_it_is_upgraded_and_an_earlier_copy_stays():
    path = copy_of_the_database()
    (earlier := data_folder() / database.COPY_NAMES[1]).write_bytes(b"earlier")
    old = {table: query(path, f"SELECT * FROM {table}") for table in ("runs", "standing", "ledger")}
    assert len(store.entries()) == 4 and earlier.read_bytes() == b"earlier"
    assert {table: query(data_folder() / database.COPY_NAMES[2], f"SELECT * FROM {table}") for table in old} == old
    assert query(path, "SELECT * FROM revisions") == old["standing"] and query(path, "PRAGMA user_version") == [(3,)]
    assert {name for (name,) in query(path, "SELECT name FROM sqlite_master WHERE type = 'table'")} == {
        *("runs", "revisions", "operations", "needs", "ledger")
    }


def test_an_upgrade_that_fails_at_its_last_table_changes_nothing_and_the_runs_still_open(monkeypatch):
    before = (path := copy_of_the_database()).read_bytes()
    monkeypatch.setitem(database._TABLES, "ledger", "not a table,")
    with pytest.raises(store.StoreError):
        store.rename(store.entries()[0].id, "Other")
    assert all(store.load(entry.id).issue for entry in store.entries()) and path.read_bytes() == before
