"""Install the product outside the checkout and see it serve. Run as `python -m scripts.check_install`.

The wheel is built from the files as they are; the git URL installs the last commit.
"""

import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from urllib.parse import urljoin

from scripts.harness import ROOT, fetch, running_command

_SERVERS = (
    ("fishery-dashboard", "--port", "0", "--workers", "1"),
    ("gunicorn", "app:server", "--bind", "127.0.0.1:0", "--no-control-socket"),
)
_STYLE_SHEET = re.compile(r'href="([^"]*assets/styles/style\.css[^"]*)"')


def build_wheel(folder: Path) -> Path:
    subprocess.run([sys.executable, "-m", "build", "--quiet", "--wheel", "--outdir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def check_installation(source: str, folder: Path) -> None:
    venv.create(folder / "venv", with_pip=True)
    commands = folder / "venv" / "bin"
    install = ["install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    pins = ["--constraint", str(ROOT / "requirements.txt")]
    subprocess.run([commands / "pip", *install, *pins, source], cwd=folder, check=True)
    for program, *arguments in _SERVERS:
        # An empty PYTHONPATH, so that nothing can be imported from the checkout.
        with running_command([str(commands / program), *arguments], folder, {"PYTHONPATH": ""}) as server:
            check_site(server.url)
        print(f"ok: {program}, installed from {source}", flush=True)


def check_site(url: str) -> None:
    fetch(f"{url}/healthz")
    link = _STYLE_SHEET.search(fetch(f"{url}/reserve").decode())
    if link is None:
        sys.exit("/reserve does not link assets/styles/style.css.")
    # Dash answers an unknown path with the page itself, so a status of 200 is not enough.
    sheet = fetch(urljoin(f"{url}/reserve", link.group(1))).strip()
    if sheet.startswith(b"<") or b"{" not in sheet:
        sys.exit(f"{link.group(1)} is not a style sheet.")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        check_installation(str(build_wheel(folder)), folder / "wheel")
        check_installation(f"git+{ROOT.as_uri()}", folder / "git")


if __name__ == "__main__":
    main()
