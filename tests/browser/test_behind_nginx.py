"""The shipped nginx settings, in front of two real servers under a path prefix."""

import html
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from driving import box, eventually, open_view, settle, slider, traces, visit
from playwright.sync_api import expect

from scripts.harness import find_nginx, running_nginx, running_server, under_ci
from scripts.page_requests import panel_request

PREFIX = "/ministry/fisheries"


@pytest.fixture
def cluster():
    nginx = find_nginx()
    if nginx is None:
        (pytest.fail if under_ci() else pytest.skip)("THE TEST BEHIND NGINX DID NOT RUN. Install nginx.")
    with ExitStack() as stack:
        # Not tmp_path, whose parents are closed to the user that nginx's workers run as.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        servers = [running_server({"FISHERY_PREFIX": PREFIX}, killable=True) for _ in range(2)]
        with ThreadPoolExecutor() as pool:
            copies = list(pool.map(stack.enter_context, servers))
        proxy = stack.enter_context(running_nginx(nginx, copies, folder))
        yield SimpleNamespace(url=proxy.url, copies=copies, log=folder / "nginx.log")


@pytest.fixture
def site(cluster):
    return cluster.url


def test_a_user_loses_nothing_when_a_server_is_killed(cluster, page):
    answers = []
    page.context.on("response", lambda answer: answers.append(answer))
    visit(page, f"{PREFIX}/single-stock")
    assert page.evaluate("document.querySelector('link[href*=\"assets/style.css\"]').sheet.cssRules.length") > 10
    slider(page, "E").fill("12")
    expect(page).to_have_url(re.compile("E=12"))
    open_view(page, "Your data")
    page.get_by_role("button", name="Try a simulated example").click()
    estimate = page.get_by_role("row", name=re.compile("^MSY"))
    expect(estimate).to_contain_text("1,330")
    open_view(page, "Overview")
    expect(box(page, "E")).to_have_value("12")

    # The server dies with a request in hand, which is harder on a proxy than a refused connection.
    # It is frozen first, and the copies take turns, so one of two moves is left waiting on it.
    before = traces(page, "stocks")
    cluster.copies[0].freeze()
    for effort in ("14", "17"):
        slider(page, "E").fill(effort)
        page.wait_for_timeout(800)
    cluster.copies[0].kill()
    eventually(page, lambda: traces(page, "stocks") != before)
    settle(page)
    address, verdict = page.url, page.locator("#verdict").text_content()
    assert address.startswith(f"{cluster.url}{PREFIX}/single-stock?")
    with page.expect_download() as download:
        page.get_by_role("button", name="Briefing").click()
    link = html.unescape(re.search(r'<a [^>]*href="([^"]+)"', download.value.path().read_text("utf-8")).group(1))
    open_view(page, "Your data")
    expect(estimate).to_contain_text("1,330")

    for copied in {address, link}:
        page.goto("about:blank")
        page.goto(copied)
        expect(box(page, "E")).to_have_value("17")
        expect(page.locator("#verdict")).to_have_text(verdict)

    page.locator(f'a[href^="{PREFIX}/no-reserve"]').first.click()
    expect(page.locator("#workspace-no-reserve #verdict strong")).to_be_visible()
    expect(page).to_have_url(f"{cluster.url}{PREFIX}/no-reserve")

    # The page asks again after a failure, which would hide a proxy that does not.
    assert [answer.url for answer in answers if answer.status >= 400] == []
    paths = {urlsplit(answer.url).path for answer in answers if answer.url.startswith("http")}
    assert [path for path in paths if not path.startswith(f"{PREFIX}/")] == []

    client = page.request
    assert client.get(f"{PREFIX}/no-such-tab?E=17").status == 404
    assert client.get("/single-stock").status == 404
    assert client.get(f"{PREFIX}/single-stock?name=".ljust(8100, "x")).status == 200
    for size, status in ((14_000_000, 200), (15_000_001, 413)):
        body = {**panel_request("answer", "single-stock", {}), "padding": "x" * size}
        assert client.post(f"{PREFIX}/_dash-update-component", data=body).status == status

    log = cluster.log.read_text()
    assert re.search(r'POST status=200 .* answers="502, 200"', log)
    assert "GET status=404" in log
    assert not re.search(f"{PREFIX}|single-stock|E=", log)
