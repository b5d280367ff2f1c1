"""One server and one browser for the run, and a fresh, watched page for each test."""

from collections.abc import Iterator
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Browser, ConsoleMessage, Page, Request, sync_playwright

from scripts.harness import NoBrowserError, launch_chromium, running_server, under_ci


@pytest.fixture(scope="session")
def site() -> Iterator[str]:
    with running_server() as server:
        yield server.url


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except NoBrowserError as error:
            if under_ci():
                raise
            pytest.skip(f"THE BROWSER TESTS DID NOT RUN. {error}")
        with chromium:
            yield chromium


@pytest.fixture
def page(browser: Browser, site: str, request: pytest.FixtureRequest) -> Iterator[Page]:
    """Fails its test on a script error, a console error or a request to another host."""
    faults: list[str] = []

    def note_console(message: ConsoleMessage) -> None:
        if message.type == "error":
            faults.append(f"console error: {message.text} ({message.location['url']})")

    def note_request(sent: Request) -> None:
        address = urlsplit(sent.url)
        # data: and blob: addresses have no host.
        if address.netloc not in ("", urlsplit(site).netloc):
            faults.append(f"request to another host: {sent.url}")

    with browser.new_context(viewport={"width": 1366, "height": 768}, base_url=site, accept_downloads=True) as context:
        context.on("weberror", lambda fault: faults.append(f"script error: {fault.error.stack or fault.error}"))
        context.on("request", note_request)
        if not request.node.get_closest_marker("console_errors"):
            context.on("console", note_console)
        yield context.new_page()
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)
