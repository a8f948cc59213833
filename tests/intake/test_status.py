"""A closed site or a broken vehicle is not planned for without a word."""

import pytest

from tests.intake.spelling import asked, fleet, sites


@pytest.mark.parametrize(
    "column",
    [
        ("Statut du site", "Ouvert", "Fermé"),
        ("Situação", "Ativo", "Desativado"),
        ("Estado", "Activo", "Clausurado"),
        ("Stato", "Attiva", "Chiusa"),
        ("Is active", "yes", "no"),
        ("Site open?", "yes", "no"),
        ("Activa", "sí", "no"),
        ("Approved", "yes", "no"),
        ("Date closed", "", "2024-01-01"),
    ],
)
def test_a_closed_site_is_asked_about(column):
    answer = asked(sites(*column)).choices[0].value
    assert [site.id for site in sites(*column, answers=answer).site_list().sites] == ["S0"]


def test_an_unknown_state_beside_an_open_one_is_asked_about_but_a_province_or_a_damage_is_not():
    assert "Suspendido" in asked(sites("Estado", "Activo", "Suspendido")).message
    assert not sites("Estado;Condition", "Nayarit;Good", "Jalisco;Damaged").errors


@pytest.mark.parametrize(
    "column",
    [
        ("État", "Bon", "En réparation"),
        ("Estado", "Operativo", "En taller"),
        ("Serviceable", "Y", "N"),
        ("Availability", "Yes", "No"),
        ("Available?", "✓", "✗"),
    ],
)
def test_a_broken_vehicle_is_left_out_with_a_warning(column):
    reading = fleet("name,capacity,{}\nVan,9,{}\nBus,9,{}".format(*column))
    assert ([row["name"] for row in reading.rows], [f.severity for f in reading.findings]) == (["Van"], ["warning"])


@pytest.mark.parametrize("column", [("Condition", "Good", "Damaged"), ("Remarks", "new tyres", "broken down")])
def test_a_vehicle_that_may_be_broken_is_asked_about(column):
    assert column[2] in asked(fleet("name,capacity,{}\nVan,9,{}\nBus,9,{}".format(*column))).message


@pytest.mark.parametrize(
    "column",
    [
        ("_validation_status", "Approved", "On Hold", "Not Approved"),
        ("_validation_status", "", "validation_status_on_hold", "validation_status_not_approved"),
        ("_validation_status/label", "Approved", "On Hold", "Not Approved"),
        ("_validatio", "Approved", "On Hold", "Not Approved"),
        ("ReviewState", "edited", "hasIssues", "rejected"),
        ("__system/reviewState", "", "hasIssues", "rejected"),
    ],
)
def test_a_submission_on_hold_is_asked_about_and_a_rejected_one_stays_out(column):
    kept = [sites(*column, answers=choice.value).site_list().sites for choice in asked(sites(*column)).choices]
    assert [[site.id for site in some] for some in kept] == [["S0", "S1"], ["S0"]]


@pytest.mark.parametrize(
    "column",
    [
        *[(header, "", "Closed") for header in ("Opening hours", "Hours", "Opening days", "Open until", "Open from")],
        *[(header, "", "fermé") for header in ("Horaires", "Jours d'ouverture")],
    ],
)
def test_hours_that_only_say_closed_are_asked_about(column):
    answer = asked(sites(*column)).choices[0].value
    assert [site.id for site in sites(*column, answers=answer).site_list().sites] == ["S0"]


@pytest.mark.parametrize("header", ["Closing remarks", "Closing balance"])
def test_a_closing_that_is_no_time_is_no_status(header):
    assert len(sites(header, "", "unavailable").site_list().sites) == 2
