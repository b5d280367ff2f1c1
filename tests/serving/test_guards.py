"""What holds for a request made by hand."""

import base64
import gzip
import json
import logging
import mimetypes
import re

import pytest

import callbacks
from app import app, server
from callbacks import replies
from callbacks.registry import Entry
from layouts.page import PLOTLY_SCRIPT
from scripts.page_requests import ask, panel_request
from serving import compression

CALL = "/_dash-update-component"
SECRET = "Kisumu secret"


@pytest.fixture
def client():
    return server.test_client()


def problems(client, panel, query, model="single-stock", **more):
    return " ".join(one["text"] for one in ask(client, panel, model, query, **more)["reply"]["problems"])


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/", 200),
        ("/mpa", 200),
        ("/mpa/", 200),
        ("/healthz", 200),
        ("/nope", 404),
        ("/mpa/x", 404),
        ("/assets/no.js", 404),
    ],
)
def test_routes_and_headers(client, path, status):
    response = client.get(path)
    scripts = re.search("script-src ([^;]*)", response.headers["Content-Security-Policy"])[1]
    assert (response.status_code, response.headers["X-Content-Type-Options"]) == (status, "nosniff")
    assert scripts.startswith("'self'")
    assert "unsafe" not in scripts


def test_debugging_is_off(client):
    assert not server.debug
    assert not app._dev_tools.ui


@pytest.mark.parametrize(
    ("panel", "query", "words"),
    [
        ("answer", {"horizon": "10001"}, "10,000 years"),
        ("risk", {"uncertainty.runs": "10001"}, "limit on the page is 10,000"),
        ("risk", {"uncertainty.runs": "10001", "compare": "[{}]"}, "limit on the page is 10,000"),
        ("answer", {"changes": '[{"from":0,"until":0.001,"every":0.01,"parameters":{"E":0}}]'}, "2,000"),
        ("answer", {"view.pin": "?horizon=1e9"}, "10,000 years"),
        ("answer", {"name": "x" * 1_000_001}, "1 MB"),
        ("answer", {"E": 3}, "must be text"),
        ("family", {"view.values": "1 " * 9}, "8 at most"),
        ("unheard-of", {}, "another version"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(client, panel, query, words):
    assert words in problems(client, panel, query)


def test_a_table_past_its_limit_is_refused(client):
    files = [{"name": "big.csv", "data": base64.b64encode(b"1" * 10_000_001).decode()}]
    assert "limit of 10 MB" in str(ask(client, "records", "single-stock", {}, files=files))


def test_an_oversized_or_malformed_request_is_refused(client):
    assert client.post(CALL, data=b" " * 15_000_001, content_type="application/json").status_code == 413
    assert [client.post(CALL, json=body).status_code for body in ([], {}, {"output": "x.y"})] == [400] * 3


def test_a_request_stops_when_its_time_is_spent(client, monkeypatch):
    monkeypatch.setattr(replies, "_SECONDS", 0)
    unseen = {"E": "12.345"}  # a verdict that the server remembers takes no time
    assert all("limit of work" in problems(client, panel, unseen) for panel in ("answer", "map", "harvest"))


def test_a_failure_is_one_line_in_the_log_with_no_traceback_and_none_of_the_users_data(client, monkeypatch, caplog):
    def broken(address):
        raise ValueError(address.scenario.name)

    monkeypatch.setitem(callbacks.PANELS, "values", Entry("quick", broken))
    with caplog.at_level(logging.INFO, "fishery"):
        said = problems(client, "values", {"name": SECRET}) + problems(client, "answer", {"E": SECRET})
        crashed = client.post(CALL, json=panel_request("answer", "mpa", {"name": SECRET}) | {"inputs": 7})
        client.get("/" + SECRET)
    assert "a fault of its own" in said
    assert not re.search(r"Traceback|ValueError|\.py", said + crashed.text)
    assert len(caplog.records) == len(caplog.text.splitlines()) == 4
    assert "ValueError at test_guards.py" in caplog.text
    assert "Kisumu" not in caplog.text


def test_static_files_are_compressed_once_and_may_be_kept(client, monkeypatch):
    monkeypatch.setattr(compression, "_squeezed", None)  # any new compression would now fail
    style = re.search(r'href="(/assets/styles/style[^"]+)"', client.get("/").text)[1]
    for path in (style, "/" + PLOTLY_SCRIPT):
        response = client.get(path, headers={"Accept-Encoding": "gzip"})
        assert gzip.decompress(response.data) == client.get(path).data
        assert response.cache_control.max_age > 30_000_000


@pytest.mark.parametrize("path", [CALL, "/_work/panel/risk"])
@pytest.mark.parametrize("depth", [60, 900, 100_000])
def test_a_deeply_nested_body_is_a_bad_request(client, path, depth):
    body = json.dumps(panel_request("answer", "single-stock", {"E": "NEST"}))
    body = body.replace('"NEST"', "[" * depth + "]" * depth)
    assert client.post(path, data=body, content_type="application/json").status_code == 400


def test_scripts_and_styles_keep_their_types_where_the_system_calls_them_plain_text(client, monkeypatch):
    mimetypes.init()
    for ending in (".js", ".css"):
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    assert mimetypes.guess_type("a.js")[0] == "text/plain"
    paths = re.findall(r'(?:src|href)="(/[^"]+\.(js|css))[?"]', client.get("/").text)
    assert len(paths) > 10
    for path, ending in paths:
        with client.get(path) as response:
            assert response.mimetype == {"js": "text/javascript", "css": "text/css"}[ending]
