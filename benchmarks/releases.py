"""A server of an earlier release, to stand beside today's. It needs the git history."""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scripts.harness import ROOT, Server, running_command

RELEASE = "1f51e78"


@contextmanager
def running_release() -> Iterator[Server]:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder)
        command = [sys.executable, "-m", "serving", "--port", "0", "--workers", "1"]
        with running_command(command, Path(folder)) as server:
            yield server
