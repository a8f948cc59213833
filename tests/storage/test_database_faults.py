"""Each way in which the database can fail has its own message, and loses nothing."""

import contextlib
import sqlite3
from dataclasses import replace

import pytest

from ccvrp_core import Front, Site, Visit, evaluate
from ccvrp_core.folders import data_folder
from ccvrp_core.run_model.run import Title
from ccvrp_core.runs import lifecycle, persistence
from ccvrp_core.storage import database as database_module
from ccvrp_core.storage import store
from tests.support import plane, run_of


def new_run():
    problem = plane(Site("A", 1, 0, 5))
    return run_of(problem, Front([evaluate(problem, [[Visit("A", 5)]])]))


@pytest.mark.parametrize(
    ("lock", "act"),
    [
        ("IMMEDIATE", persistence.save),
        ("IMMEDIATE", lambda run: lifecycle.issue(run, "Op")),
        ("IMMEDIATE", lambda run: store.rename(run.id, "B")),
        ("EXCLUSIVE", lambda run: store.load(run.id)),
        ("EXCLUSIVE", lambda _: store.entries()),
    ],
)
def test_a_locked_database_is_said_to_be_in_use_and_works_again_afterwards(lock, act, monkeypatch):
    monkeypatch.setattr(database_module, "PATIENCE_SECONDS", 0.01)
    run = persistence.save(new_run())
    with contextlib.closing(sqlite3.connect(data_folder() / store.FILE_NAME)) as other:
        other.execute(f"BEGIN {lock}")
        with pytest.raises(store.StoreError, match="in use by another program") as caught:
            act(run)
    assert "full" not in str(caught.value) and store.load(run.id).issue is None
    act(run)
    assert [entry.id for entry in store.entries()] == [run.id]


@pytest.mark.parametrize(("pragma", "words"), [("max_page_count = 1", "is full"), ("query_only = ON", "protection")])
def test_a_full_disk_and_a_protected_folder_are_told_apart(pragma, words, monkeypatch):
    persistence.save(first := new_run())
    connect = sqlite3.connect

    def limited(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute(f"PRAGMA {pragma}")
        return database

    monkeypatch.setattr(sqlite3, "connect", limited)
    large = replace(new_run(), title=Title("x" * 20_000))
    with pytest.raises(store.StoreError, match=words):
        persistence.save(large)
    assert store.load(first.id).plan == first.plan
