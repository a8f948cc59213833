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
