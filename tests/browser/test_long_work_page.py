"""Progress, Stop, and what the page does when the server fails it."""

import re

import pytest
from driving import eventually, slider, visit
from playwright.sync_api import expect

RISK = "**/_work/panel/risk"


def test_long_work_shows_its_share_and_is_cancelled_when_stopped_replaced_or_left(page):
    cancelled = []
    page.on("requestfailed", lambda request: request.url.endswith("/risk") and cancelled.append(request))
    page.goto("/single-stock?view=policies&uncertainty.runs=10000&horizon=3000")
    panel = page.locator(".panel-risk")
    expect(panel.locator(".progress")).to_contain_text(re.compile(r"\d+% done"))
    panel.get_by_role("button", name="Stop").click()
    expect(panel).to_contain_text("Stopped before it finished.")
    eventually(page, lambda: len(cancelled) == 1)

    panel.get_by_role("button", name="Try again").click()
    expect(panel.locator(".progress")).to_be_visible()
    slider(page, "E").fill("12")
    eventually(page, lambda: len(cancelled) == 2)
    expect(panel.locator(".progress")).to_be_visible()
    page.get_by_role("navigation", name="Views").get_by_role("link", name="Overview").click()
    eventually(page, lambda: len(cancelled) == 3)


@pytest.mark.console_errors
def test_work_that_keeps_failing_is_sent_twice_and_then_left_to_the_user(page):
    sent = []
    page.route(RISK, lambda route: sent.append(route.fulfill(status=504)))
    visit(page, "/single-stock?view=policies&horizon=5")
    expect(page.locator(".panel-risk")).to_contain_text("The server did not finish this.")
    assert len(sent) == 2


@pytest.mark.console_errors
def test_a_verdict_for_other_values_loses_its_colour_while_the_server_is_down(page):
    visit(page, "/single-stock")
    verdict = page.locator(".panel-answer > .content")
    expect(verdict).to_contain_text("persists")
    page.context.set_offline(True)
    slider(page, "E").press("End")
    expect(page.locator(".connection")).to_be_visible()
    expect(verdict).to_have_css("filter", "grayscale(1)")
    expect(page.locator(".panel-answer .stale-note")).to_be_visible()

    page.context.set_offline(False)
    expect(verdict).to_contain_text("collapse")
    expect(verdict).to_have_css("filter", "none")
    expect(page.locator(".connection")).to_have_count(0)
