"""Damaged, oversized and linking files end in a message, and nothing but the file itself is opened."""

import contextlib
import http.server
import random
import sqlite3
import threading
import zipfile
from io import BytesIO

import pytest

from ccvrp_core import InputError, ReadOptions, Settings, read_fleet, read_matrix, read_sites
from tests.intake import writers
from tests.support import ROOT

ROWS = [["name", "demand"], ["Alder", 5], ["Birch", 7], ["Cedar", 9]]
POINTS = [(36.92, 37.58), (36.95, 37.6), (36.9, 37.55)]
FLAT = [[*row, *point] for row, point in zip(ROWS, [("lon", "lat"), *POINTS], strict=True)]
OPTIONS = ReadOptions(depot="37.54,36.95")
LAYERS = writers.kml, writers.kmz, writers.gpx, writers.geojson, writers.geopackage, writers.shapefile
TABLES = writers.ods, writers.xlsx, writers.json_records, writers.odk_zip
SPLINTERS = [b"", b"-", b"1e999", b"nan", b'"', b"<", b"{", b"[]", b"null", b",", b"\n", b"\0", b"\xff", b"9" * 30]


def damaged(rng, data):
    """Of an archive mostly one member, so that the damage gets past its checksums."""
    if data.startswith(b"PK") and rng.random() < 0.8:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        name = rng.choice(sorted(members))
        return writers.zipped(members | {name: damaged(rng, members[name])})
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at, splinter = rng.randrange(len(data) + 1), rng.choice([*SPLINTERS, rng.randbytes(2)])
        data[at : at + rng.choice([len(splinter), len(splinter), rng.randrange(12)])] = splinter
    return bytes(data[: rng.randrange(len(data) + 1)] if rng.random() < 0.1 else data)


def survives(read, data, times):
    rng, refused = random.Random(1), 0
    for _ in range(times):
        try:
            read(damaged(rng, data))
        except InputError as error:
            refused += bool(str(error))
    return refused


@pytest.mark.parametrize("write", [*LAYERS, *TABLES])
def test_a_damaged_list_is_read_or_refused(write):
    data = write(ROWS, POINTS) if write in LAYERS else write(FLAT)
    options = ReadOptions(depot=OPTIONS.depot, demand=1)
    sites = read_sites(data, options).site_list().sites
    assert [(site.name, round(site.x, 4), round(site.y, 4)) for site in sites] == [(r[0], *r[2:]) for r in FLAT[1:]]
    assert survives(lambda data: read_sites(data, options).site_list(), data, 150)


def test_damaged_fleets_and_matrices_are_read_or_refused():
    site_list = read_sites(b"id,lat,lon,demand\nD,37.5,36.9,0\nA,37.6,36.9,5\nB,37.6,37,5").site_list()
    fleet = b"name,count,capacity (kg),start,max shift,status\nVan,2,900,30,8:00,ok\nLorry,1,8000,0,600,broken"
    assert survives(lambda data: read_fleet(data, site_list, Settings()), fleet, 400)
    for matrix in (
        b",D,A,B\nD,0,15,20\nA,15,0,12\nB,20,12,0",
        b"from,to,minutes\nD,A,15\nA,D,15\nD,B,20\nB,D,20\nA,B,12\nB,A,12",
        b'{"code":"Ok","durations":[[0,900,1200],[900,0,720],[1200,720,0]]}',
    ):
        assert survives(lambda data: read_matrix(data, site_list), matrix, 300)


def test_the_field_cases_survive_damage():
    paths = sorted((ROOT / "tests/fixtures/lists").glob("*.*"))
    assert sum(survives(lambda data: read_sites(data, OPTIONS).site_list(), path.read_bytes(), 12) for path in paths)


@pytest.fixture
def address():
    """Of a server of our own, which fails the test if it is asked for anything."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def parse_request(self):
            asked.append(self.raw_requestline)
            return False

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}/sites"
        server.shutdown()
    assert asked == []


def with_virtual_table(target):
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(writers.geopackage(ROWS, POINTS))
        database.execute("PRAGMA writable_schema = ON")
        sql = f"CREATE VIRTUAL TABLE other USING VirtualOGR('{target}')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'other', 'other', 0, ?)", [sql])
        database.commit()
        return database.serialize()


def test_a_file_that_points_elsewhere_opens_nothing(address, tmp_path):
    (other := tmp_path / "other.csv").write_text("name,lat,lon,demand\nPrivate,37.5,36.9,1")
    shape = writers.by_gdal("sites.shp", ROWS, POINTS)
    for target in (other, address, f"/vsicurl/{address}"):
        layer = f"<OGRVRTDataSource><OGRVRTLayer name='other'><SrcDataSource>{target}</SrcDataSource></OGRVRTLayer>"
        layer = f"{layer}</OGRVRTDataSource>".encode()
        entity = f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{target}">]>'.encode()
        for data in (
            layer,
            writers.zipped({"sites.gpkg": layer}),
            writers.zipped(shape | {"sites.shp": layer}),
            writers.zipped(shape | {"sites.prj": f"+proj=utm +zone=37 +nadgrids={target}"}),
            writers.zipped(shape | {"sites.prj": f"+init={target}:1"}),
            entity + writers.kml(ROWS, POINTS).replace(b"Alder", b"&e;"),
            f"<kml><NetworkLink><Link><href>{target}</href></Link></NetworkLink></kml>".encode(),
            with_virtual_table(target),
        ):
            with pytest.raises(InputError) as refusal:
                read_sites(data, OPTIONS).site_list()
            assert "Private" not in str(refusal.value)


@pytest.mark.parametrize(("cell", "words"), [("https://maps.app.goo.gl/abc123", "link"), ("CWC8+R9 Hue", "Plus Code")])
def test_a_position_that_needs_the_network_is_refused_by_name(cell, words):
    (error,) = read_sites(f"name,position,demand\nAlder,{cell},5".encode(), OPTIONS).errors
    assert (error.row, words in error.message) == (2, True)


@pytest.mark.parametrize("member", ["doc.kml", "survey.csv", "sites.shp", "sites.gpkg", "content.xml"])
def test_the_size_limit_holds_once_unpacked(member):
    with zipfile.ZipFile(packed := BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(member, b" " * 51_000_000)
    with pytest.raises(InputError, match="limit of 50 MB"):
        read_sites(packed.getvalue())
