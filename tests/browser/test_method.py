import re

from playwright.sync_api import expect

from tests.support import SAMPLES


def test_the_method_page_runs_algorithms_side_by_side(app):
    app.go("Method")
    expect(app.page.locator(".st-key-diagram svg")).to_be_visible()
    app.solve(app.button("Run on the paper's case"))
    expect(app.table("Algorithms").locator("tbody tr")).to_have_count(4)
    expect(app.table("Algorithms").locator("tbody tr").first).to_contain_text(re.compile(r"1,9\d\d"))
    expect(app.page.locator(".scatterlayer .trace")).to_have_count(8)


def test_every_algorithm_gives_plans_for_the_opening_sample(app):
    app.search_for(0.5)
    app.go("Method")
    app.solve(app.button("Run them"))
    expect(app.table("Algorithms").locator("tbody tr")).to_have_count(4)
    expect(app.text("DGWO-F2OPT, DGWO-2OPT, DGWO: the paper's random start found no plan")).to_be_visible()


def test_a_papers_algorithm_plans_an_uploaded_list_on_the_plan_page(app):
    app.upload("towns.csv", (SAMPLES / "chi_chi_1999.csv").read_bytes())
    app.fleet(5, 33)
    app.tab("More settings")
    app.choose("Algorithm", "DGWO-F2OPT")
    expect(app.field("Reserve on drives")).to_be_disabled()
    expect(app.text("the 15% on drives is left out")).to_be_visible()
    app.solve()
    expect(app.text("Found by: DGWO-F2OPT")).to_be_visible()
