"""Typing a model, and editing a tab's equations. These need no chart, so plotly.js is left out."""

from driving import box
from playwright.sync_api import expect


def without_charts(page):
    """The request is never answered, as on a slow line."""
    page.route("**/plotly.*.js", lambda route: None)


def test_a_model_is_typed_mended_and_linked_by_keyboard(page):
    without_charts(page)
    page.goto("/own", wait_until="commit")
    page.get_by_role("button", name="Just one stock").press("Enter")
    verdict, rate = page.locator("#verdict"), page.get_by_label("Change of x in a year")
    expect(verdict).to_contain_text("The stock persists.")
    for text, level in (("r x (1 - x/K) - 0.1 x", "90"), ("r x (1 - x/K)", "100")):
        rate.fill(text)
        expect(page.locator(".editor")).to_have_attribute("aria-busy", "false")
        expect(verdict.locator(".value").first).to_contain_text(level)
    rate.fill("r x (1 - x/K) - m x")
    expect(page.locator(".editor mark")).to_have_text("m")
    expect(verdict).to_contain_text("The stock persists.")
    page.reload(wait_until="commit")
    expect(rate).to_have_value("r x (1 - x/K) - m x")
    expect(page.locator(".editor mark")).to_have_text("m")
    rate.press("Tab")
    page.keyboard.press("Enter")  # Add m as a parameter
    expect(rate).to_be_focused()
    page.get_by_label("Value of m").fill("0.75")
    page.get_by_label("Title").fill("<i>Mine</i>")
    expect(page.locator(".editor math mfrac")).to_have_count(2)
    expect(verdict.locator(".value").first).to_contain_text("25")
    page.get_by_role("button", name="Done").press("Enter")
    expect(page.get_by_role("heading", name="<i>Mine</i>")).to_be_visible()
    page.evaluate("sessionStorage.clear()")
    page.goto(page.url + "&K=200", wait_until="commit")
    expect(verdict.locator(".value").first).to_contain_text("50")
    page.get_by_role("button", name="Reset", exact=True).click()
    expect(box(page, "K")).to_have_value("100")
    expect(box(page, "m")).to_have_value("0.75")


def test_a_tabs_equations_are_exported_and_edited_at_its_values(page):
    without_charts(page)
    page.goto("/single-stock?view=about&K=800", wait_until="commit")
    with page.expect_download() as saved:
        page.get_by_role("button", name="Python").click()
    assert "K = 800.0" in saved.value.path().read_text("utf-8")
    page.locator(".card").get_by_role("button", name="Edit these equations").press("Enter")
    expect(page.get_by_label("Value of K")).to_have_value("800")
    expect(page.locator("#verdict .value").first).to_contain_text("480")
