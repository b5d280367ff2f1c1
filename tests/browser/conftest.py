"""One server, one browser and one page for the run. The page is watched during each test, and cleared after it."""

from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Browser, BrowserContext, ConsoleMessage, Page, Request, sync_playwright

from scripts.harness import NoBrowserError, launch_chromium, running_server, under_ci

LAPTOP = {"width": 1366, "height": 768}


@pytest.fixture(scope="session")
def site() -> Iterator[str]:
    with running_server() as server:
        yield server.url


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright, "--disable-gpu-compositing")  # in software it only costs time
        except NoBrowserError as error:
            if under_ci():
                raise
            pytest.skip(f"THE BROWSER TESTS DID NOT RUN. {error}")
        with chromium:
            yield chromium


@pytest.fixture(scope="session")
def kept_page(browser: Browser, site: str) -> Iterator[Page]:
    """A new page would compile plotly.js and its shaders again, which takes longer than most tests do."""
    with browser.new_context(viewport=LAPTOP, base_url=site, accept_downloads=True) as context:
        yield context.new_page()


@contextmanager
def listeners_removed(source: Page | BrowserContext) -> Iterator[None]:
    added, on = [], source.on
    source.on = lambda event, listener: (added.append((event, listener)), on(event, listener))
    yield
    del source.on
    for event, listener in added:
        source.remove_listener(event, listener)


def clear(page: Page) -> None:
    for other in page.context.pages:
        if other is not page:
            other.close()
    page.context.set_offline(False)
    page.goto("/healthz")
    page.unroute_all(behavior="ignoreErrors")
    page.evaluate("sessionStorage.clear(), localStorage.clear()")
    page.set_viewport_size(LAPTOP)
    page.mouse.up()


@pytest.fixture
def own_sites(site: str) -> list[str]:
    """The servers that the page may ask. A test that starts another adds it."""
    return [site]


@pytest.fixture
def page(kept_page: Page, own_sites: list[str], request: pytest.FixtureRequest) -> Iterator[Page]:
    """Fails its test on a script error, a console error or a request to another host."""
    faults: list[str] = []

    def note_console(message: ConsoleMessage) -> None:
        if message.type == "error":
            faults.append(f"console error: {message.text} ({message.location['url']})")

    def note_request(sent: Request) -> None:
        address = urlsplit(sent.url)
        # data: and blob: addresses have no host.
        if address.netloc not in ("", *(urlsplit(one).netloc for one in own_sites)):
            faults.append(f"request to another host: {sent.url}")

    context = kept_page.context
    with listeners_removed(context), listeners_removed(kept_page):
        context.on("weberror", lambda fault: faults.append(f"script error: {fault.error.stack or fault.error}"))
        context.on("request", note_request)
        if not request.node.get_closest_marker("console_errors"):
            context.on("console", note_console)
        yield kept_page
    clear(kept_page)
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)
