"""A whole operation as one zip file: its lists, its ledger, its revisions and its road extract."""

import datetime
import io
import json
import zipfile
import zlib
from dataclasses import replace
from typing import Any

from ..language import msg
from ..model.errors import InputError
from ..operation.record import Operation
from ..run_model.run import Run
from . import ledger, operations, store
from .database import opened
from .document import FORMAT, MAX_BYTES, read_document, write_document
from .kept_places import keep_places, places_files
from .map_files import ROADS, add_map_file, map_files

KIND = "relief-router-operation"
_MAIN, _ROADS = "operation.json", "roads/"
_PLACES = "places/"
MOST_UNPACKED_BYTES = 10 * MAX_BYTES


def is_operation_file(data: bytes) -> bool:
    return data.startswith(b"PK")


def write_operation_file(id_: str) -> bytes:
    with opened() as database:
        database.execute("BEGIN")  # So that the ledger and the days are of one moment.
        operation = operations.find(database, id_)
        if operation is None:
            raise InputError(msg("That operation has been deleted."))
        (changed,) = database.execute("SELECT changed FROM operations WHERE id = ?", (id_,)).fetchone()
        query = f"SELECT saved, is_undone, {ledger.FIELDS} FROM ledger WHERE operation = ? ORDER BY rowid"
        rows = database.execute(query, (id_,)).fetchall()
    needs = [[since.isoformat(), by_site] for since, by_site in operations.listed_needs(id_)]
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


def take_in_operation(data: bytes) -> Operation:
    """All or nothing. Where the operation is here already, the two are joined, and no entry counts twice."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
                raise InputError(
                    msg(
                        "This file unpacks to over {megabytes:,} MB, which is the limit.",
                        megabytes=MOST_UNPACKED_BYTES // 10**6,
                    )
                )
            main = json.loads(archive.read(_MAIN)) if _MAIN in archive.namelist() else {}
            if main.get("kind") != KIND:
                raise InputError(
                    msg("This is not an operation. Choose a file made by “Operation file” in Relief Router.")
                )
            if main["format"] > FORMAT:
                raise InputError(msg("This operation was saved by a newer Relief Router. Update to open it."))
            operation = operations.read_operation(main["operation"])
            runs = [read_document(archive.read(f"runs/{id_}.json")) for id_ in main["runs"]]
            if operation.today.run not in main["runs"] or any(r.operation != operation.id or not r.issue for r in runs):
                raise ValueError("not its own revisions")  # untranslated
            for member in (own for own in archive.namelist() if own.startswith(_PLACES)):
                keep_places(member.removeprefix(_PLACES), archive.read(member))
            return _joined(operation, main, _with_their_roads(archive, runs))
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        ArithmeticError,
        EOFError,
    ):
        raise InputError(
            msg("This operation's file is damaged or incomplete. Copy it again from its source.")
        ) from None


def _with_their_roads(archive: zipfile.ZipFile, runs: list[Run]) -> list[Run]:
    """An extract that is here already is not stored again. Another one of the same name does not stand in for it."""
    names = {}
    for member in (own for own in archive.infolist() if own.filename.startswith(_ROADS)):
        name, content = member.filename.removeprefix(_ROADS), archive.read(member)
        alike = (path for path in map_files(ROADS).values() if path.stat().st_size == len(content))
        here = next((path.name for path in alike if path.read_bytes() == content), None)
        names[name] = here or add_map_file(name, io.BytesIO(content))
    for run in runs:
        choice = run.request.travel
        choice = replace(choice, road_file=names.get(choice.road_file or "", choice.road_file), road_path=None)
        run.request = replace(run.request, travel=choice)
    return runs


def _joined(operation: Operation, main: dict[str, Any], runs: list[Run]) -> Operation:
    """The list that was changed last holds, and the days of the laptop with the later revision."""
    with opened(writing=True) as database:
        query = "SELECT max(revision) FROM standing WHERE operation = ?"
        (last_here,) = database.execute(query, (operation.id,)).fetchone()
        for run in runs:
            store.take_in_revision(database, run)
        here = operations.find(database, operation.id)
        changed = database.execute("SELECT changed FROM operations WHERE id = ?", (operation.id,)).fetchone()
        is_newer = not changed or str(main["changed"]) > changed[0]
        if is_newer:
            for since, needs in main["needs"]:
                by_site = {str(id_): tuple(map(float, goods)) for id_, goods in needs.items()}
                operations.write_needs(database, operation.id, datetime.date.fromisoformat(since), by_site)
        if here:
            days = here.days if (last_here or 0) >= max(run.revision for run in runs) else operation.days
            newer, older = (operation, here) if is_newer else (here, operation)
            ids = {site.id for site in newer.every_site.sites}
            gone = newer.gone + tuple(site for site in older.every_site.sites if site.id not in ids)
            operation = replace(newer, days=days, gone=gone)
        else:  # A revision that came by its own run file has another id here.
            query = "SELECT id FROM standing WHERE operation = ? ORDER BY revision DESC"
            (last,) = database.execute(query, (operation.id,)).fetchone()
            operation = replace(operation, days=(*operation.days[:-1], operation.today._replace(run=last)))
        rows = [(str(saved), bool(is_undone), ledger.read_entry(row)) for saved, is_undone, *row in main["ledger"]]
        ledger.insert(database, operation.id, rows)
        operations.write(database, operation, max(str(main["changed"]), changed[0] if changed else ""))
    return operation
