"""Build the Dockerfile with buildah and see the image serve. Run as `python -m scripts.check_container`.

It needs Linux and root, but no container engine and no image registry: the base image is a stand-in
made from the Python that runs this script. Everything is kept in one temporary folder.
"""

import ctypes.util
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scripts.check_install import check_site
from scripts.harness import ROOT, fetch, free_port, running_command
from scripts.page_requests import panel_request, work_request

_BASE, _IMAGE = "localhost/stand-in-base", "localhost/fishery-dashboard"
_PROGRAMS = ("sh", "chmod")  # what the Dockerfile's RUN lines call, besides Python
_WHEEL_LIBRARIES = ("stdc++", "gcc_s", "z", "m", "dl", "rt", "pthread", "util")  # what binary wheels take for granted
_RUNTIME_FOLDERS = ("dev", "proc", "run", "sys")  # buildah fills these itself
_MOUNT_POINTS = ("etc/hostname", "etc/hosts", "etc/resolv.conf")
_STOP_SECONDS = 10  # after this, Docker kills a container
_WRITE_PROBE = """
import errno, sys
try:
    open("/tmp/probe", "w")
except OSError as error:
    sys.exit(error.errno != errno.EROFS)
sys.exit(1)
"""


@dataclass(frozen=True)
class Buildah:
    """Buildah with a store of its own, so that the machine's images are left alone."""

    folder: Path

    def command(self, *words: str | Path) -> list[str]:
        store = ["--root", self.folder / "store", "--runroot", self.folder / "state", "--storage-driver", "vfs"]
        return ["buildah", *map(str, [*store, *words])]

    def __call__(self, *words: str | Path) -> str:
        done = subprocess.run(self.command(*words), capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"buildah {words[0]} failed:\n{done.stdout}{done.stderr}")
        return done.stdout.strip()

    def run_command(self, container: str, options: Sequence[str], program: Sequence[str]) -> list[str]:
        return self.command("run", "--isolation", "chroot", *options, container, "--", *program)


def require(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def download_wheels(folder: Path) -> None:
    pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--wheel-dir", folder, "pip", "-r", ROOT / "requirements.txt"], check=True)


def assemble_files(root: Path) -> None:
    """Python with its standard library and no packages, a shell, and the shared libraries that they load."""
    for name in ("bin", "etc", "tmp", "usr/lib", "usr/local/bin", "wheels"):
        (root / name).mkdir(parents=True)
    (root / "tmp").chmod(0o1777)
    (root / "etc/passwd").write_text("root:x:0:0::/:/bin/sh\n")
    (root / "etc/group").write_text("root:x:0:\n")
    source = Path(sysconfig.get_path("stdlib"))
    library = root / "usr/local" / sys.platlibdir / source.name
    unwanted = shutil.ignore_patterns("*-packages", "test", "config-*", "__pycache__", "EXTERNALLY-MANAGED")
    shutil.copytree(source, library, ignore=unwanted, ignore_dangling_symlinks=True)
    programs = {"usr/local/bin/python": sys.executable, **{f"bin/{n}": shutil.which(n) or n for n in _PROGRAMS}}
    for place, program in programs.items():
        shutil.copy(program, root / place)

    preloaded = " ".join(filter(None, map(ctypes.util.find_library, _WHEEL_LIBRARIES)))
    binaries = [*map(os.path.realpath, programs.values()), *map(str, source.glob("lib-dynload/*.so"))]
    listing = subprocess.check_output(["ldd", *binaries], env={**os.environ, "LD_PRELOAD": preloaded}, text=True)
    for path in set(re.findall(r"=> (/\S+)", listing)):
        shutil.copy(path, root / "usr/lib")
    for loader in set(re.findall(r"^\s+/(\S+) \(0x", listing, re.MULTILINE)):
        (root / loader).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(f"/{loader}", root / loader)


def build_base(buildah: Buildah, wheels: Path) -> None:
    container = buildah("from", "scratch")
    assemble_files(Path(buildah("mount", container)))
    variables = ("PATH=/usr/local/bin:/bin", "LD_LIBRARY_PATH=/usr/lib", "PIP_NO_INDEX=1", "PIP_FIND_LINKS=/wheels")
    buildah("config", *(f"--env={variable}" for variable in variables), container)
    install_pip = ["python", f"/wheels/{next(wheels.glob('pip-*.whl')).name}/pip", "install", "pip"]
    buildah("run", "--isolation", "chroot", f"--volume={wheels}:/wheels:ro", container, "--", *install_pip)
    buildah("commit", "--rm", "--format", "docker", container, _BASE)


def build_image(buildah: Buildah, wheels: Path) -> None:
    # Docker's format, because the other one has no place for a health check.
    options = ["--isolation", "chroot", "--pull-never", "--format", "docker", f"--volume={wheels}:/wheels:ro"]
    buildah("build", *options, "--build-arg", f"BASE_IMAGE={_BASE}", "--tag", _IMAGE, ROOT)


def read_only_options(root: Path, shared_memory: Path) -> list[str]:
    """Buildah has no --read-only, so each folder is mounted over itself. As in Docker, /dev/shm stays writable."""
    for name in _MOUNT_POINTS:
        (root / name).touch()
    shared_memory.mkdir()
    shared_memory.chmod(0o1777)
    folders = [path for path in root.iterdir() if path.is_dir() and path.name not in _RUNTIME_FOLDERS]
    return [*(f"--volume={path}:/{path.name}:ro" for path in folders), f"--volume={shared_memory}:/dev/shm"]


def processes_running(command: Sequence[str], ancestor: int) -> list[int]:
    """The descendants of a process that run this command, each before its own children."""
    listing = subprocess.check_output(["ps", "-eww", "-o", "pid=,ppid=,args="], text=True)
    rows = [line.split() for line in listing.splitlines()]

    def below(parent: str) -> Iterator[int]:
        for pid, ppid, program, *arguments in rows:
            if ppid == parent:
                if [Path(program).name, *arguments] == list(command):
                    yield int(pid)
                yield from below(pid)

    return list(below(str(ancestor)))


def user_ids(pid: int) -> list[str]:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(line.split()[1:] for line in lines if line.startswith("Uid:"))


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def slider_answer(url: str, sigma: str) -> bytes:
    return fetch(f"{url}/_dash-update-component", panel_request("answer", "reserve", {"sigma": sigma}))


def check_image(buildah: Buildah) -> None:
    settings: dict[str, Any] = json.loads(buildah("inspect", "--type", "image", _IMAGE))["Docker"]["config"]
    container, port = buildah("from", "--pull-never", _IMAGE), free_port()
    options = read_only_options(Path(buildah("mount", container)), buildah.folder / "shm")
    options += ["--cap-drop=all", f"--env=PORT={port}"]

    def succeeds(program: Sequence[str], errors: int | None = None) -> bool:
        return subprocess.run(buildah.run_command(container, options, program), stderr=errors).returncode == 0

    health_check = settings["Healthcheck"]["Test"][1:]
    require(succeeds(["python", "-c", _WRITE_PROBE]), "the file system is read-only, even /tmp")
    with running_command(buildah.run_command(container, options, settings["Cmd"]), buildah.folder) as server:
        processes = processes_running(settings["Cmd"], server.process.pid)
        require(processes, "the image's own command runs")
        try:
            require(server.url.endswith(f":{port}"), "it listens on the port that PORT names")
            require(all("0" not in user_ids(pid) for pid in processes), "none of its processes belongs to root")
            check_site(server.url)
            print("ok: it serves the page and its style sheet", flush=True)
            low, high = slider_answer(server.url, "0.2"), slider_answer(server.url, "1.5")
            require(b"Both fish persist" in low and b"Both fish persist" not in high, "a slider changes the verdict")
            risk = fetch(f"{server.url}/_work/panel/risk", work_request("single-stock", {"uncertainty.runs": "10000"}))
            require(b'"content"' in risk and b'"problems"' not in risk, "long work is done on a pool of processes")
            require(succeeds(health_check), "its health check passes")
        finally:
            os.kill(processes[0], signal.SIGTERM)
        status = server.process.wait(timeout=_STOP_SECONDS)
        require(status == 0 and not is_listening(port), "SIGTERM stops it with status 0, and frees the port")
    require(not succeeds(health_check, subprocess.DEVNULL), "its health check fails once it has stopped")


def main() -> None:
    if not shutil.which("buildah") or os.geteuid() != 0:
        sys.exit("This check needs Linux, buildah and root. On Debian: apt-get install buildah, then run it as root.")
    os.umask(0o022)  # the image's user must be able to read the stand-in base
    with tempfile.TemporaryDirectory() as scratch:
        buildah, wheels = Buildah(Path(scratch)), Path(scratch, "wheels")
        print("Collecting the wheels and assembling a stand-in base image.", flush=True)
        download_wheels(wheels)
        build_base(buildah, wheels)
        print("Building the Dockerfile. This takes a minute or two.", flush=True)
        build_image(buildah, wheels)
        check_image(buildah)


if __name__ == "__main__":
    main()
