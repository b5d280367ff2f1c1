"""What a browser downloads on its first and second visits, and how soon it shows the verdict on a slow link."""

import time
from collections.abc import Iterator

from playwright.sync_api import Browser

from benchmarks.measuring import Figure
from scripts.harness import running_browser, running_server

_SLOW_LINK = {"offline": False, "latency": 150, "downloadThroughput": 200_000, "uploadThroughput": 94_000}


def figures() -> Iterator[Figure]:
    with running_server() as server, running_browser() as browser:
        (first, second), verdict, charts = _visits(browser, server.url + "/reserve")
    yield Figure("The first load, with gzip", f"{first / 1e6:.2f} MB", "at most 2 MB", first <= 2e6)
    yield Figure("A second visit", f"{second / 1e3:.0f} kB", "at most 60 kB", second <= 60e3)
    yield Figure(
        "Controls, verdict and first chart at 1.6 Mbit/s and 150 ms",
        f"{verdict:.1f} s",
        "within 5 s, before plotly.js",
        verdict <= min(5, charts),
        f"the 3D view: {charts:.1f} s",
    )


def _visits(browser: Browser, address: str) -> tuple[list[float], float, float]:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    network = page.context.new_cdp_session(page)
    received: list[float] = []
    network.send("Network.enable")
    # Browsers accept Brotli only over HTTPS and from localhost, so a classroom gets gzip.
    page.set_extra_http_headers({"Accept-Encoding": "gzip"})
    network.send("Network.emulateNetworkConditions", _SLOW_LINK)
    network.on("Network.loadingFinished", lambda event: received.append(event["encodedDataLength"]))
    sizes, times = [], []
    for _ in range(2):
        page.goto("about:blank")
        received.clear()
        begun = time.perf_counter()
        page.goto(address, wait_until="commit")
        for selector in (
            ".workspace:has(.slider):has(#verdict) #chart-stocks :is(img, .main-svg)",
            "#chart-portrait .main-svg",
        ):
            page.wait_for_selector(selector, state="attached", timeout=120_000)
            times.append(time.perf_counter() - begun)
        page.wait_for_selector(".shading i", state="attached")
        page.wait_for_timeout(1500)
        sizes.append(sum(received))
    return sizes, times[0], times[1]
