"""Typing a model, and editing a tab's equations. These need no chart, so plotly.js is left out."""

from driving import box, without_plotly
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


def test_a_rename_is_followed_and_no_work_is_lost(page):
    without_plotly(page)
    model = '{"title":"Mine","stocks":{"x":{"rate":"x (1 - x/100)","start":10,"fished":true}}}'
    page.goto(f"/own?model={model}&E_x=0.25&view.edit=1")
    page.get_by_label("Name", exact=True).fill("cod")
    page.get_by_role("button", name="Done").click()
    expect(box(page, "E_cod")).to_have_value("0.25")
    page.get_by_role("button", name="Edit these equations").first.click()
    rate = page.get_by_label("Change of cod in a year")
    expect(rate).to_have_value("cod (1 - cod/100)")
    rate.fill("cod (1 -")
    page.get_by_role("button", name="Done").click()
    expect(page.locator(".unfinished")).to_contain_text("not in force")
    page.get_by_role("button", name="Mend it").click()
    page.get_by_role("button", name="Just one stock").click()
    expect(page.locator(".editor .rate")).to_be_in_viewport()
    page.get_by_role("button", name="Back to “Mine”").first.click()
    expect(rate).to_have_value("cod (1 -")
    page.get_by_role("button", name="Done").click()
    page.get_by_role("button", name="Discard it").click()
    other = model.replace("Mine", "Taught")
    page.evaluate("model => fishery.store.go({ fresh: true, set: { model, 'view.lesson': 'any' } })", other)
    expect(page.get_by_role("heading", name="Taught")).to_be_visible()
    page.get_by_role("button", name="Back to “Mine”").click()
    expect(box(page, "E_cod")).to_have_value("0.25")
    expect(page.locator(".earlier")).to_have_count(0)
