"""Find or install the browser and the nginx that the tests use. Run as `python -m scripts.ensure_tools`."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from playwright.sync_api import sync_playwright

from scripts.harness import VENV_NGINX, find_chromium, find_nginx, under_ci

_DOWNLOAD_SECONDS = 120


def installed_browser() -> str | None:
    with sync_playwright() as playwright:
        return find_chromium(playwright)


def download_with_playwright() -> None:
    print("No Chromium or Chrome was found. Trying Playwright's download.", flush=True)
    command = [sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]
    # A process group of its own, because the download runs in a grandchild that must stop too.
    with subprocess.Popen(command, start_new_session=True) as download:
        try:
            download.wait(timeout=_DOWNLOAD_SECONDS)
        except subprocess.TimeoutExpired:
            print(f"The download did not finish in {_DOWNLOAD_SECONDS} seconds.", flush=True)
        finally:
            if download.poll() is None:
                os.killpg(download.pid, signal.SIGKILL)
    if installed_browser():
        # The download leaves out the system libraries that the browser needs.
        _run_as_root([sys.executable, "-m", "playwright", "install-deps", "chromium"])


def install_browser_with_apt() -> None:
    if _run_as_root(["apt-get", "update", "-qq"]):
        _run_as_root(["apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium", "fonts-liberation"])


def unpack_nginx_with_apt() -> None:
    """Takes the one program out of the package. Installing the package would start a web server on port 80."""
    if not shutil.which("apt-get"):
        return
    print("No nginx was found. Unpacking the system's package into the virtual environment.", flush=True)
    _run_as_root(["apt-get", "update", "-qq"])
    with tempfile.TemporaryDirectory() as scratch:
        # Older releases keep the program in nginx-light, and newer ones in nginx.
        for package in ("nginx", "nginx-light"):
            subprocess.run(["apt-get", "download", "-qq", package], cwd=scratch, check=False)
        for archive in Path(scratch).glob("*.deb"):
            subprocess.run(["dpkg-deb", "--extract", archive, scratch], check=False)
        program = Path(scratch, "usr/sbin/nginx")
        if program.exists() and subprocess.run([program, "-v"]).returncode == 0:
            shutil.copy(program, VENV_NGINX)


def _run_as_root(command: Sequence[str]) -> bool:
    """Whether the command was tried. It is not where apt is absent, or where sudo would ask for a password."""
    if not shutil.which("apt-get"):
        return False
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if sudo and (not shutil.which("sudo") or subprocess.run([*sudo, "true"], capture_output=True).returncode):
        return False
    print("Running as root:", *command, flush=True)
    subprocess.run([*sudo, "env", "DEBIAN_FRONTEND=noninteractive", *command], check=False)
    return True


def ensure(name: str, find: Callable[[], str | None], installers: Sequence[Callable[[], None]], advice: str) -> bool:
    path = find()
    for install in installers:
        if path is None:
            install()
            path = find()
    if path:
        print(f"The tests use {path}")
        return True
    consequence = "UNDER CI THAT IS A FAILURE" if under_ci() else "THE TESTS THAT NEED IT WILL BE SKIPPED"
    rule = "!" * 79
    print(f"{rule}\nNO {name} COULD BE FOUND OR INSTALLED. {consequence}.\n{advice}\n{rule}", file=sys.stderr)
    return False


def main() -> int:
    browser = ensure(
        "BROWSER",
        installed_browser,
        (download_with_playwright, install_browser_with_apt),
        "Install Chromium or Chrome, or set CHROMIUM to its path.",
    )
    nginx = ensure("NGINX", find_nginx, (unpack_nginx_with_apt,), "Install nginx, and put it on the PATH.")
    return 1 if under_ci() and not (browser and nginx) else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except FileNotFoundError as error:
        sys.exit(str(error))
