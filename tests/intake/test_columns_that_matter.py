"""A column that looks as if it mattered is a question, and is not only listed as unused."""

import pytest

from tests.intake.spelling import asked, fleet, sites


@pytest.mark.parametrize(
    "column",
    [
        ("Vehicles not allowed", "none", "Lorry"),
        ("Véhicules interdits", "", "Camion"),
        ("Access", "yes", "no"),
        ("Access", "good", "4x4 only"),
        ("Road access", "paved", "on foot"),
        ("Accès", "oui", "à pied"),
        ("Access constraints", "no", "yes"),
    ],
)
def test_a_limit_on_access(column):
    choices = asked(sites(*column)).choices
    kept = [sites(*column, **{choice.option: choice.value}).site_list().sites for choice in choices]
    assert [[site.id for site in some] for some in kept] == [["S0", "S1"], ["S0"]]


@pytest.mark.parametrize(
    "column",
    [("Access", "yes", "good"), ("Access to water", "yes", "no"), ("Wheelchair access", "no"), ("Banned trucks", "-")],
)
def test_access_that_limits_no_vehicle(column):
    assert not sites(*column).errors


@pytest.mark.parametrize(
    ("column", "weights"),
    [(("Rank", 1, 2), [2, 1]), (("Severity", 5, 2), [5, 2]), (("Severity", "Severe", "Minor"), [3, 1])],
)
def test_what_may_be_a_priority(column, weights):
    columns = asked(sites(*column)).choices[0].value
    assert [site.priority for site in sites(*column, columns=columns).site_list().sites] == weights


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Return by", "17:00"), ("Back by", "1700"), ("Heure de retour", "17h"), ("max,Return by", "600,5pm")],
)
def test_the_time_by_which_a_vehicle_must_be_back(header, cell):
    text = f"name,capacity,start,{header}\nVan,9,09:00,{cell}"
    reading = fleet(text, columns=asked(fleet(text)).choices[0].value)
    assert (reading.rows[0]["max_min"], reading.findings) == (480, ())


@pytest.mark.parametrize(
    "column",
    [
        ("Site statu", "open", "closed"),
        ("Operationa", "open", "closed"),
        ("Date close", "", "2024-01-01"),
        ("ReviewStat", "approved", "hasIssues"),
        ("Priority (", 1, 3),
    ],
)
def test_a_header_that_a_shapefile_has_cut_off(column):
    assert column[0] in str(asked(sites(*column)))
