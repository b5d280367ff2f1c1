from pathlib import Path

from driving import address_of, drop, open_part, slider, type_value, without_plotly
from playwright.sync_api import expect

from scripts.harness import settle

BOATS = Path(__file__).parents[1] / "fishery_core" / "advice" / "boats.csv"


def test_from_her_boats_to_the_gentlest_plan_by_keyboard_on_a_phone(page):
    without_plotly(page)
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto("/assess#?view.answer.resilience=medium&view.answer.start=unfished")
    drop(page, {"perch.csv": BOATS.read_text()})
    expect(page.locator("#verdict")).to_contain_text("boats (1,200\u00a0now)")
    expect(page.locator("#verdict")).to_contain_text("Good")
    open_part(page, "Advice")
    page.get_by_role("button", name="Explore policies").press("Enter")
    council, asked = page.locator(".council"), []
    page.on("request", lambda request: asked.append(request.url))

    slider(page, "view.plan.effort").press("End")
    expect(council).to_contain_text("Too risky")
    for shown in (council, page.locator("#chart-plan-stock"), slider(page, "view.plan.effort")):
        expect(shown).to_be_in_viewport(ratio=0.9)
    page.get_by_role("button", name="Keep this plan").press("Enter")
    type_value(page, "view.plan.closed", "14")
    expect(page.locator('[data-key="view.plan.closed"]')).to_contain_text("from 0 to 12")
    type_value(page, "view.plan.closed", "2")
    page.get_by_role("button", name="Find the gentlest").press("Enter")
    expect(council).to_contain_text("Sound.")
    expect(council).to_contain_text("best case")
    assert 700 < float(address_of(page)["view.plan.effort"]) < 1200
    assert not any("_work/panel/advice" in url for url in asked)

    type_value(page, "view.plan.obeyed", "10")
    page.get_by_role("button", name="Find the gentlest").press("Enter")
    expect(page.locator(".gentlest")).to_contain_text("No plan is sound if only 10% of a cut is obeyed")
    type_value(page, "view.plan.obeyed", "100")
    settle(page)
    page.get_by_role("button", name="Follow the advice each year").press("Enter")
    expect(page.locator(".plans h4")).to_have_count(4)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
