import re

import pytest
from driving import box, slide, traces, type_value, visit
from playwright.sync_api import expect

from scripts.harness import settle


def test_the_margin_joins_the_verdict_and_closed_views_cost_nothing(page):
    visit(page, "/reserve")
    expect(page.locator("#verdict .margin")).to_be_visible()
    expect(page.locator("#verdict")).to_contain_text("give most at an effort of 4.79")
    expect(page.locator('[data-key="E2"] .shading i')).to_have_count(3)
    type_value(page, "c1", "0.06")
    expect(page.locator("#verdict")).to_contain_text("passes 0.164. To recover, it must then fall below 0.0889.")
    settle(page)
    asked = []
    page.on("request", lambda request: request.post_data and asked.append(request.post_data_json["inputs"][0]["id"]))
    slide(page, "c1", 0.55)
    expect(page.locator("#verdict")).to_contain_text("It is safe if the capture rate c₁ falls below 0.0889")
    assert asked == ["answer", {"panel": "nearest"}]


def test_the_diagram_the_map_and_their_plain_sentences(page):
    visit(page, "/no-reserve?view=tipping&view.parameter=c1&view.up=c1")
    expect(page.locator("#margins")).to_contain_text("Nile perch collapse if E₂ passes 36.9")
    assert traces(page, "branches")["Fold"]["x"] == [pytest.approx(0.197936, rel=1e-5)]
    page.locator("#chart-map .nsewdrag").click(force=True)
    expect(page).to_have_url(re.compile(r"m=0\.[45]\d*&c1=0\.[45]"))
    assert float(box(page, "c1").input_value()) == pytest.approx(0.5, abs=0.02)
    type_value(page, "view.high", "0")
    expect(page.locator(".panel-branches")).to_contain_text("The range of c1 is empty")
    page.locator("#branches").get_by_label("Vary").select_option("p1")
    expect(page.locator(".panel-branches")).to_contain_text("moves no equilibrium")


def test_a_published_claim_opens_its_scenario(page):
    visit(page, "/no-reserve?view=about")
    expect(page.locator("math").first).to_be_visible()
    page.get_by_role("button", name="Show me: Coexistence needs σ").click()
    expect(page.locator("#workspace-reserve .panel-branches")).to_contain_text("Fold where σ is 0.3571")
    expect(page.locator(".panel-recovery")).to_contain_text("72% of open-water haplochromines")
