"""A whole operation as one zip file: its lists, its ledger, its revisions and its road extract."""

import datetime
import io
import json
import zipfile
from collections.abc import Mapping
from typing import NamedTuple

from ..language import msg
from ..model.cargo import Goods
from ..model.errors import InputError
from ..operation.arrears import Listed
from ..operation.entries import Entry
from ..operation.record import Operation
from ..run_model.run import Revision
from . import ledger, operations, store
from .codec import DAMAGE, codec
from .database import opened
from .document import FORMAT, MAX_BYTES, read_document, write_document
from .kept_places import keep_places, places_files
from .map_files import ROADS, add_map_file, map_files
from .migrations import ledger_row_of_format_3

KIND = "relief-router-operation"
_MAIN, _ROADS, _PLACES = "operation.json", "roads/", "places/"
MOST_UNPACKED_BYTES = 10 * MAX_BYTES
_LISTED = codec(tuple[tuple[datetime.date, Mapping[str, Goods]], ...])


class OperationFile(NamedTuple):
    """`changed` is as `operations.last_changed` gives it, and `ledger` as `ledger.insert` takes it."""

    operation: Operation
    changed: str
    needs: Listed
    ledger: list[tuple[str, bool, Entry]]
    revisions: list[Revision]


def is_operation_file(data: bytes) -> bool:
    return data.startswith(b"PK")


def write_operation_file(id_: str) -> bytes:
    with opened() as database:
        database.execute("BEGIN")  # So that the ledger and the days are of one moment.
        operation = operations.find(database, id_)
        if operation is None:
            raise InputError(msg("That operation has been deleted."))
        changed, rows = operations.last_changed(database, id_), ledger.all_rows(database, id_)
    needs = _LISTED.write(operations.listed_needs(id_))
    revisions = [entry.id for entry in reversed(store.entries()) if entry.operation == id_ and entry.issue]
    main = {"kind": KIND, "format": FORMAT, "changed": changed, "needs": needs, "ledger": rows, "runs": revisions}
    out, extracts = io.BytesIO(), map_files(ROADS)
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr(_MAIN, json.dumps(main | {"operation": operations.write_operation(operation)}))
        for run in map(store.load, revisions):
            archive.writestr(f"runs/{run.id}.json", write_document(run))
            if run.id == operation.today.run and (extract := extracts.get(run.request.travel.road_file or "")):
                archive.write(extract, _ROADS + extract.name)
        places = places_files().get(json.loads(operation.answers or "{}").get("places_file") or "")
        if places and places.name not in extracts:
            archive.write(places, _PLACES + places.name)
    return out.getvalue()


def read_operation_file(data: bytes) -> OperationFile:
    """The file's road extract and places file are put into the data folder. The database is not touched."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _read(archive)
    except InputError:
        raise
    except (*DAMAGE, zipfile.BadZipFile, EOFError):
        message = msg("This operation's file is damaged or incomplete. Copy it again from its source.")
        raise InputError(message) from None


def _read(archive: zipfile.ZipFile) -> OperationFile:
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        megabytes = MOST_UNPACKED_BYTES // 10**6
        raise InputError(msg("This file unpacks to over {megabytes:,} MB, which is the limit.", megabytes=megabytes))
    main = json.loads(archive.read(_MAIN)) if _MAIN in archive.namelist() else {}
    if main.get("kind") != KIND:
        raise InputError(msg("This is not an operation. Choose a file made by “Operation file” in Relief Router."))
    if main["format"] > FORMAT:
        raise InputError(msg("This operation was saved by a newer Relief Router. Update to open it."))
    operation, needs = operations.read_operation(main["operation"]), _LISTED.read(main["needs"])
    runs = [read_document(archive.read(f"runs/{id_}.json")) for id_ in main["runs"]]
    revisions = [run for run in runs if isinstance(run, Revision) and run.operation == operation.id]
    if operation.today.run not in main["runs"] or len(revisions) < len(runs):
        raise ValueError("not its own revisions")  # untranslated
    stored = map(ledger_row_of_format_3, main["ledger"]) if main["format"] <= 3 else main["ledger"]
    rows = [(str(saved), bool(is_undone), ledger.read_entry(row)) for saved, is_undone, *row in stored]
    for member in (name for name in archive.namelist() if name.startswith(_PLACES)):
        keep_places(member.removeprefix(_PLACES), archive.read(member))
    return OperationFile(operation, str(main["changed"]), needs, rows, _with_their_roads(archive, revisions))


def _with_their_roads(archive: zipfile.ZipFile, runs: list[Revision]) -> list[Revision]:
    """An extract that is here already is not stored again. Another one of the same name does not stand in for it."""
    names: dict[str | None, str] = {}
    for member in (info for info in archive.infolist() if info.filename.startswith(_ROADS)):
        name, content = member.filename.removeprefix(_ROADS), archive.read(member)
        alike = (path for path in map_files(ROADS).values() if path.stat().st_size == len(content))
        here = next((path.name for path in alike if path.read_bytes() == content), None)
        names[name] = here or add_map_file(name, io.BytesIO(content))
    asked = [run.request.travel.road_file for run in runs]
    return [run.with_travel(road_file=names.get(n, n), road_path=None) for run, n in zip(runs, asked, strict=True)]
