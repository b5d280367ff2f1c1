"""A drag is previewed from a strip, and ends on the server's own numbers."""

import re

from driving import box, slider, type_value, visit, without_plotly
from playwright.sync_api import expect

from scripts.harness import settle

# A drag rests once it is held still, and a slow machine must not make it rest between two steps of a test.
NEVER_STILL = "() => { const own = setTimeout; window.setTimeout = (f, wait) => own(f, wait === 600 ? 6e4 : wait); }"


def take_hold(page, key):
    """Returns a function that moves the held slider to a share of its length."""
    frame = slider(page, key).bounding_box()
    page.mouse.move(frame["x"] + 0.3 * frame["width"], frame["y"] + 12)
    page.mouse.down()
    return lambda share: page.mouse.move(frame["x"] + share * frame["width"], frame["y"] + 12)


def test_a_drag_asks_for_one_strip_is_never_greener_than_the_truth_and_ends_exact(page):
    without_plotly(page)
    visit(page, "/single-stock?K=100&w=5")
    page.evaluate(NEVER_STILL)
    asked, verdict = [], page.locator("#verdict")
    page.on("request", lambda request: request.method == "POST" and asked.append(request.url.rpartition("/")[2]))
    move = take_hold(page, "E")
    expect(verdict).to_contain_text("A preview")
    tones, lines = set(), set()
    for notch in range(3, 20):
        move(notch / 20)
        effort, tone = float(box(page, "E").input_value()), verdict.get_attribute("class").split()[1]
        assert tone in (("good", "warn") if effort < 40 else ("warn", "bad") if effort < 50 else ("bad",))
        if effort < 39:
            level = verdict.locator(".figures b").first.inner_text()
            assert level[0] == "≈"
            assert abs(float(level[1:]) - 100 * (1 - effort / 50)) < 0.6
            rent = float(verdict.locator(".figures b").last.inner_text()[1:].replace("−", "-"))
            assert abs(rent - effort * (5 - effort / 5)) < 10  # it turns to a loss at 25, between two knots
        tones.add(tone)
        lines.add(page.locator("#stocks .sketch .level").get_attribute("d"))
    assert tones >= {"good", "bad"}
    assert len(lines) > 12
    assert asked == ["strip"]

    move(0.3)
    page.mouse.up()
    settle(page)
    exact = 100 * (1 - float(box(page, "E").input_value()) / 50)
    expect(verdict.locator(".figures b").first).to_have_text(f"{exact:.3g}")
    expect(page.locator(".preview, .sketch")).to_have_count(0)


def test_a_strip_is_dropped_when_another_value_changes_and_single_steps_serve_without_one(page):
    without_plotly(page)
    visit(page, "/single-stock?K=100")
    page.evaluate(NEVER_STILL)
    take_hold(page, "E")
    expect(page.locator("#verdict")).to_contain_text("A preview")
    page.mouse.up()
    page.route("**/_work/strip", lambda route: route.fulfill(json={"tooMuch": True}))
    page.evaluate("fishery.store.set({r: '0.01'})")
    type_value(page, "E", "0")
    settle(page)
    with page.expect_response("**/_work/step"):
        take_hold(page, "E")(0.35)
    expect(page.locator("#verdict")).to_have_class(re.compile("bad"))
    expect(page.locator(".preview")).to_have_count(0)
