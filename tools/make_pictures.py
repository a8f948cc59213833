"""Write the pictures of the README and the guide, by going through the guide's morning in Chromium.

python -m tools.make_pictures
"""

from pathlib import Path

from benchmarks.browser import dashboard
from ccvrp_core.samples import sample_bytes
from tests.browser.driver import App

DOCS = Path(__file__).parents[1] / "docs"


def main() -> None:
    with dashboard() as (server, browser):
        app = App(browser.new_context(viewport={"width": 1366, "height": 768}).new_page(), server.url)

        def picture(name: str) -> None:
            app.page.mouse.move(0, 0)
            app.page.wait_for_timeout(1500)
            app.page.screenshot(path=DOCS / f"{name}.png")

        def solved(name: str, last_to_come: str) -> None:
            app.solve()
            app.page.get_by_text(last_to_come).first.wait_for(timeout=180_000)
            app.page.get_by_role("button", name="Stop proving").wait_for(state="detached", timeout=180_000)
            app.page.locator('[class*="st-key-offer-"] button:disabled').first.wait_for(
                state="detached", timeout=180_000
            )
            app.page.get_by_text("Still comparing").wait_for(state="detached", timeout=180_000)
            picture(name)

        solved("screenshot", "No plan can cut")
        app.upload("chi_chi_1999.csv", sample_bytes("chi_chi_1999.csv"))
        app.fleet(5, 33)
        app.fill("TNormal", "5 h")
        picture("guide-sites")
        solved("guide-plan", "Plan (PDF)")
        app.issue(1, "Nantou")
        app.click("Record or replan")
        app.set_time("The time now", "09:30")
        app.click("Done")
        picture("guide-operation")
        app.go("Plan")
        app.upload("chi_chi_1999.csv", sample_bytes("chi_chi_1999.csv"))
        app.fleet(2, 33)
        solved("guide-shortage", "vehicles: all by")


if __name__ == "__main__":
    main()
