"""What a browser downloads on its first and second visits, and how soon it shows the verdict on a slow link."""

import time
from collections.abc import Iterator

from playwright.sync_api import Browser

from benchmarks.measuring import Figure
from benchmarks.releases import RELEASE, running_release
from scripts.harness import running_browser, running_server

SLOW_LINK = {"offline": False, "latency": 150, "downloadThroughput": 200_000, "uploadThroughput": 94_000}
_DRAWN = ":is(img, .main-svg)"


def figures() -> Iterator[Figure]:
    with running_release() as old, running_server() as server, running_browser() as browser:
        (peer, _), _, _ = _visits(browser, old.url + "/reserve", "#chart-stocks")
        (first, second), verdict, charts = _visits(browser, server.url + "/reserve", "#chart-portrait")
    yield Figure(
        "The first load, with gzip",
        f"{first / 1e6:.2f} MB, {(first - peer) / 1e3:+.0f} kB beside the peer",
        "at most 2 MB, and +20 kB",
        first <= min(2e6, peer + 20e3),
        f"commit {RELEASE}: {peer / 1e6:.2f} MB",
    )
    yield Figure("A second visit", f"{second / 1e3:.0f} kB", "at most 60 kB", second <= 60e3)
    yield Figure(
        "Controls, verdict, first chart and projected portrait at 1.6 Mbit/s and 150 ms",
        f"{verdict:.1f} s",
        "within 5 s, before plotly.js",
        verdict <= min(5, charts),
        f"the 3D view: {charts:.1f} s",
    )


def _visits(browser: Browser, address: str, last_chart: str) -> tuple[list[float], float, float]:
    """The bytes of two visits; the seconds until `last_chart` stands beside the verdict, and until the 3D view."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    network = page.context.new_cdp_session(page)
    received: list[float] = []
    network.send("Network.enable")
    # Browsers accept Brotli only over HTTPS and from localhost, so a classroom gets gzip.
    page.set_extra_http_headers({"Accept-Encoding": "gzip"})
    network.send("Network.emulateNetworkConditions", SLOW_LINK)
    network.on("Network.loadingFinished", lambda event: received.append(event["encodedDataLength"]))
    sizes, times = [], []
    for _ in range(2):
        page.goto("about:blank")
        received.clear()
        begun = time.perf_counter()
        page.goto(address, wait_until="commit")
        for selector in (
            f".workspace:has(.slider):has(#verdict):has(#chart-stocks {_DRAWN}) {last_chart} {_DRAWN}",
            "#chart-portrait .main-svg",
        ):
            page.wait_for_selector(selector, state="attached", timeout=120_000)
            times.append(time.perf_counter() - begun)
        page.wait_for_selector(".shading i", state="attached")
        page.wait_for_timeout(1500)
        sizes.append(sum(received))
    page.close()
    return sizes, times[0], times[1]
