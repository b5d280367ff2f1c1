"""A five-second drag on a slow link, beside the last release: redraws of the first chart, and the server's work."""

import statistics
import time
from collections.abc import Iterator

import psutil
from playwright.sync_api import Browser

from benchmarks.first_load import SLOW_LINK
from benchmarks.measuring import Figure
from benchmarks.releases import RELEASE, running_release
from scripts.harness import Server, running_browser, running_server, settle

_SECONDS, _ROUNDS = 5.0, 5
# Counts the frames in which the lines on top are not those of the frame before, whoever has drawn them.
_COUNT = """card => {
  let last;
  window.redrawn = -1;
  (function look() {
    const sketched = card.querySelectorAll(".sketch .level");
    const lines = [...(sketched.length ? sketched : card.querySelectorAll(".js-line"))];
    const now = lines.map((line) => line.getAttribute("d")).join();
    window.redrawn += now !== last;
    last = now;
    requestAnimationFrame(look);
  })();
}"""


def figures() -> Iterator[Figure]:
    with running_release() as old, running_server() as new, running_browser() as browser:
        # Each round has values of its own, so that nothing is remembered. The first only warms the servers.
        rounds = [[_drag(browser, one, f"/reserve?E1=0.6{i}") for one in (old, new)] for i in range(_ROUNDS + 1)][1:]
    (peer, peer_work), (own, own_work) = (
        map(statistics.median, zip(*drags, strict=True)) for drags in zip(*rounds, strict=True)
    )
    yield Figure(
        "Redraws of the first chart",
        f"{own:.1f} a second, {own / peer:.1f} times the peer",
        "3 times",
        own >= 3 * peer,
        f"commit {RELEASE}: {peer:.1f} a second",
    )
    yield Figure(
        "The server's processor time, with the exact result and its margins",
        f"{1000 * own_work:.0f} ms, {own_work / peer_work:.2f} of the peer",
        "at most 0.5",
        own_work <= peer_work / 2,
        f"{1000 * peer_work:.0f} ms",
    )


def _drag(browser: Browser, server: Server, path: str) -> tuple[float, float]:
    """Redraws a second, and seconds of the server's processor time."""
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        page.goto(server.url + path)
        page.wait_for_selector("#chart-portrait .main-svg", state="attached")
        page.wait_for_timeout(3000)
        devtools = page.context.new_cdp_session(page)
        devtools.send("Network.enable")
        devtools.send("Network.emulateNetworkConditions", SLOW_LINK)
        page.locator("#stocks").evaluate(_COUNT)
        track = page.locator('[data-key="E2"] input[type=range]').bounding_box()
        assert track
        height, before = track["y"] + track["height"] / 2, _processor_seconds(server)
        page.mouse.move(track["x"] + 0.1 * track["width"], height)
        page.mouse.down()
        # `mouse.move` asks the page about drag-and-drop at every step, so it moves only 11 times a second.
        held, begun = {"type": "mouseMoved", "button": "left", "y": height}, time.perf_counter()
        while (share := (time.perf_counter() - begun) / _SECONDS) < 1:
            devtools.send("Input.dispatchMouseEvent", {**held, "x": track["x"] + (0.1 + 0.7 * share) * track["width"]})
            time.sleep(0.008)
        redraws = float(page.evaluate("window.redrawn")) / (time.perf_counter() - begun)
        page.mouse.up()
        page.wait_for_timeout(1000)
        settle(page)
        return redraws, _processor_seconds(server) - before


def _processor_seconds(server: Server) -> float:
    master = psutil.Process(server.process.pid)
    return float(sum(sum(one.cpu_times()[:2]) for one in (master, *master.children(recursive=True))))
