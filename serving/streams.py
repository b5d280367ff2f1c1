"""A reply that is sent line by line. A write to a closed connection fails, and so ends whatever makes the lines."""

import os
from collections.abc import Generator
from contextlib import closing
from typing import Any

from flask import Response

from serving.failures import log_failure

LINES = "application/x-ndjson"
_web_workers: list[Any] = []


def streamed(lines: Generator[bytes]) -> Response:
    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}  # nginx would hold the lines back
    return Response(_while_serving(lines), mimetype=LINES, headers=headers)


def end_with(worker: Any) -> None:
    """gunicorn's hook. A worker that is told to stop, or has lost its master, would wait for every reply to end."""
    _web_workers.append(worker)


def _while_serving(lines: Generator[bytes]) -> Generator[bytes]:
    with closing(lines):
        try:
            for line in lines:
                yield line
                if any(not worker.alive or worker.ppid != os.getppid() for worker in _web_workers):
                    return
        except Exception as error:
            log_failure(error)
