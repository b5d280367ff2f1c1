import pytest
from axe_playwright_python.sync_playwright import Axe
from driving import eventually, open_part, open_view, type_value, visit
from playwright.sync_api import expect

from layouts.features.lessons.lesson import lessons
from layouts.page import views
from scripts.harness import settle


def test_each_lesson_is_walked_to_its_end(page):
    # Other tests draw these charts. Here Plotly's script is left loading, to save time.
    page.route("**/plotly.*.min.js", lambda route: None)
    visit(page, "/single-stock?view=data")
    card = page.locator(".lesson")
    for lesson in lessons().values():
        page.get_by_text("Lessons", exact=True).click()
        page.get_by_role("button", name=lesson.title).click()
        for number, step in enumerate(lesson.steps, 1):
            expect(card).to_contain_text(step.predict)
            expect(page.locator("#verdict")).to_be_hidden()
            card.get_by_role("button", name=step.choices[step.answer - 1], exact=True).click()
            expect(page.locator("[data-spotlight]")).to_have_attribute("data-key", step.slider)
            if number == 1:
                type_value(page, step.slider, str(step.to))
            else:
                card.get_by_role("button", name="Move it for me").click()
            expect(card).to_contain_text("Right. " + step.why.partition("{")[0])
            card.get_by_role("button", name="Finish" if number == len(lesson.steps) else "Next step").click()
        expect(card).to_have_count(0)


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
    page.get_by_role("button", name="Projector").click()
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
    page.get_by_role("link", name="Your stock").click()
    example = page.get_by_role("button", name="Try an example")
    expect(example).to_be_visible()
    assert faults_of(page) == []
    example.click()
    expect(page.locator("#verdict")).to_contain_text("Good")
    for part in ("Records", "Advice", "Plan", "Evidence"):
        open_part(page, part)
        settle(page)
        assert (part, faults_of(page)) == (part, [])
