"""No part of a position is dropped."""

import pytest

from ccvrp_core import ReadOptions, read_sites


def read(headers, cells, options=None):
    return read_sites(f"id;demand;{headers}\nD;0;{cells}\nA;5;{cells}".encode(), options)


@pytest.mark.parametrize(
    ("headers", "cells", "point"),
    [
        ("lat;lon", "12.1 South;77.01 West", (-77.01, -12.1)),
        ("Lintang;Bujur", "6.9 LS;107.6 BT", (107.6, -6.9)),
        ("緯度;経度", "北緯35度42分;東経139度45分", (139.75, 35.7)),
        ("position", "12.1 Sur, 77.01 Oeste", (-77.01, -12.1)),
        ("Широта;хв;сек;Довгота;хв;сек", "37;34;48;36;55;12", (36.92, 37.58)),
        ("lat;lon;Datum;crs", "37.58;36.92;21.12.2026;WGS 84", (36.92, 37.58)),
    ],
)
def test_hemispheres_and_parts_in_other_words(headers, cells, point):
    assert read(headers, cells).site_list().sites[0].point == pytest.approx(point)


@pytest.mark.parametrize(
    ("headers", "cells", "column"),
    [
        ("lat;';lon;''", "37;34;36;55", "'"),
        ("lat;lat sign;lon", "12.1;-;77.01", "lat sign"),
        ("lat;lon;datum", "35.68;139.7;Tokyo", "datum"),
        ("x (miles);y (miles)", "3;4", None),
    ],
)
def test_what_may_move_a_position_is_asked_about(headers, cells, column):
    assert read(headers, cells).errors[0].column == column


def test_a_column_that_names_the_system_is_offered():
    table = "x;y;crs", "316330;4161224;EPSG:32637"
    options = ReadOptions().choosing(read(*table).errors[0].choices[0])
    assert read(*table, options).site_list().sites[0].point == pytest.approx((36.92, 37.58), abs=1e-3)


def answered(headers, cells, label):
    """The site's position, once the one question has been answered by the choice with that label."""
    text, options = f"demand;{headers}\n5;{cells}".encode(), ReadOptions(depot="37.54,36.95")
    (question,) = read_sites(text, options).errors
    (choice,) = [choice for choice in question.choices if choice.label.startswith(label)]
    return read_sites(text, options.choosing(choice)).site_list().sites[0].point


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Lat (DMS);Lon (DMS)", "37.3448;36.5512"),
        ("lat_dms;lon_dms", "37,3448 N;36,5512 E"),
        ("Lat (DDM);Lon (DDM)", "37.348;36.552"),
        ("Coordinates (DMS)", "37.3448, 36.5512"),
    ],
)
def test_minutes_that_look_like_decimals_are_asked_about(headers, cells):
    assert answered(headers, cells, "With minutes") == pytest.approx((36.92, 37.58))
    assert answered(headers, cells, "Decimal") == pytest.approx((36.55, 37.345), abs=0.005)


@pytest.mark.parametrize("cells", ["37°34'48;36°55'12", "37.58;36.92"])
def test_degrees_that_can_be_read_in_one_way_only_are_not_asked_about(cells):
    reading = read_sites(f"demand;Lat (DMS);Lon (DMS)\n5;{cells}".encode(), ReadOptions(depot="37.54,36.95"))
    assert reading.site_list().sites[0].point == pytest.approx((36.92, 37.58))


@pytest.mark.parametrize(
    ("header", "cell", "point"),
    [
        *[(header, "87.62,43.82", (87.62, 43.82)) for header in ("经纬度", "經緯度", "経緯度")],
        ("经纬度", "43.82N 87.62E", (87.62, 43.82)),
        ("经纬度", "30.66,104.06", (104.06, 30.66)),
        ("緯度経度", "43.82,87.62", (87.62, 43.82)),
        ("coordinates", "[104.06, 30.66]", (104.06, 30.66)),
        ("coordinates", "[30.66, 104.06]", (104.06, 30.66)),
        ("latlng", "[43.82, 87.62]", (87.62, 43.82)),
        ("_geolocation", "[43.82, 87.62]", (87.62, 43.82)),
    ],
)
def test_the_order_in_one_cell_follows_the_header_or_the_numbers(header, cell, point):
    reading = read_sites(f"demand;{header}\n5;{cell}".encode(), ReadOptions(depot="40,90"))
    assert reading.site_list().sites[0].point == point


def test_the_order_in_square_brackets_is_asked_about():
    assert answered("coordinates", "[36.92, 37.58]", "Longitude first") == (36.92, 37.58)
    assert answered("position", "[37.58,36.92,0]", "Latitude first") == (36.92, 37.58)
    (question,) = read_sites(b'[{"gps": [36.92, 37.58], "demand": 5}]', ReadOptions(depot="37.54,36.95")).errors
    assert "Which comes first" in question.message
