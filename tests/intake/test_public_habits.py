"""Habits of public shelter lists, in lists of our own making."""

import pytest

from ccvrp_core import ReadOptions, read_sites


def read(text, **options):
    return read_sites(text.encode(), ReadOptions(**options))


@pytest.mark.parametrize(
    ("number", "name"), [("避難所No", "避難所名称"), ("Shelter type", "Shelter long name"), ("Camp", "Full name")]
)
def test_the_name_is_the_column_that_says_so_and_not_the_first_that_mentions_a_site(number, name):
    reading = read(f"{number},{name},lat,lon\nEast 1,Alder,34.7,137.7\nEast 2,Birch,34.8,137.7", demand=1)
    assert [site.name for site in reading.sites] == ["Alder", "Birch"]


@pytest.mark.parametrize("header", ["capacity", "plasser", "Capacidad de personas", "Kapasite"])
def test_a_capacity_is_offered_as_the_people_with_the_reason_for_asking(header):
    text, options = f"name,lat,lon,{header}\nAlder,34.7,137.7,40", {"depot": "34.7,137.8", "demand_per_person": 2}
    (asked,) = read(text, **options).errors
    assert "capacity may not be the number" in asked.message
    assert read_sites(text.encode(), ReadOptions(**options).choosing(asked.choices[0])).sites[0].demand == 80


BARE = "Liceo Uno;-73.0512;-36.8261\nEscuela Dos;-73.0433;-36.8102\nGimnasio Tres;-73.0610;-36.8355"


def test_a_list_with_no_headers_has_its_degrees_and_names_offered():
    options = ReadOptions(depot="-36.8,-73.0", demand=1)
    (right,) = [c for c in read_sites(BARE.encode(), options).errors[0].choices if "near Concepción" in c.label]
    reading = read_sites(BARE.encode(), options := options.choosing(right))
    (offer,) = [choice for finding in reading.findings for choice in finding.choices]
    site = read_sites(BARE.encode(), options.choosing(offer)).site_list().sites[0]
    assert (site.name, site.y, site.x) == ("Liceo Uno", -36.8261, -73.0512)


def test_a_typed_depot_is_not_blamed_alone_when_the_whole_list_may_be_swapped():
    options = ReadOptions(depot="-36.8,-73.0", demand=1, columns={"lat": "Column 2", "lon": "Column 3"})
    (error,) = read_sites(BARE.encode(), options).errors
    site_list = read_sites(BARE.encode(), options.choosing(error.choices[0])).site_list()
    assert (site_list.depots[0].y, site_list.sites[0].y) == (-36.8, -36.8261)
