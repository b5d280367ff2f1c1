"""A badge opens its working, which follows the sliders and costs nothing while it is closed."""

from driving import type_value, visit, without_plotly
from playwright.sync_api import expect

from scripts.harness import settle


def test_a_badge_opens_a_working_that_follows_the_sliders_and_is_copied_as_latex(page):
    without_plotly(page)
    visit(page, "/single-stock?r=1&q=0.01&E=30")
    asked = []
    page.on("request", lambda request: asked.append(request.post_data or ""))
    type_value(page, "E", "40")
    settle(page)
    assert asked
    assert not any('"working"' in body for body in asked)

    page.locator("#verdict, .badges").get_by_role("button", name="stable").first.click()
    conditions = page.locator(".working .conditions")
    expect(conditions).to_contain_text("0.6>0")
    type_value(page, "E", "75")
    expect(conditions).to_contain_text("0.25>0")
    page.evaluate("() => { navigator.clipboard.writeText = async (text) => { window.copied = text; }; }")
    page.get_by_role("button", name="Copy as LaTeX").click()
    assert r"\begin{pmatrix} -0.25 \end{pmatrix}" in page.evaluate("window.copied")

    type_value(page, "E", "120")
    expect(page.locator("#working")).to_contain_text("does not exist at these values")
    page.locator("#working").get_by_role("button", name="Close").click()
    expect(page.locator("#working .card")).to_have_count(0)
