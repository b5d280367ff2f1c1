"""How often the first chart is redrawn during a drag, beside the first release. It needs the git history."""

import io
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.measuring import Figure
from scripts.harness import ROOT, running_browser, running_command, running_server

_RELEASE = "21dcbbb"
_SECONDS, _ROUNDS = 4.0, 7
_COUNT = "plot => { window.redrawn = 0; plot.on('plotly_afterplot', () => window.redrawn++); }"


def figures() -> Iterator[Figure]:
    archive = subprocess.run(["git", "archive", _RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    command = [sys.executable, "-m", "serving", "--port", "0", "--workers", "1"]
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder)
        with running_command(command, Path(folder)) as old, running_server() as new, running_browser() as browser:
            rounds = [[_redraws_a_second(browser, server.url) for server in (old, new)] for _ in range(_ROUNDS)]
    peer, own = map(statistics.median, zip(*rounds, strict=True))
    yield Figure(
        "Redraws of the first chart in a drag",
        f"{own:.1f} a second, {own / peer:.1f} times the peer",
        "3 times",
        own >= 3 * peer,
        f"commit {_RELEASE}: {peer:.1f} a second",
    )


def _redraws_a_second(browser: Browser, site: str) -> float:
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        page.goto(site + "/reserve")
        page.wait_for_selector("#chart-portrait .main-svg", state="attached")
        page.wait_for_timeout(3000)
        page.locator("#chart-stocks .js-plotly-plot").evaluate(_COUNT)
        track = page.locator('[data-key="E2"] input[type=range]').bounding_box()
        assert track
        height = track["y"] + track["height"] / 2
        page.mouse.move(track["x"] + 0.1 * track["width"], height)
        page.mouse.down()
        # `mouse.move` asks the page about drag-and-drop at every step, so it moves only 11 times a second.
        pointer, held = page.context.new_cdp_session(page), {"type": "mouseMoved", "button": "left", "y": height}
        begun = time.perf_counter()
        while (share := (time.perf_counter() - begun) / _SECONDS) < 1:
            pointer.send("Input.dispatchMouseEvent", {**held, "x": track["x"] + (0.1 + 0.7 * share) * track["width"]})
            time.sleep(0.008)
        return float(page.evaluate("window.redrawn")) / (time.perf_counter() - begun)
