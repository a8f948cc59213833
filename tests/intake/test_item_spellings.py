"""An item's weight and stock are read, or asked about, under other headers too."""

import pytest

from ccvrp_core import InputError, Item, read_items
from tests.intake.spelling import asked, sites


@pytest.mark.parametrize(
    "headers",
    [
        "Article,Poids unitaire (kg),Quantité par personne,Stock disponible",
        "Producto,Peso unitario (kg),Cantidad por persona,Existencia",
        "Description,Unit weight (kg),Qty per person,In stock",
        *[
            f"item,kg,per_person,{stock}"
            for stock in ("Qty in stock", "On hand", "Total stock", "Stock total", "在庫数")
        ],
    ],
)
def test_other_headers_give_the_same_items(headers):
    table = read_items(f"{headers}\nRice,25,0.1,100".encode())
    assert (table.items, table.stock) == ((Item("Rice", 25, 0, 0.1),), {"": (100,)})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *[(f"item,kg,{header}\nRice,25,100", "Is this the stock") for header in ("Available", "Quantity", "KCM stock")],
        ("item,kg,stock,unit\nRice,25,100,MT", "row 2, column “unit”: What is in MT"),
        ("item,kg,stock,stock unit\nRice,25,100,kg", "What is in kg"),
        ("item,weight,unit\nSoap,250,g", "What is in g"),
        *[(f"item,{header}\nRice,2500", "the weight of a unit") for header in ("Total weight", "weight (kg per 100)")],
        ("item,kg,Qty/person\nRice,25,1", "for each person"),
        ("item,kg\nRice,25\nNotebooks,", "“Notebooks” has no weight"),
        ("item,kg\nRice,n/a\nSoap,1", "row 2, column “kg”"),
    ],
)
def test_what_may_be_misread_stops_the_reading(text, words):
    with pytest.raises(InputError, match=words):
        read_items(text.encode())


def test_a_column_of_units_that_agrees_is_no_question():
    assert read_items(b"item,kg,stock,unit\nRice,1,500,kg\nWater,1,900,L\nTent,40,7,pcs").stock == {"": (500, 900, 7)}


def test_access_is_known_or_asked_about():
    assert sites("Vehículos permitidos", "Pickup").sites[0].only_vehicles == ("Pickup",)
    assert "may enter" in asked(sites("Accessible by", "Pickup")).message


def test_small_units_are_converted_and_a_note_is_no_status():
    (item,) = read_items(b"item,weight (oz),volume (ml),notes\nTape,16,300,for shelter repair").items
    assert (item.kg, item.m3) == (0.45359237, 0.0003)
