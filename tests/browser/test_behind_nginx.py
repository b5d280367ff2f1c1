"""The shipped nginx settings, under a path prefix, in front of a real server and a copy that keeps dying."""

import html
import re
import socketserver
import tempfile
import threading
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from driving import box, slider, visit
from playwright.sync_api import expect

from scripts.harness import find_nginx, running_nginx, running_server, settle, under_ci

PREFIX = "/ministry/fisheries"


class Dying(socketserver.StreamRequestHandler):
    """It dies with each request in hand, which is harder on a proxy than a refused connection."""

    def handle(self):
        self.rfile.readline()


@pytest.fixture
def proxy():
    nginx = find_nginx()
    if nginx is None:
        (pytest.fail if under_ci() else pytest.skip)("THE TEST BEHIND NGINX DID NOT RUN. Install nginx.")
    with ExitStack() as stack:
        # Not tmp_path, whose parents are closed to the user that nginx's workers run as.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        dying = stack.enter_context(socketserver.ThreadingTCPServer(("127.0.0.1", 0), Dying))
        threading.Thread(target=dying.serve_forever, args=(0.05,)).start()
        stack.callback(dying.shutdown)
        live = stack.enter_context(running_server({"FISHERY_PREFIX": PREFIX}))
        copies = [SimpleNamespace(url=f"http://127.0.0.1:{dying.server_address[1]}"), live]
        front = stack.enter_context(running_nginx(nginx, copies, folder))
        yield SimpleNamespace(url=front.url, log=folder / "nginx.log")


def test_a_user_loses_nothing_when_a_copy_dies(proxy, page, own_sites):
    own_sites.append(proxy.url)
    # First, since nginx soon stops trying a copy that fails.
    assert page.request.post(f"{proxy.url}{PREFIX}/_work/panel/values", data={"serial": 1, "model": "single-stock"}).ok
    answers = []
    page.context.on("response", lambda answer: answers.append(answer))
    visit(page, f"{proxy.url}{PREFIX}/single-stock?horizon=10")
    assert page.evaluate("document.querySelector('link[href*=\"assets/styles/style.css\"]').sheet.cssRules.length") > 10
    slider(page, "E").fill("17")
    expect(page).to_have_url(re.compile(f"^{proxy.url}{PREFIX}/single-stock.*E=17"))
    settle(page)
    verdict = page.locator("#verdict").text_content()
    with page.expect_download() as download:
        page.get_by_role("button", name="Briefing").click()
    page.goto(html.unescape(re.search(r'<a [^>]*href="([^"]+)"', download.value.path().read_text("utf-8")).group(1)))
    expect(box(page, "E")).to_have_value("17")
    expect(page.locator("#verdict")).to_have_text(verdict)
    assert page.locator(f'a[href^="{PREFIX}/no-reserve"]').count()

    # The page asks again after a failure, which would hide a proxy that does not.
    assert [answer.url for answer in answers if answer.status >= 400] == []
    paths = {urlsplit(answer.url).path for answer in answers if answer.url.startswith("http")}
    assert [path for path in paths if not path.startswith(f"{PREFIX}/")] == []

    assert page.request.get(f"{proxy.url}{PREFIX}/no-such-tab?E=17").status == 404
    assert page.request.get(f"{proxy.url}/single-stock").status == 404
    assert page.request.get(f"{proxy.url}{PREFIX}/single-stock?name=".ljust(8100, "x")).status == 200
    log = proxy.log.read_text()
    assert re.search(r'POST status=200 .* answers="502, 200"', log)
    assert "GET status=404" in log
    assert not re.search(f"{PREFIX}|single-stock|E=", log)
