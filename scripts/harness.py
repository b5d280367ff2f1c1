"""A real server and a real browser, for tests, benchmarks and screenshots."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, Playwright, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
VENV_NGINX = Path(sys.prefix, "bin", "nginx")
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


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port: int = listener.getsockname()[1]
        return port


def fetch(url: str, post: object = None) -> bytes:
    """The body of a successful answer from a local server, whatever proxy the environment names.

    `post` is sent as JSON.
    """
    request = urllib.request.Request(url)
    if post is not None:
        request.data = json.dumps(post).encode()
        request.add_header("Content-Type", "application/json")
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as response:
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
                command,
                cwd=folder,
                env={**os.environ, **(env or {})},
                stdout=output,
                stderr=subprocess.STDOUT,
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


def find_nginx() -> str | None:
    """The one on the PATH, or else Debian's, or else the one that `make test` unpacked."""
    return next(filter(None, map(shutil.which, ("nginx", "/usr/sbin/nginx", str(VENV_NGINX)))), None)


@contextmanager
def running_nginx(program: str, copies: Sequence[Server], folder: Path) -> Iterator[Server]:
    """The shipped nginx settings in front of two servers, with only addresses and paths changed.

    All that nginx logs goes to nginx.log in `folder`.
    """
    address, log = f"127.0.0.1:{free_port()}", folder / "nginx.log"
    first, second = (copy.url.removeprefix("http://") for copy in copies)
    settings = (ROOT / "deploy" / "nginx.conf").read_text()
    for shipped, local in {
        "/tmp/": f"{folder}/",
        "/dev/stdout": str(log),
        "listen 8080": f"listen {address}",
        "dashboard-1:8050": first,
        "dashboard-2:8050": second,
    }.items():
        if shipped not in settings:
            raise RuntimeError(f"deploy/nginx.conf no longer holds {shipped!r}.")
        settings = settings.replace(shipped, local)
    (folder / "nginx.conf").write_text(settings)
    folder.chmod(0o755)  # when root starts nginx, its workers run as another user
    with log.open("ab") as output:
        command = [program, "-e", "stderr", "-c", str(folder / "nginx.conf"), "-g", "daemon off;"]
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT)
    try:
        deadline = time.monotonic() + _START_SECONDS
        while not (folder / "nginx.pid").exists():  # written once the port is open
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"nginx did not start:\n{log.read_text(errors='replace')}")
            time.sleep(0.05)
        yield Server(f"http://{address}", process)
    finally:
        _stop(process)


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


def launch_chromium(playwright: Playwright, *flags: str) -> Browser:
    """A headless browser with WebGL that makes no requests of its own."""
    path = find_chromium(playwright)
    if path is None:
        raise NoBrowserError("No Chromium or Chrome was found. Install one, or set CHROMIUM to its path.")
    return playwright.chromium.launch(executable_path=path, args=[*_BROWSER_FLAGS, *flags])


@contextmanager
def running_browser() -> Iterator[Browser]:
    with sync_playwright() as playwright, launch_chromium(playwright) as browser:
        yield browser


def settle(page: Page) -> None:
    """Waits until every panel shows the present address and every chart is drawn."""
    page.wait_for_selector("#verdict", timeout=60_000)
    waiting = "[aria-busy=true]:not([hidden] *), .plot:not(:has(.main-svg), details:not([open]) *)"
    page.wait_for_function(f"() => !document.querySelector('{waiting}')", polling=100, timeout=60_000)
