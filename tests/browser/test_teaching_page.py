import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from driving import eventually, open_part, open_view, slider, visit, without_plotly
from playwright.sync_api import expect

from layouts.features.lessons.lesson import explanation, lessons
from layouts.language.wording import number, state_title
from layouts.page import views
from scripts.harness import settle


def drag_to_the_mark(page, key):
    track, mark = (one.bounding_box() for one in (slider(page, key), page.locator(".target i")))
    height = track["y"] + track["height"] / 2
    page.mouse.move(track["x"] + track["width"] / 3, height)
    page.mouse.down()
    page.mouse.move(mark["x"] + mark["width"] / 2 + 1, height, steps=2)
    page.mouse.up()


def tiles_of(page):
    """Each tile's value, and its change."""
    found = page.locator("#verdict .figures li").evaluate_all(
        "tiles => tiles.map(one => ['.label', 'b', 'small'].map(part => one.querySelector(part)?.textContent ?? ''))"
    )
    return {label: (value, change) for label, value, change in found}


@pytest.mark.parametrize("name", lessons())
def test_each_lesson_is_walked_by_dragging_and_its_text_is_true_of_the_screen(page, name):
    without_plotly(page)
    lesson, card = lessons()[name], page.locator(".lesson")
    model = lesson.equations
    page.goto("/single-stock?view=data")
    page.get_by_text("Lessons", exact=True).click()
    page.get_by_role("button", name=lesson.title).click()
    for place, step in enumerate(lesson.steps, 1):
        expect(card).to_contain_text(step.predict)
        expect(page.locator("#verdict")).to_be_hidden()
        expect(page.locator(".view .card:visible")).to_have_id("stocks")
        card.get_by_role("button", name=step.choices[step.answer - 1], exact=True).click()
        expect(page.locator("[data-spotlight]")).to_have_attribute("data-key", step.slider)
        expect(slider(page, step.slider)).to_be_in_viewport()
        drag_to_the_mark(page, step.slider)
        results = lesson.results(step)
        expect(card).to_contain_text("Right. " + explanation(step, results))
        expect(page.locator(".panel-answer")).to_have_attribute("aria-busy", "false")

        tiles = tiles_of(page)
        labels = {"catch": "Catch", "rent": "Rent"} | {one.name: state_title(model, one.name) for one in model.stocks}
        for fact in set(re.findall(r"\{after\.(\w+)\}", step.why)) & labels.keys():
            (value, change), before, after = (
                tiles[labels[fact]],
                results.get(f"before.{fact}"),
                results[f"after.{fact}"],
            )
            assert value == number(after)
            if before and f"{{before.{fact}}}" in step.why:
                assert change[:1] == ("▲" if after > 1.005 * before else "▼" if after < 0.995 * before else "")
            if f"after.{fact} = before.{fact}" in step.claims:
                assert change == ""
        assert "badge" not in step.why  # lessons hide them
        if "Press Play" in step.why:
            expect(page.get_by_role("button", name="Play")).to_be_visible()
        if "branch diagram" in step.why:
            expect(page.locator("#branches").get_by_label("Vary")).to_have_value(step.slider)
        card.get_by_role("button", name="Finish" if place == len(lesson.steps) else "Next step").click()
    expect(card).to_have_count(0)


def test_a_lesson_explains_only_its_own_values_and_fits_an_old_projector(page):
    without_plotly(page)
    page.set_viewport_size({"width": 1024, "height": 768})
    step = "view.lesson=6-calm&view.lesson.step=3&view.lesson.guess=1&view.log=1&view.projector=1"
    page.goto(f"/mpa?horizon=10000&gamma=0.05&E=0.01&{step}")
    expect(page.locator(".lesson")).to_contain_text("Other values have changed too")
    page.get_by_role("button", name="Move it for me").click()
    expect(page.locator(".lesson")).to_contain_text("Right.")
    expect(page.locator("#chart-stocks")).to_be_in_viewport(ratio=0.95)
    page.goto("/reserve?view.projector=1")
    parts = page.locator(".figures :is(.label, .value)")
    expect(parts).to_have_count(10)
    assert parts.evaluate_all("parts => parts.every(one => one.scrollWidth <= one.clientWidth)")
    page.get_by_role("link", name="Your stock", exact=True).click()
    page.get_by_role("button", name="Projector off").click()
    expect(page.locator("html")).not_to_have_class("projector")


def test_play_moves_both_charts_and_the_projector_thickens_them(page):
    visit(page, "/lotka-volterra?e=0&f=0")
    markers = """() => ['stocks', 'portrait'].map(name => {
        const trace = document.querySelector(`#chart-${name} .js-plotly-plot`).data.find(one => one.meta === 'marker');
        return trace ? {x: trace.x, y: trace.y} : {x: [], y: []};
    })"""
    page.get_by_role("button", name="Play").click()
    eventually(page, lambda: page.evaluate(markers)[0]["x"][:1] > [0.5])
    series, portrait = page.evaluate(markers)
    assert series["y"] == pytest.approx(portrait["x"] + portrait["y"], abs=0.1)
    width = "document.querySelector('#chart-stocks .js-plotly-plot')._fullData[0].line.width"
    thin = page.evaluate(width)
    page.get_by_role("button", name="Projector", exact=True).click()
    eventually(page, lambda: page.evaluate(width) > 1.5 * thin)
    assert page.evaluate("parseFloat(getComputedStyle(document.body).fontSize)") > 18


def faults_of(page):
    """What axe finds with every fold open, and whether a phone would scroll sideways."""
    page.evaluate("document.querySelectorAll('main details:not(.menu)').forEach(one => one.open = true)")
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    faults = [(one["id"], one["nodes"][0]["html"]) for one in found]
    page.set_viewport_size({"width": 390, "height": 844})
    if (width := page.evaluate("document.documentElement.scrollWidth")) > 390:
        faults.append(("scrolls sideways", width))
    page.set_viewport_size({"width": 1366, "height": 768})
    return faults


def test_every_view_passes_axe_and_fits_a_phone(page):
    visit(page, '/no-reserve?c1=0.18&horizon=10&compare=[{"name":"Other","parameters":{"E2":9}}]')
    page.locator(".badge.opens").first.click()
    faults = []
    for view in views():
        open_view(page, view.title)
        if view.name == "data":
            page.get_by_role("button", name="Try a simulated example").click()
            expect(page.locator("#chart-calibration")).to_be_visible()
            settle(page)
        faults += [(view.name, *fault) for fault in faults_of(page)]
    assert faults == []


def test_the_editor_and_the_assessment_pass_axe_and_fit_a_phone(page):
    visit(page, "/own")
    assert faults_of(page) == []
    page.get_by_role("link", name="Your stock", exact=True).click()
    example = page.get_by_role("button", name="Try an example")
    expect(example).to_be_visible()
    assert faults_of(page) == []
    example.click()
    expect(page.locator("#verdict")).to_contain_text("Good")
    for part in ("Records", "Advice", "Plan", "Evidence"):
        open_part(page, part)
        settle(page)
        assert (part, faults_of(page)) == (part, [])
