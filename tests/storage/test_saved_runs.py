import io
import json
import sqlite3

import pytest

from ccvrp_core import InputError, plan_pdf
from ccvrp_core.changes.edits import Place, move_stop
from ccvrp_core.folders import DATA_VARIABLE, data_folder
from ccvrp_core.present.scene import plan_scene
from ccvrp_core.runs import persistence
from ccvrp_core.storage import store
from ccvrp_core.storage.document import FORMAT, read_document, write_document
from ccvrp_core.storage.map_files import add_map_file, remove_map_file
from tests.runs.helpers import paper_request, solved, town_request, with_format
from tests.support import ROOT, pdf_pages
from tests.travel.networks import town

FIXTURES = ROOT / "tests" / "fixtures"


def test_a_run_is_saved_by_itself_and_opens_with_the_same_numbers_and_choice():
    run = solved(paper_request(normal_min=90))
    persistence.save_choice(run.choosing(0))
    store.rename(run.id, "Monday'; DROP TABLE runs; --")
    opened = store.load(run.id)
    assert (opened.front, opened.request, opened.chosen, opened.result.finished) == (run.front, run.request, 0, True)
    assert [entry.name for entry in store.entries()] == [opened.name] == ["Monday'; DROP TABLE runs; --"]
    persistence.delete(run.id)
    assert store.entries() == []


def test_a_run_on_roads_opens_whole_and_can_be_changed_without_its_road_file():
    name = add_map_file("town.osm", io.BytesIO(town()))
    run = solved(town_request(name))
    remove_map_file(name)
    opened = store.load(run.id)
    assert (opened.front, opened.request, opened.result.notes) == (run.front, run.request, run.result.notes)
    assert plan_scene(opened.problem, opened.plan).drives == plan_scene(run.problem, run.plan).drives
    assert move_stop(opened.problem, opened.plan, 0, 0, 1, Place(0)) == move_stop(
        run.problem, run.plan, 0, 0, 1, Place(0)
    )
    assert "Cut off" in "".join(pdf_pages(plan_pdf(opened.problem, opened.plan)))


def test_format_1_opens_as_a_file_and_as_a_database():
    """A replan on roads with a closure, a broken vehicle and a change by hand. Never write these fixtures again."""
    expected = json.loads((FIXTURES / "format-1.expected.json").read_text())
    data_folder().mkdir()
    with sqlite3.connect(data_folder() / store.FILE_NAME) as database:
        database.executescript((FIXTURES / "format-1.sql").read_text(encoding="utf-8"))
    database.close()
    for run in (read_document((FIXTURES / "format-1.run.json").read_bytes()), store.load(store.entries()[0].id)):
        assert run.name == expected["name"]
        assert [plan.total_wait_min for plan in (*run.front.plans, *run.edits)] == pytest.approx(expected["waits"])
        assert [case.reason for case in run.plan.unserved] == expected["reasons"]
        assert run.request.travel.closures[0].name == "Bridge" and run.problem.vehicles[1].broken
        assert max(len(drive.line) for drive in plan_scene(run.problem, run.front.plans[0]).drives) > 2


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: with_format(data, FORMAT + 1), "newer Relief Router"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: data.replace(b'"demand":1.0', b'"demand":2.0'), "damaged"),
        (lambda data: b"[" * 100_000, "damaged"),
        (lambda data: b'{"format": 1, "plans": []}', "not a saved run"),
    ],
)
def test_a_newer_or_damaged_run_file_gets_a_clear_message(spoil, words):
    with pytest.raises(InputError, match=words):
        read_document(spoil((FIXTURES / "format-1.run.json").read_bytes()))


def test_a_run_file_survives_being_reformatted():
    document = (FIXTURES / "format-1.run.json").read_bytes()
    pretty = json.dumps(json.loads(document), indent=2, ensure_ascii=False).replace("\n", "\r\n").encode("utf-8-sig")
    assert write_document(read_document(pretty)) == write_document(read_document(document))


@pytest.mark.parametrize(
    ("at", "new", "words"), [(60, b"\0\0\0\x04", "newer Relief Router"), (0, b"junk" * 9, "damaged")]
)
def test_a_newer_or_damaged_database_is_left_untouched_and_solving_still_works(at, new, words):
    solved(paper_request())
    file = data_folder() / store.FILE_NAME
    spoiled = file.read_bytes()[:at] + new + file.read_bytes()[at + len(new) :]
    file.write_bytes(spoiled)
    assert solved(paper_request()).plan.load == 618
    with pytest.raises(store.StoreError, match=words):
        store.entries()
    assert file.read_bytes() == spoiled


def test_a_folder_that_cannot_be_written_loses_no_result(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path / "file" / "data"))
    run = solved(paper_request())
    with pytest.raises(store.StoreError, match="data folder cannot be written"):
        persistence.save(run)
    assert read_document(write_document(run)).front == run.front


def test_a_full_disk_loses_no_earlier_run(monkeypatch):
    first, connect = solved(paper_request()), sqlite3.connect

    def with_no_room(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute("PRAGMA max_page_count = 1")
        return database

    monkeypatch.setattr(sqlite3, "connect", with_no_room)
    with pytest.raises(store.StoreError, match="is full"):
        persistence.save(solved(paper_request(normal_min=60)))
    assert store.load(first.id).front == first.front
