import re

import pytest
from driving import box, eventually, open_view, slide, slider, traces, type_value, visit
from playwright.sync_api import expect

from fishery_core import MODELS
from scripts.harness import settle

NO_CHARTS = "/reserve?view=data"  # for tests of the controls and the verdict: drawing is most of a test's time
PREY = "Open-water haplochromines"

NO_WEBGL = """{
  const own = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "2d" ? own.call(this, kind) : null; };
}"""


def test_every_tab_opens_with_a_verdict_and_charts(page):
    visit(page, "/")
    for model in MODELS.values():
        page.get_by_role("group", name=model.family).get_by_role("link", name=model.title, exact=True).click()
        expect(page.locator(f"#workspace-{model.name} #verdict strong")).to_be_visible()
        settle(page)
        expect(page).to_have_url(re.compile(f"/{model.name}$"))
        assert len(traces(page, "stocks")) == len(model.stocks)
        assert "Start" in traces(page, "portrait")


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("/reserve", "Both fish persist.*134.*284.*554"),
        ("/reserve?c1=0.14", "the start decides"),
        ("/mpa", "The calm on screen ends in collapse"),
    ],
)
def test_the_verdict(page, address, words):
    page.goto(address)
    expect(page.locator("#verdict")).to_contain_text(re.compile(words))


def test_moving_sigma_changes_the_verdict_and_the_charts(page):
    visit(page, "/reserve")
    before = traces(page, "portrait")["Path"]
    assert traces(page, "stocks")[PREY]["y"][-1] == pytest.approx(134.452, rel=1e-4)
    slide(page, "sigma", 0.87)
    expect(page.locator("#verdict")).to_contain_text(f"{PREY} collapse")
    eventually(page, lambda: traces(page, "stocks")[PREY]["y"][-1] < 1e-3)
    eventually(page, lambda: traces(page, "portrait")["Path"] != before)


def test_a_typed_value_is_kept_and_a_copied_address_restores_it(page):
    visit(page, NO_CHARTS)
    type_value(page, "sigma", "0.123456")
    type_value(page, "E1", "17")  # past the end of its slider
    expect(page).to_have_url(re.compile(r"sigma=0\.123456&E1=17$"))
    settle(page)
    verdict = page.locator("#verdict strong").inner_text()
    other = page.context.new_page()
    visit(other, page.url)
    expect(box(other, "sigma")).to_have_value("0.123456")
    expect(box(other, "E1")).to_have_value("17")
    assert other.locator("#verdict strong").inner_text() == verdict != "Both fish persist."


def test_an_emptied_box_gets_a_message_and_the_last_result_stays(page):
    visit(page, NO_CHARTS)
    type_value(page, "m", "")
    type_value(page, "sigma", "-1")
    expect(page.locator('[data-key="m"] .complaint')).to_contain_text("is empty")
    expect(page.locator('[data-key="sigma"] .complaint')).to_contain_text("0 or more")
    expect(page.locator(".summary")).to_contain_text("Out of date")
    expect(page.locator("#verdict")).to_contain_text("134")
    page.get_by_role("button", name="Reset", exact=True).click()
    expect(page.locator(".complaint, .stale")).to_have_count(0)


def test_a_bad_link_gets_a_message_and_a_way_out(page):
    page.goto("/reserve?sigam=0.3&c1=0.14&fbclid=x")
    expect(page.locator("#verdict")).to_contain_text("Did you mean sigma?")
    page.get_by_role("button", name="Reset it").click()
    expect(page.locator("#verdict")).to_contain_text("the start decides")


def test_the_camera_stays_where_the_first_drag_put_it(page):
    visit(page, "/reserve")
    plot = page.locator("#chart-portrait .js-plotly-plot")
    expect(plot.locator("canvas").first).to_be_visible()

    def eye():
        return plot.evaluate("plot => plot._fullLayout.scene._scene.getCamera().eye")

    home, frame = eye(), plot.bounding_box()
    page.mouse.move(frame["x"] + 200, frame["y"] + 200)
    page.mouse.down()
    page.mouse.move(frame["x"] + 300, frame["y"] + 230, steps=6)
    page.mouse.up()
    page.wait_for_timeout(800)
    turned = eye()
    assert turned != pytest.approx(home, abs=0.2)
    before = traces(page, "portrait")["Path"]
    slide(page, "sigma", 0.55)
    eventually(page, lambda: traces(page, "portrait")["Path"] != before)
    page.wait_for_timeout(500)
    assert eye() == pytest.approx(turned, abs=0.02)


def test_tabs_and_sliders_work_by_keyboard_and_each_tab_keeps_its_values(page):
    visit(page, NO_CHARTS)
    box(page, "sigma").focus()
    for key in ("Tab", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    expect(box(page, "sigma")).to_have_value("0.211")
    page.get_by_role("link", name="Reserve", exact=True).focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#workspace-no-reserve #verdict")).to_contain_text("153")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    expect(box(page, "sigma")).to_have_value("0.211")


def test_presets_pinning_and_a_click_on_the_plane(page):
    visit(page, "/lotka-volterra")
    page.get_by_role("button", name="Pin to compare").click()
    page.get_by_label("Preset", exact=True).select_option(label="Classic: no competition")
    expect(page.locator("#verdict")).to_contain_text("cycle")
    expect(page.locator(".badges")).to_contain_text("cannot decide")
    eventually(page, lambda: "Prey, pinned" in traces(page, "stocks"))
    assert traces(page, "stocks")["Prey, pinned"]["y"][-1] == pytest.approx(1.3, abs=0.01)
    page.locator("#chart-portrait .plot").click()
    expect(page).to_have_url(re.compile(r"initial\.x=[\d.]+&initial\.y=[\d.]+"))


def test_about_typesets_the_equations(page):
    visit(page, NO_CHARTS + "&c1=0.14")
    open_view(page, "About")
    expect(page.locator("math mfrac").first).to_be_visible()
    expect(page.get_by_role("row", name="Capture rate c₁")).to_contain_text("set by you (published: 0.05)")


@pytest.mark.console_errors
def test_a_lost_connection_is_said_and_mended(page):
    visit(page, NO_CHARTS)
    page.context.set_offline(True)
    slide(page, "sigma", 0.87)
    expect(page.locator(".connection")).to_contain_text("connection")
    page.context.set_offline(False)
    expect(page.locator("#verdict")).to_contain_text("collapse")
    expect(page.locator(".connection")).to_have_count(0)


def test_a_fast_drag_keeps_one_request_in_flight_and_draws_the_last_position(page):
    visit(page, "/reserve")
    waiting, most = set(), [0]

    def sent(request):
        if '"answer"' in (request.post_data or "") or request.url.endswith("/step"):
            waiting.add(request)
            most[0] = max(most[0], len(waiting))

    page.on("request", sent)
    page.on("response", lambda response: waiting.discard(response.request))
    frame = slider(page, "sigma").bounding_box()
    page.mouse.move(frame["x"] + 25, frame["y"] + 12)
    page.mouse.down()
    page.mouse.move(frame["x"] + frame["width"] + 20, frame["y"] + 12, steps=16)
    page.mouse.up()
    settle(page)
    expect(box(page, "sigma")).to_have_value("2")
    expect(page.locator("#verdict")).to_contain_text("collapse")
    assert most[0] == 1
    eventually(page, lambda: traces(page, "stocks")[PREY]["y"][-1] < 1e-3)
    eventually(page, lambda: traces(page, "portrait")["Path"]["x"][-1] < 1e-3)


def test_the_first_chart_comes_with_the_verdict_and_a_phone_shows_both_with_a_slider(page):
    page.route("**/plotly.*.min.js", lambda route: None)
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto("/reserve")
    picture = page.locator("#chart-stocks img")
    expect(picture).to_be_in_viewport(ratio=1)
    assert (
        picture.evaluate("image => image.decode().then(() => decodeURIComponent(image.src))").count("Nile perch") == 1
    )
    expect(page.locator("#verdict")).to_be_in_viewport(ratio=1)
    expect(slider(page, "E2")).to_be_in_viewport(ratio=1)
    frame = picture.bounding_box()
    assert frame["y"] + frame["height"] <= page.locator(".drawer").bounding_box()["y"]


def test_every_tab_is_whole_at_1280_pixels(page):
    page.set_viewport_size({"width": 1280, "height": 720})
    visit(page, "/mpa?view=about")
    tabs = page.get_by_role("navigation", name="Models")
    assert tabs.evaluate("row => row.scrollWidth <= row.clientWidth")
    expect(tabs.get_by_role("group", name="Textbook")).to_contain_text("One stock")


def test_without_webgl_the_portrait_is_flat_and_a_slider_has_its_family_and_its_step_back(page):
    page.goto("/healthz")
    page.route(
        "**/assets/joined.js*",
        lambda route: route.fulfill(body=NO_WEBGL + route.fetch().text(), content_type="text/javascript"),
    )
    visit(page, "/reserve")
    drawn = traces(page, "portrait")
    assert len(drawn["Path"]["x"]) > 5
    assert len(drawn["Stable"]["x"]) == 1
    page.get_by_role("button", name="Paths for several values of Effort on perch").click()
    expect(page.locator("#spread .main-svg").first).to_be_visible()
    assert len(traces(page, "family-Z")) == 4
    slide(page, "E2", 0.5)
    page.go_back()
    expect(box(page, "E2")).to_have_value("1.5")
    expect(page.locator("#spread")).to_be_visible()
    type_value(page, "E1", "0.7")
    expect(page.locator('[data-key="E1"] .help')).to_be_hidden()
