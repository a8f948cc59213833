"""What is wrong or missing in a list is named, and can be supplied or mended."""

import datetime

import pytest

from ccvrp_core import ReadOptions, read_sites

CAMPS = "id,lat,lon,demand\nD,27.70,85.32,0\nA,27.68,85.29,5\nB,27.67,85.43,6\nC,27.72,85.36,7\n"


def read(text, **options):
    return read_sites(text.encode(), ReadOptions(**options))


def said(reading, severity):
    return [(f.row, f.column, f.message) for f in reading.findings if f.severity == severity]


def test_every_bad_cell_is_found_in_one_pass_and_the_good_rows_are_still_listed():
    reading = read(
        CAMPS + "E,27.7,85.3,\nF,27.7,85.3,-2\nG,north,85.3,lots\nH,27.7,85.3,inf\nI,27.7,85.3,1e99\nJ,27.7,85.3,0"
    )
    errors = said(reading, "error")
    assert [error[:2] for error in errors] == [
        (6, "demand"),
        (7, "demand"),
        (8, "lat"),
        (8, "demand"),
        (9, "demand"),
        (10, "demand"),
    ]
    assert "“-2” is negative" in errors[1][2]
    assert [site.id for site in reading.sites] == ["A", "B", "C", "J"]
    assert (11, None, "A demand of 0 needs no visit: row 11.") in said(reading, "notice")


def test_rows_are_edited_or_left_out_only_on_request_and_that_is_said():
    reading = read(CAMPS + "E,27.7,85.3,x\nF,27.7,85.3,y", edits={(6, "demand"): "9"}, leave_out=frozenset({7}))
    assert [(site.id, site.demand) for site in reading.site_list().sites][-2:] == [("C", 7), ("E", 9)]
    assert {"Edited by you: row 6.", "Left out as you asked: row 7."} <= {f.message for f in reading.findings}


def test_a_swapped_row_is_named_and_swapped_only_on_request():
    text = CAMPS + "E,85.31,27.69,4"
    ((row, _, message),) = said(read(text), "error")
    assert row == 6 and "swapped" in message
    assert read(text, swap=frozenset({6})).site_list().sites[-1].point == (85.31, 27.69)
    assert read(text, trust=frozenset({6})).site_list().sites[-1].point == (27.69, 85.31)


def test_a_far_row_is_a_warning_and_a_swapped_depot_an_error():
    assert [warning[0] for warning in said(read(CAMPS + "E,29.9,85.3,4"), "warning")] == [6]
    assert "latitude first" in read(CAMPS, depot="85.3,27.7").errors[0].message


def test_only_zero_zero_is_a_missing_position():
    reading = read("id,lat,lon,demand\nD,0.1,0.1,0\nA,0,0.2,1\nB,0.2,0,1\nC,0,0,1")
    assert [error[0] for error in said(reading, "error")] == [5]


@pytest.mark.parametrize(
    ("lat", "lon", "expected"),
    [
        ("23°58'12\"N", "120°41′06″E", (23.97, 120.685)),
        ("23.97 N", "W 72.5", (23.97, -72.5)),
        ("S 16 51.18", "179,915 O", (-16.853, -179.915)),
        ("−0°30'", "٣٦٫٥", (-0.5, 36.5)),
    ],
)
def test_positions_are_read_as_people_write_them(lat, lon, expected):
    site = read(f"id\tlat\tlon\tdemand\nA\t{lat}\t{lon}\t1", depot="1,1").sites[0]
    assert (site.y, site.x) == pytest.approx(expected)


@pytest.mark.parametrize(
    "cell", ["23.97 120.5 0 4.9", "23.97, 120.5", "(23.97,120.5)", "23°58'12\"N 120°30'E", "POINT (120.5 23.97)"]
)
def test_one_cell_may_hold_the_whole_position(cell):
    assert read(f"id\tgps\tdemand\nA\t{cell}\t1", depot="1,1").sites[0].point == pytest.approx((120.5, 23.97))


@pytest.mark.parametrize(
    ("text", "options", "demand"),
    [
        ('x,y,demand\n0,0,0\n1,1,"1,200"', {}, 1200),
        ("x;y;demand\n0;0;0\n1;1;1,200\n1;2;2,5", {}, 1.2),
        ("x;y;demand\n0;0;0\n1,5;1;1.200", {}, 1200),
        ("x;y;demand\n0;0;0\n1;1;1,200", {"decimal_mark": "."}, 1200),
        ("x;y;demand\n0;0;0\n1;1;1 200,5 kg\n1;2;3 kg", {}, 1200.5),
        ("x;y;demand\n0;0;0\n1;1;1,200", {}, None),
    ],
)
def test_a_thousands_mark_is_decided_by_evidence_or_asked_about(text, options, demand):
    reading = read(text, **options)
    if demand is None:
        assert "could be 1.2 or 1200" in reading.errors[0].message
    else:
        assert reading.site_list().sites[0].demand == demand


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "id,home_latitude,home_longitude,camp_latitude,camp_longitude,demand\n1,1,1,2,2,3",
            "Which column is the latitude",
        ),
        ("id,a,b,demand\n1,1.5 2.5 0 4,1.6 2.6 0 4,3", "Which column is the position"),
        ("id,lat,lon,rice kg,beans kg\n1,1,1,2,2", "Which column is the demand: “rice kg” or “beans kg”"),
        ("id,lat,lon,people\n1,1,1,2", "Give a demand per person"),
        ("id,lat,lon,demand\n1,1,1,2", "Where is the depot?"),
        ("id,X,Y,demand\n1,85.3211,27.7011,0\n2,85.2906,27.6811,4", "look like degrees"),
        ("id,x,y,demand\n1,0,0,0\n2,1,1,5 kg\n3,1,2,5 kg\n4,2,1,2 t", "not a plain number in kg"),
        (CAMPS + "A,27.7,85.3,1", "“A” stands in rows 3, 6"),
        (CAMPS + "E,27,7,85.3,1", "more cells than the headers"),
        ("id,lat,lon,demand\nD,1,1,0\n", "No site needs anything"),
        ("1,2,3\n4,5,6\n", "Column 1, Column 2"),
    ],
)
def test_what_is_doubtful_is_asked_and_not_guessed(text, words):
    assert any(words in error.message for error in read(text).errors)


def test_projected_metres_are_pointed_out():
    reading = read("id,x,y,demand\nD,780000,2050000,0\nA,786500,2057000,1")
    assert "look like metres, not km" in said(reading, "warning")[0][2]


def test_a_list_of_people_gets_depot_demand_unloading_and_filter_from_the_user():
    text = "Code;District;Lat;Lon;Pers.\nA;Delmas 48;18.5;-72.3;3\nB;Delmastown;18.5;-72.3;7\nC;DELMAS 2;18.5;-72.3;10"
    options = {"columns": {"people": "Pers."}, "where": {"district": "delmas"}, "depot": "B", "unit": "t"}
    site_list = read(text, demand_per_person=0.1, unload_min=5, unload_min_per_unit=10, **options).site_list()
    assert [(site.id, site.demand, site.unload_min) for site in site_list.sites] == [("A", 0.3, 8), ("C", 1, 15)]
    assert (site_list.depots[0].id, site_list.unit) == ("B", "t")


def test_depots_priorities_deadlines_and_hours_are_read():
    text = "id,type,x,y,people,demand_kg,priority,deadline,unloading (h)\n"
    text += "A,site,1,1,10,5,2,14:35,0.5\nD,Depot,0,0,,,,,\nE,warehouse,5,5,,,,,"
    site_list = read(text, departure=datetime.time(11, 0), weight_by_people=True).site_list()
    assert [depot.id for depot in site_list.depots] == ["D", "E"]
    (site,) = site_list.sites
    assert (site.priority, site.deadline_min, site.unload_min, site_list.unit) == (20, 215, 30, "kg")
    assert "Set the departure time" in read(text).errors[0].message


def test_sites_may_share_a_p_code():
    reading = read("pcode,lat,lon,demand\nNP1,27.7,85.3,0\nNP1,27.6,85.3,1\nNP2,27.5,85.3,1")
    assert [site.id for site in reading.site_list().sites] == ["2", "3"]


def test_the_three_field_files(shared):
    haiti = read_sites(shared / "field/haiti_camps_2013.csv", ReadOptions(depot="18.58,-72.29", demand_per_person=1))
    assert (len(haiti.site_list().sites), sum(site.demand for site in haiti.sites)) == (352, 278_945)
    assert [haiti.rows[row].people for row, _, message in said(haiti, "warning") if "in the sea" in message] == [36_010]

    nepal = read_sites(shared / "field/nepal_sites_2015.geojson", ReadOptions(depot="27.70,85.36", demand_per_person=1))
    assert [nepal.rows[error.row].id for error in nepal.errors] == ["KTM001", "BKT001"]

    options = ReadOptions(depot="23.91,120.68", demand_per_person=1, where={"縣市及鄉鎮市區": "南投縣"})
    assert len(read_sites(shared / "field/taiwan_shelters.csv", options).site_list().sites) == 387


@pytest.mark.parametrize("name", ["Suma", "Total Camp", "@sum", "Source Chaude", "#1"])
def test_a_site_with_a_position_is_no_total_or_footnote_whatever_its_name(name):
    assert read(CAMPS + f"{name},27.7,85.3,4").site_list().sites[-1].id == name


def test_a_site_out_at_sea_is_a_warning_but_a_list_on_an_atoll_is_not():
    ashore = "".join(f"S{k},18.4{k},-72.{2 + k % 5},1\n" for k in range(10))
    ((row, _, message),) = said(read("id,lat,lon,demand\nD,18.5,-72.3,0\nX,18.68,-72.55,1\n" + ashore), "warning")
    assert row == 3 and "from the coast" in message
    atoll = "id,lat,lon,demand\nD,-8.52,179.19,0\n" + ashore.replace("18.4", "-8.5").replace("-72.", "179.1")
    assert said(read(atoll), "warning") == []


def test_a_whole_list_at_sea_is_a_warning_with_the_sign_that_would_mend_it():
    lima = "id,lat,lon,demand\nD,12.05,-77.04,0\nA,12.10,-77.01,4\nB,12.00,-77.08,5"
    (warning,) = read(lima).findings[:1]
    assert "whole list lies at sea" in warning.message
    south = next(choice for choice in warning.choices if "south" in choice.label)
    assert read_sites(lima.encode(), ReadOptions().choosing(south)).whereabouts == "near Lima, Peru"


def test_a_list_on_one_point_is_a_warning():
    assert "one point" in said(read("id,lat,lon,demand\nD,37,36,0\nA,37,36,1\nB,37,36,1"), "warning")[0][2]


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [
        ("unloading (in hours)", "1.5", 90),
        ("unloading (days)", "2", 2880),
        ("unloading (mm:ss)", "12:30", 12.5),
        ("unloading (approx.)", "7", 7),
    ],
)
def test_a_time_is_in_the_unit_that_its_header_names(header, cell, minutes):
    assert read(f"x,y,demand,{header}\n0,0,0,\n1,1,1,{cell}").sites[0].unload_min == minutes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lat;lon;people\n18.54;-72.3;1.200", "could be 1.2 or 1200"),
        ("lat,lon,people\n18.54,-72.3,1.200", "would be 1.2 people"),
        ("lat,lon,people,deadline\n18.54,-72.3,5,05:30", "no time of day after the departure"),
        ("id,name,lat,lon,people\n7,Total Delmas 33,,,40", "latitude is blank"),
    ],
)
def test_what_would_be_a_wrong_number_is_an_error(text, words):
    reading = read(text, depot="18.5,-72.3", demand_per_person=15, departure=datetime.time(6))
    assert words in reading.errors[0].message


def test_a_filter_prefers_the_exact_value_and_one_header_may_name_both_axes():
    text = "dept;Lat/Lon;demand\nNord;19.7, -72.2;1\nNord-Est;19.6, -71.8;2"
    assert [site.demand for site in read(text, depot="19.7,-72.1", where={"dept": "nord"}).site_list().sites] == [1]
