"""Find a browser for the browser tests, or install one. Run as `python -m scripts.ensure_browser`."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence

from playwright.sync_api import sync_playwright

from scripts.harness import find_chromium, under_ci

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


def install_with_apt() -> None:
    if _run_as_root(["apt-get", "update", "-qq"]):
        _run_as_root(["apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium", "fonts-liberation"])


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


def main() -> int:
    browser = installed_browser()
    for install in (download_with_playwright, install_with_apt):
        if browser is None:
            install()
            browser = installed_browser()
    if browser:
        print(f"The browser tests use {browser}")
        return 0
    consequence = "UNDER CI THAT IS A FAILURE" if under_ci() else "THE BROWSER TESTS WILL BE SKIPPED"
    rule = "!" * 79
    print(
        f"{rule}\nNO BROWSER COULD BE FOUND OR INSTALLED. {consequence}.\n"
        f"Install Chromium or Chrome, or set CHROMIUM to its path.\n{rule}",
        file=sys.stderr,
    )
    return 1 if under_ci() else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except FileNotFoundError as error:
        sys.exit(str(error))
