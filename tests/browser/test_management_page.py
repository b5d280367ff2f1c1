import re

from driving import box, settle, type_value, visit
from playwright.sync_api import expect


def test_a_closed_season_is_made_compared_and_restored(page):
    visit(page, "/single-stock?E=44&horizon=20&view=policies")
    page.get_by_label("First month").select_option(label="November")
    page.get_by_label("Last month").select_option(label="February")
    page.get_by_role("button", name="Add", exact=True).click()
    page.get_by_role("button", name="Compare with no measures").click()
    expect(page.get_by_role("row", name="No measures")).to_contain_text("Not precautionary")
    box(page, "view.form.name").fill("Winter rest")
    page.get_by_role("button", name="Keep to compare").click()
    expect(page.get_by_role("rowheader", name="Winter rest")).to_contain_text("from November through February")
    settle(page)
    table, address = page.locator("#comparison table").inner_text(), page.url
    page.goto("about:blank")
    visit(page, address)
    assert page.locator("#comparison table").inner_text() == table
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
    expect(page.locator("#kobe")).to_contain_text("Low, and overfishing")
    type_value(page, "view.floor", "80")
    expect(page.locator("#protection")).to_contain_text("costs 25% of the greatest rent")
    page.get_by_role("link", name="As printed").click()
    expect(page.locator("#targets")).to_contain_text("There is none. No constant effort gives a stable state")
    expect(page.locator("#kobe")).to_contain_text("There is no MSY")
