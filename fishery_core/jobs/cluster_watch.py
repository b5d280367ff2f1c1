"""Notices a Dask scheduler or worker that has fallen silent. Dask itself waits minutes for one, or for ever."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from fishery_core.errors import Message
from fishery_core.jobs.terms import WorkersError

ANSWER_SECONDS = 12.0  # for the scheduler to answer a call
SILENCE_SECONDS = 15.0  # without a heartbeat, of which a worker sends two a second
_BETWEEN_CHECKS = 1.0  # seconds
_Answer = TypeVar("_Answer")


def unreachable() -> WorkersError:
    return WorkersError(Message("The Dask scheduler does not answer. Check its address, and that it is running."))


class Calls:
    """Calls to one scheduler, each within a limit of time."""

    def __init__(self) -> None:
        self._gave_up = -math.inf

    def answer(self, call: Callable[[], _Answer]) -> _Answer:
        """Just after one call has gone unanswered the next fails at once, lest a job's pieces each wait in turn."""
        if time.monotonic() - self._gave_up < _BETWEEN_CHECKS:
            raise unreachable()
        answer: Future[_Answer] = Future()

        def ask() -> None:
            try:
                answer.set_result(call())
            except BaseException as error:
                answer.set_exception(error)

        # Several of Dask's calls take no timeout. A thread that is left waiting ends with its connection.
        threading.Thread(target=ask, name="dask-call", daemon=True).start()
        if not wait([answer], ANSWER_SECONDS).done:
            self._gave_up = time.monotonic()
            raise unreachable()
        try:
            return answer.result()
        except OSError:
            raise unreachable() from None


class Heartbeats:
    """Of the worker that has the task `key`, or of any worker while none has it."""

    def __init__(self, client: Any, calls: Calls, key: str) -> None:
        self._client, self._calls, self._key = client, calls, key
        self._checked = self._heard = time.monotonic()
        self._last_seen: dict[str, float] = {}

    def check(self) -> None:
        """Raises once they have stopped. The scheduler's clock is not ours, so only a change in its record counts."""
        if time.monotonic() - self._checked < _BETWEEN_CHECKS:
            return
        last_seen = self._calls.answer(self._ask)
        self._checked = time.monotonic()
        if last_seen.items() - self._last_seen.items():
            self._heard = self._checked
        self._last_seen = last_seen
        if self._checked - self._heard > SILENCE_SECONDS:
            raise WorkersError(
                Message("The Dask workers have stopped, or do not answer. Check that they are running, and try again.")
            )

    def _ask(self) -> dict[str, float]:
        if (scheduler := self._client.scheduler) is None:
            raise unreachable()
        workers = self._client.sync(scheduler.identity)["workers"]
        holders = [address for address, keys in self._client.sync(scheduler.processing).items() if self._key in keys]
        return {address: workers[address]["last_seen"] for address in holders or workers if address in workers}
