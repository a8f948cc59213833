"""However many sites go short, and whatever they are called, the PDF stays short and says each reason once."""

import pytest

from ccvrp_core import Site, Visit, evaluate, plan_pdf
from ccvrp_core.present.colours import SHARES
from ccvrp_core.present.scene import share_scene
from tests.support import pdf_pages, plane

FULL = "no vehicle has room for it"


def short_of(count, name=lambda k: f"Camp number {k}", **fields):
    sites = [Site(f"id{k}x", k % 60, k // 60, 10, name=name(k), **fields) for k in range(count)]
    problem = plane(Site("A", 0, 0, 10), *sites, capacity=10)
    return problem, evaluate(problem, [[Visit("A", 10)]])


def text_of(pages):
    return " ".join(" ".join(pages).split())


@pytest.mark.parametrize(("count", "most_pages"), [(1, 3), (300, 6), (3000, 24)])
def test_every_site_is_listed_under_one_reason(count, most_pages):
    pages = pdf_pages(plan_pdf(*short_of(count)))
    assert len(pages) <= most_pages
    assert text_of(pages).count(FULL) == 1
    assert {f"id{k}x" for k in range(count)} <= set(text_of(pages).split())


def test_very_long_names_take_a_line_or_two():
    pages = pdf_pages(plan_pdf(*short_of(300, lambda k: ("W" * 500, "Centre de " * 50)[k % 2])))
    assert len(pages) <= 9


def test_proofs_that_each_name_their_own_minutes_share_one_reason():
    text = text_of(pdf_pages(plan_pdf(*short_of(40, deadline_min=0.5))))
    assert text.count("Even driven to directly") == 1 and "390 units short at 39 sites" in text


def test_the_map_colours_each_site_by_its_share():
    problem = plane(*(Site(str(got), got, 1, 9) for got in (0, 2, 3, 8, 9)))
    plan = evaluate(problem, [[Visit(str(got), got) for got in (2, 3, 8, 9)]])
    _, *marks = share_scene(problem, plan).marks
    assert [mark.colour for mark in marks] == list(SHARES.values())
    assert marks[0].kind == "unserved" and "Gets 88.8%: 8 of 9 units" in marks[3].tip
