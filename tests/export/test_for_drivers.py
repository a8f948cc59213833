import datetime
import io
import json
import zipfile
from dataclasses import replace

import gpxpy
import pytest
import shapely

from ccvrp_core import (
    InputError,
    Settings,
    Site,
    SiteList,
    Visit,
    evaluate,
    make_problem,
    plan_geojson,
    plan_gpx,
    plan_pdf,
    read_sites,
    stops_csv,
    vehicles_csv,
)  # fmt: skip
from ccvrp_core.travel.roads.router import Router
from ccvrp_core.travel.roads.speeds import RoadSpeeds
from tests.support import paper_problem, pdf_pages
from tests.travel.networks import site_csv, town

SITES = Site("A", -179.915, -16.853, 4, name="Waiyevo"), Site("B", 180, -16.7, 3), Site("C", 179.9, -16.6, 2)
SETTINGS = Settings(vehicles=3, capacity=5, reload_min=20, departure=datetime.time(8))
PROBLEM = make_problem(SiteList((Site("D", 179.99, -16.802),), SITES, True, "t"), SETTINGS)
PLAN = evaluate(PROBLEM, [[Visit("A", 4), Visit("B", 3, True)], [], [Visit("C", 2)]])


def gpx_files(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: gpxpy.parse(archive.read(name).decode()) for name in archive.namelist() if name.endswith(".gpx")}


def test_each_driver_has_a_page_with_map_loads_stops_and_a_place_to_sign():
    first, third = pdf_pages(plan_pdf(PROBLEM, PLAN))[-2:]
    for words in (
        "Vehicle 1",
        "Trip 1: load 4 t",
        "Trip 2: load 3 t",
        "-16.85300, -179.91500",
        "08:15",
        "Received by",
        " km",
    ):
        assert words in first
    assert "Vehicle 3" in third and "Waiyevo" not in third


def test_gpx_is_read_back_with_numbered_waypoints_and_no_track_for_straight_lines():
    files = gpx_files(plan_gpx(PROBLEM, PLAN))
    assert list(files) == ["vehicle-01.gpx", "vehicle-03.gpx"]
    gpx = files["vehicle-01.gpx"]
    calls = [("Start: D", 179.99), ("1. Waiyevo", -179.915), ("Depot: D", 179.99), ("2. B", -180)]
    assert [(point.name, point.longitude) for point in gpx.waypoints] == calls
    assert [(point.name, point.longitude) for point in gpx.routes[0].points] == calls
    assert (gpx.version, gpx.tracks, gpx.waypoints[1].description) == ("1.1", [], "08:15, 4 t, id A")


def test_on_roads_gpx_has_the_track(tmp_path):
    (tmp_path / "town.osm").write_bytes(town())
    site_list = read_sites(site_csv(D=(0, 0), A=(1.5, 2))).site_list()
    problem = make_problem(site_list, SETTINGS, travel=Router(tmp_path / "town.osm", site_list).travel(RoadSpeeds()))
    (gpx,) = gpx_files(plan_gpx(problem, evaluate(problem, [[Visit("A", 1)]]))).values()
    assert gpx.length_2d() == pytest.approx(3.5 * 1112, rel=0.01)


def test_geojson_is_read_back_longitude_first_and_cut_at_the_date_line():
    data = plan_geojson(PROBLEM, PLAN)
    shapes, features = shapely.from_geojson(data).geoms, json.loads(data)["features"]
    by_kind = [(feature["properties"], shape) for feature, shape in zip(features, shapes, strict=True)]
    stops = [(about["site"], about["quantity"], shape.x) for about, shape in by_kind if about["kind"] == "stop"]
    assert stops == [("A", 4, -179.915), ("B", 3, 180), ("C", 2, 179.9)]
    assert all(shape.is_valid and shape.length < 1 for about, shape in by_kind if about["kind"] == "route")


@pytest.mark.parametrize(
    ("visits", "words"),
    [([Visit("A", 4), Visit("B", 3), Visit("C", 2)], "BREAKS A LIMIT"), ([Visit("A", 4)], "PARTIAL PLAN")],
)
def test_a_broken_limit_or_a_shortage_is_on_every_export_and_every_page(visits, words):
    plan = evaluate(PROBLEM, [visits])
    assert all(words in page for page in pdf_pages(plan_pdf(PROBLEM, plan)))
    assert all(words.encode() in export(PROBLEM, plan) for export in (stops_csv, vehicles_csv, plan_geojson))
    assert words in gpx_files(plan_gpx(PROBLEM, plan))["vehicle-01.gpx"].name


def test_a_leg_with_no_road_is_exported_as_such():
    minutes = PROBLEM.travel.minutes.copy()
    minutes[0, 1] = float("inf")
    problem = replace(PROBLEM, travel=replace(PROBLEM.travel, minutes=minutes))
    plan = evaluate(problem, PLAN.itinerary)
    assert "no road to Waiyevo" in pdf_pages(plan_pdf(problem, plan))[0]
    assert all(b"no road" in export(problem, plan) for export in (stops_csv, vehicles_csv, plan_geojson))


@pytest.mark.parametrize("export", [plan_gpx, plan_geojson])
def test_sites_on_a_plane_have_no_geographic_export(export):
    with pytest.raises(InputError, match="latitude and longitude"):
        export(paper_problem(), evaluate(paper_problem(), []))
