"""Long work as the page asks for it. Threads stand in for the processes, so that a test can hold a job."""

import json
import threading
from contextlib import ExitStack, closing

import pytest

from app import build
from callbacks import PANELS
from callbacks.registry import Entry
from fishery_core import jobs
from fishery_core.jobs.terms import lost
from fishery_core.jobs.threads import Threads
from fishery_core.work import Stopped, check_stop
from scripts.page_requests import ask, work_request
from serving import turns


class Held:
    """A panel that offers a provisional result, and then waits until it is let go."""

    def __init__(self):
        self.begun, self.let_go, self.cancelled = [], threading.Event(), threading.Event()

    def __call__(self, address):
        self.begun.append(address.query["name"])
        jobs.progress(0.4)
        jobs.offer("so far")
        try:
            while not self.let_go.wait(0.01):
                check_stop()
        except Stopped:
            self.cancelled.set()
            raise
        return "final"


@pytest.fixture(scope="module")
def client():
    with closing(Threads(3)) as workers:
        yield build(workers=workers).server.test_client()


@pytest.fixture
def held(monkeypatch):
    monkeypatch.setitem(PANELS, "risk", Entry("long", panel := Held()))
    return panel


@pytest.fixture
def send(client):
    """Gives the reply, whose `lines` are read as they come."""
    with ExitStack() as replies:

        def post(user, name=""):
            body = work_request("single-stock", {"name": name})
            reply = replies.enter_context(client.post("/_work/panel/risk", json=body, headers={"Fishery-Page": user}))
            reply.lines = map(json.loads, reply.response)
            return reply

        yield post


def until(reply, key):
    return next(line for _, line in zip(range(100), reply.lines, strict=False) if line.get(key))[key]


def test_progress_and_a_provisional_result_come_before_the_last_line(send, held):
    reply = send("a")
    assert (until(reply, "share"), until(reply, "provisional")) == (0.4, "so far")
    held.let_go.set()
    assert until(reply, "content") == "final"


def test_the_reply_begins_before_the_work_so_that_a_proxy_never_repeats_work_that_has_begun(send, held):
    assert next(send("a").lines) == {"share": None}
    assert held.begun == []


def test_closing_the_connection_cancels_the_work(send, held):
    until(reply := send("a"), "provisional")
    reply.close()
    assert held.cancelled.wait(10)


def test_one_users_jobs_leave_a_worker_for_the_next_user(send, held):
    for name in ("a1", "a2"):
        until(send("a", name), "provisional")
    third = send("a", "a3")
    assert [next(third.lines) for _ in range(2)] == [{"share": None}] * 2
    until(send("b", "b1"), "provisional")
    assert held.begun == ["a1", "a2", "b1"]


def test_a_full_queue_is_said_at_once_and_holds_up_nothing_else(client, send, held):
    waiting = [send(f"user {number}") for number in range(turns.PLACES["long"])]
    assert next(send("late").lines)["reply"]["busy"]
    assert client.get("/healthz").text == "ok\n"
    assert all(ask(client, panel, "single-stock", {})["content"] for panel in ("answer", "harvest"))
    waiting[0].close()
    assert until(send("late"), "provisional") == "so far"


def test_a_lost_worker_is_said_with_an_offer_to_try_again(client, monkeypatch):
    def lose(_address):
        raise lost().error

    monkeypatch.setitem(PANELS, "risk", Entry("long", lose))
    (problem,) = ask(client, "risk", "single-stock", {})["reply"]["problems"]
    assert problem["again"]
    assert "ended unexpectedly" in problem["text"]
