"""The shipped nginx settings, with their times shortened, in front of two small stand-ins for the dashboard."""

import http.client
import re
import tempfile
import threading
import time
from contextlib import ExitStack, closing
from pathlib import Path
from types import SimpleNamespace

import flask
import pytest
from werkzeug.serving import make_server

from scripts import harness
from serving.streams import streamed


def stand_in(received, cancelled):
    def lines():
        try:
            while True:
                yield b"{}\n"
                time.sleep(0.05)
        finally:
            cancelled.set()

    def answer(kind):
        received.append(len(flask.request.get_data()))
        if kind == "slow":
            time.sleep(3)
        return streamed(lines()) if kind == "stream" else "ok"

    app = flask.Flask(__name__)
    app.post("/<kind>")(answer)
    return make_server("127.0.0.1", 0, app, threaded=True)


@pytest.fixture
def proxy(monkeypatch):
    if (nginx := harness.find_nginx()) is None:
        (pytest.fail if harness.under_ci() else pytest.skip)("THE TESTS BEHIND NGINX DID NOT RUN. Install nginx.")
    with ExitStack() as stack:
        # Not tmp_path, whose parents are closed to the user that nginx's workers run as.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (folder / "deploy").mkdir()
        shipped = (harness.ROOT / "deploy/nginx.conf").read_text()
        hurried = re.sub(r"(proxy_\w+_timeout) (\d+)s", lambda time: f"{time[1]} {int(time[2]) * 50}ms", shipped)
        (folder / "deploy/nginx.conf").write_text(hurried)
        monkeypatch.setattr(harness, "ROOT", folder)
        received, cancelled, copies = [], threading.Event(), []
        for server in (stand_in(received, cancelled) for _ in range(2)):
            threading.Thread(target=server.serve_forever, args=(0.02,)).start()
            stack.callback(server.shutdown)
            copies.append(SimpleNamespace(url=f"http://127.0.0.1:{server.port}"))
        address = stack.enter_context(harness.running_nginx(nginx, copies, folder)).url.removeprefix("http://")

        def post(path, body=b""):
            connection = stack.enter_context(closing(http.client.HTTPConnection(address, timeout=20)))
            connection.request("POST", path, body, {"Connection": "close"})
            return connection.getresponse()

        yield SimpleNamespace(post=post, received=received, cancelled=cancelled)


def test_a_request_that_times_out_is_not_repeated(proxy):
    assert proxy.post("/slow").status == 504
    assert len(proxy.received) == 1


def test_lines_are_not_held_back_and_leaving_cancels_the_work(proxy):
    with proxy.post("/stream") as reply:
        assert reply.readline() == b"{}\n"
    assert proxy.cancelled.wait(10)


def test_the_largest_body_and_the_longest_link_pass(proxy):
    assert proxy.post("/quick?name=".ljust(8100, "x"), b"x" * 15_000_000).status == 200
    assert proxy.received == [15_000_000]
