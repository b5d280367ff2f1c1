"""What the benchmarks share: timing, a client for the server, and the row that each figure prints as."""

import http.client
import json
import statistics
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from urllib.parse import urlsplit

import brotli

from scripts.page_requests import panel_request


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

    def ask(self, panel: str, model: str, query: Mapping[str, str]) -> int:
        """The bytes that the answer took on the wire. Raises unless it is a result."""
        body = json.dumps(panel_request(panel, model, query)).encode()
        headers = {"Content-Type": "application/json", "Accept-Encoding": "br"}
        try:
            self._connection.request("POST", "/_dash-update-component", body, headers)
            response = self._connection.getresponse()
        except (http.client.RemoteDisconnected, BrokenPipeError, ConnectionResetError):
            self._connection.close()  # the server closed an idle connection; a browser opens another too
            self._connection.request("POST", "/_dash-update-component", body, headers)
            response = self._connection.getresponse()
        sent = response.read()
        text = brotli.decompress(sent) if response.getheader("Content-Encoding") else sent
        if response.status != 200 or b'"problems"' in text:
            raise RuntimeError(f"{panel} on {model} failed: {text[-300:]!r}")
        return len(sent)
