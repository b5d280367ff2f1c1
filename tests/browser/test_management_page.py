import re

from driving import address_of, box, type_value, visit, without_plotly
from playwright.sync_api import expect

from scripts.harness import settle


def test_a_closed_season_is_made_compared_and_restored(page):
    visit(page, "/single-stock?E=44&horizon=20&view=policies")
    page.get_by_label("First month").select_option(label="November")
    page.get_by_label("Last month").select_option(label="February")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator("#comparison").get_by_role("row", name="These measures")).to_be_visible()
    expect(page.locator("#comparison").get_by_role("row", name="No measures")).to_contain_text("Not precautionary")
    page.get_by_text("Keep this policy").click()
    box(page, "view.form.name").fill("Winter rest")
    box(page, "view.form.name").press("Enter")
    expect(page.locator("#comparison").get_by_role("rowheader", name="Winter rest")).to_be_visible()
    expect(box(page, "view.form.name")).to_be_hidden()
    expect(page.locator(".panel-measures")).to_contain_text("from November through February")
    settle(page)
    table, address = page.locator("#comparison table").first.inner_text(), page.url
    page.goto("about:blank")
    visit(page, address)
    assert page.locator("#comparison table").first.inner_text() == table
    expect(page.locator(".panel-measures")).to_contain_text("Closed season for the fleet")

    page.get_by_label("Add a measure").select_option(label="Moratorium")
    box(page, "view.form.until").fill("3")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator('[data-key="view.form.until"] .complaint')).to_contain_text("Until year is 3")
    expect(box(page, "view.form.until")).to_have_value("3")


def test_a_reference_point_is_applied_and_a_missing_one_says_why(page):
    visit(page, "/single-stock?view=harvest")
    page.get_by_role("button", name="Apply: Open access").click()
    expect(page).to_have_url(re.compile("E=40"))
    expect(page.locator("#kobe")).to_contain_text("Low, and fished too hard")
    type_value(page, "view.floor", "80")
    expect(page.locator("#protection")).to_contain_text("costs 25% of the greatest rent")
    page.get_by_role("link", name="Runaway predator").click()
    expect(page.locator("#targets")).to_contain_text("There is none. No constant effort gives a stable state")
    expect(page.locator("#kobe")).to_contain_text("There is no MSY")


def test_a_measure_is_adjusted_in_place_tuned_and_removed(page):
    rule = '{"E":{"kind":"quota","catch":60,"max_effort":80}}'
    season = '[{"from":0.25,"until":0.5,"every":1,"parameters":{"E":0}}]'
    visit(page, f"/single-stock?horizon=10&uncertainty.runs=200&view=policies&rules={rule}&changes={season}")
    measures = page.locator(".panel-measures")
    measures.get_by_role("slider", name="First month").fill("11")
    expect(measures).to_contain_text("from November through January")
    measures.get_by_role("slider", name="Catch a year").fill("150")
    expect(page.locator("#comparison").get_by_role("row", name="These measures")).to_contain_text(
        "not safe"
    )  # ten years are too few to show it
    type_value(page, "E", "33")
    expect(page.locator("#comparison").get_by_role("row", name="No measures")).to_contain_text("E\u00a0=\u00a020")
    measures.get_by_role("button", name="Remove: Closed season").click()
    expect(page.locator("#measures")).to_be_focused()
    expect(measures).not_to_contain_text("Closed season")
    expect(measures.get_by_role("textbox", name="Catch a year")).to_have_value("200")
    measures.get_by_role("button", name="Find the best").click()
    expect(measures.get_by_role("status")).to_contain_text("The best is")
    expect(measures.get_by_role("textbox", name="Catch a year")).not_to_have_value("200")
    measures.get_by_role("slider", name="Most effort").fill("20")
    expect(measures.get_by_role("status")).to_have_count(0)  # it was the best of another policy


def test_nothing_stale_looks_fresh_or_can_be_acted_on(page):
    without_plotly(page)
    page.goto("/single-stock?view=harvest")
    apply = page.locator(".tile", has_text="Greatest rent").get_by_role("button")
    expect(apply).to_be_visible()
    held = []
    page.route("**/_work/panel/targets", held.append)
    page.evaluate("fishery.store.set({ w: '50' })")
    apply.press("Enter")
    assert "E" not in address_of(page)
    page.get_by_role("button", name="Stop").first.click()
    expect(page.locator(".panel-targets > .stale-note")).to_be_visible()
    expect(page.locator(".panel-targets > .stale")).to_have_css("opacity", "0.4")
    apply.press("Enter")
    assert "E" not in address_of(page)
