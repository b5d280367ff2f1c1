"""A real server and a real browser, for tests, benchmarks and screenshots."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Playwright, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
_START_SECONDS = 120
_ADDRESS = re.compile(r"http://127\.0\.0\.1:\d+(?=\s)")

_BROWSER_COMMANDS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
)
_BROWSER_FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    "--disable-quic",
    # WebGL in software, for the 3D portrait on a machine with no graphics card.
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
)


@dataclass(frozen=True)
class Server:
    url: str
    """With no trailing slash."""
    process: subprocess.Popen[bytes]


class NoBrowserError(RuntimeError):
    """Neither Chromium nor Chrome is installed."""


def fetch(url: str) -> bytes:
    """The body of a successful answer from a local server, whatever proxy the environment names."""
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=60) as response:
        body: bytes = response.read()
        return body


@contextmanager
def running_server(env: Mapping[str, str] | None = None, workers: int = 1) -> Iterator[Server]:
    """The checkout's dashboard under gunicorn on a free loopback port. `env` adds to the environment."""
    command = [sys.executable, "-m", "serving", "--port", "0", "--workers", str(workers)]
    with running_command(command, ROOT, env) as server:
        yield server


@contextmanager
def running_command(command: Sequence[str], folder: Path, env: Mapping[str, str] | None = None) -> Iterator[Server]:
    """Any server that prints its loopback address, from when it is healthy until the block ends."""
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "server.log")
        with log.open("wb") as output:
            process = subprocess.Popen(
                command, cwd=folder, env={**os.environ, **(env or {})}, stdout=output, stderr=subprocess.STDOUT
            )
        try:
            url = _announced_address(process, log)
            fetch(f"{url}/healthz")
            yield Server(url, process)
        finally:
            _stop(process)
            if "Traceback" in (text := log.read_text(errors="replace")):
                print(f"The server's log:\n{text}", file=sys.stderr)


def _announced_address(process: subprocess.Popen[bytes], log: Path) -> str:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        if found := _ADDRESS.search(log.read_text(errors="replace")):
            return found.group()
        time.sleep(0.05)
    raise RuntimeError(f"The server did not start:\n{log.read_text(errors='replace')}")


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(timeout=15)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def under_ci() -> bool:
    return os.environ.get("CI", "").lower() in ("true", "1")


def find_chromium(playwright: Playwright) -> str | None:
    """The browser that the variable CHROMIUM names, or else one on the PATH, or else Playwright's own."""
    if chosen := os.environ.get("CHROMIUM"):
        if path := shutil.which(chosen):
            return path
        raise FileNotFoundError(f"CHROMIUM is {chosen!r}, which is not a program. Correct it or unset it.")
    candidates = (*_BROWSER_COMMANDS, playwright.chromium.executable_path)
    return next(filter(None, map(shutil.which, candidates)), None)


def launch_chromium(playwright: Playwright) -> Browser:
    """A headless browser with WebGL that makes no requests of its own."""
    path = find_chromium(playwright)
    if path is None:
        raise NoBrowserError("No Chromium or Chrome was found. Install one, or set CHROMIUM to its path.")
    return playwright.chromium.launch(executable_path=path, args=_BROWSER_FLAGS)


@contextmanager
def running_browser() -> Iterator[Browser]:
    with sync_playwright() as playwright, launch_chromium(playwright) as browser:
        yield browser
