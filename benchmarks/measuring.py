"""What the benchmarks share: timing, a client for the server, and the row that each figure prints as."""

import gzip
import http.client
import json
import statistics
import time
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from urllib.parse import urlsplit

import brotli

from callbacks import PANELS
from scripts.page_requests import panel_request, work_request

_UNPACK = {"br": brotli.decompress, "gzip": gzip.decompress, None: bytes}


@dataclass(frozen=True)
class Figure:
    name: str
    measured: str
    target: str
    holds: bool
    peer: str = ""

    def __str__(self) -> str:
        return f"| {self.name} | {self.measured} | {self.target} | {self.peer} | {'yes' if self.holds else 'NO'} |"


def seconds(work: Callable[[], object]) -> float:
    begun = time.perf_counter()
    work()
    return time.perf_counter() - begun


def median_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    work()
    return statistics.median(seconds(work) for _ in range(repeats))


class Client:
    """One browser's connection, which is kept open."""

    def __init__(self, url: str) -> None:
        self._connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)
        self._page = uuid.uuid4().hex

    def ask(self, panel: str, model: str, query: Mapping[str, str]) -> int:
        """The bytes that the answer took on the wire. Raises unless it is a result."""
        if panel == "strip":
            path, body = "/_work/strip", work_request(model, query)
        elif panel in PANELS and PANELS[panel].pace != "quick":
            path, body = f"/_work/panel/{panel}", work_request(model, query)
        else:
            path, body = "/_dash-update-component", panel_request(panel, model, query)
        try:
            response = self._posted(path, body)
        except (http.client.RemoteDisconnected, BrokenPipeError, ConnectionResetError):
            self._connection.close()  # the server closed an idle connection; a browser opens another too
            response = self._posted(path, body)
        sent = response.read()
        text = _UNPACK[response.getheader("Content-Encoding")](sent)
        if response.status != 200 or b'"problems"' in text or not (b'"reply"' in text or b'"knots"' in text):
            raise RuntimeError(f"{panel} on {model} failed: {text[-300:]!r}")
        return len(sent)

    def _posted(self, path: str, body: object) -> http.client.HTTPResponse:
        headers = {"Content-Type": "application/json", "Accept-Encoding": "br, gzip", "Fishery-Page": self._page}
        self._connection.request("POST", path, json.dumps(body).encode(), headers)
        return self._connection.getresponse()
