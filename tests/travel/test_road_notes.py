"""Road notes are kinds with values, read as their English, and come back from every format of saved run."""

import json
import pickle

import pytest

from ccvrp_core.language import Language, msg
from ccvrp_core.model.road_notes import Note, NoteKind
from ccvrp_core.storage import migrations
from ccvrp_core.storage.document import read_document, write_document
from tests.storage.test_stored_messages import signed
from tests.support import ROOT

STORED = [
    ("a weight limit of {value} t", "3.5", NoteKind.WEIGHT_LIMIT, 3.5),
    ("a weight limit of {value} t, except for deliveries", "12", NoteKind.WEIGHT_LIMIT_BUT_DELIVERIES, 12),
    ("a height limit of {value} m", "4.27", NoteKind.HEIGHT_LIMIT, 4.27),
    ("a width limit of {value} m", "2", NoteKind.WIDTH_LIMIT, 2),
    ("a limit on axle load of {value} t", "1e+03", NoteKind.AXLE_LOAD_LIMIT, 1000),
    ("a limit on length of {value} m", "8", NoteKind.LENGTH_LIMIT, 8),
    ("a road {value} m wide", "2.2", NoteKind.NARROW_ROAD, 2.2),
    ("a ferry, with {value} min counted for the wait", "1440", NoteKind.FERRY, 1440),
    ("a gate", "", NoteKind.BARRIER, "gate"),
    ("a barrier", "", NoteKind.BARRIER, "yes"),
    ("a barrier ({value})", "lift gate", NoteKind.BARRIER, "lift gate"),
    ("a low clearance that is not measured", "", NoteKind.LOW_CLEARANCE, ""),
    ("a ferry that is closed to other traffic", "", NoteKind.RESTRICTED_FERRY, ""),
    ("a road that is closed to other traffic", "", NoteKind.RESTRICTED_ROAD, ""),
    ("a very rough road", "", NoteKind.VERY_ROUGH, ""),
    ("a ford", "", NoteKind.FORD, ""),
    ("a road where four-wheel drive is advised", "", NoteKind.FOUR_WHEEL_DRIVE_ADVISED, ""),
    ("a locked barrier, which needs the emergency services’ key", "", NoteKind.EMERGENCY_KEY, ""),
    ("a {sink} hole {value} m deep", "3", NoteKind.TEXT, "a {sink} hole 3 m deep"),
]


def test_a_note_is_its_english_and_is_translated_where_it_is_shown():
    note = Note(NoteKind.WEIGHT_LIMIT, 3.5).at(msg("at {position}", position="1, 2"))
    for same in (note, pickle.loads(pickle.dumps(note))):
        assert "; ".join([same, Note(NoteKind.FORD)]) == "a weight limit of 3.5 t (at 1, 2); a ford"
        assert Language("fr").word(same).startswith("poids limité à 3,5 t (")
        assert (same.kind, same.value, same.where) == (NoteKind.WEIGHT_LIMIT, 3.5, "at 1, 2")


def test_every_kind_has_its_own_words_and_four_limit_a_size():
    notes = [Note(kind, 2) for kind in NoteKind]
    assert len(set(notes)) == len(NoteKind)
    assert [note.kind for note in notes if note.is_size_limit] == [kind for _, _, kind, _ in STORED[:4]]


@pytest.mark.parametrize("format_", [2, 3])
def test_notes_that_were_stored_by_their_wording_open_as_kinds_and_are_saved_as_kinds(format_):
    body = migrations._from_format_1(json.loads((ROOT / "tests/fixtures/format-1.run.json").read_bytes())["run"])
    body = migrations._from_format_2(body) if format_ == 3 else body
    for course in body["travel"]["courses"]:
        course[5] = [[wording, value, "Rue Capois"] for wording, value, _, _ in STORED]
    body["travel"]["by_build"] = [[[18, None, None, False], body["travel"].copy()]]
    legs = [tuple(course[:2]) for course in body["travel"]["courses"]]
    run = read_document(signed(body, format_))
    travel = run.problem.travel
    for times in (travel, *travel.by_build.values(), read_document(write_document(run)).problem.travel):
        notes = next(iter(times.courses(legs).values())).notes
        assert [(note.kind, note.value) for note in notes] == [(kind, value) for _, _, kind, value in STORED]
        assert notes == tuple(f"{wording.replace('{value}', value)} (Rue Capois)" for wording, value, _, _ in STORED)
