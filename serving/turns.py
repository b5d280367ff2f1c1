"""Who may hand work over, and when. The workers keep the queue; this keeps one user from filling it."""

import threading
import time
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager

from fishery_core.errors import FisheryError
from fishery_core.jobs.terms import Failed, Finished, News, Task, Workers
from fishery_core.jobs.threads import Threads

# The system shares the cores among the processes, so a small job need not wait for the end of a large one.
LONG_JOBS = 4
PLACES = {"slow": 64, "long": 32}  # for requests in hand, running or waiting, in each web worker

_SLOW_JOBS = 2  # threads share one interpreter, and a slider move should compete with no more
_PLACES_FOR_ONE = 8
_PULSE = 0.25  # seconds
_BETWEEN_TRIES = 0.02


class FullError(Exception):
    """There is no place to wait."""


class Lane:
    """A user's first job joins the queue at once. Her others wait outside until more than `spare` workers are idle."""

    def __init__(self, workers: Workers, places: int, spare: int = 0) -> None:
        self._workers, self._places, self._spare = workers, places, spare
        self._present: list[str] = []
        self._handed_over: list[str] = []
        self._lock = threading.Lock()

    def follow(self, user: str, task: Task) -> Generator[News | None]:
        """The task's news, or None for each pulse without any. Closing this cancels the task."""
        with self._place(user):
            yield None
            while not self._turn_within_a_pulse(user):
                yield None
            try:
                with closing(self._workers.start(task)) as job:
                    while not isinstance(news := job.news(_PULSE), Finished | Failed):
                        yield news
            except FisheryError as error:
                news = Failed(error)
            finally:
                with self._lock:
                    self._handed_over.remove(user)
        yield news  # a slow reader holds neither a worker nor a place

    @contextmanager
    def _place(self, user: str) -> Iterator[None]:
        with self._lock:
            if len(self._present) >= self._places or self._present.count(user) >= _PLACES_FOR_ONE:
                raise FullError
            self._present.append(user)
        try:
            yield
        finally:
            with self._lock:
                self._present.remove(user)

    def _turn_within_a_pulse(self, user: str) -> bool:
        room = self._workers.size - self._spare if user in self._handed_over else 0
        deadline = time.monotonic() + _PULSE
        while time.monotonic() < deadline:
            with self._lock:
                if user not in self._handed_over or len(self._handed_over) < room:
                    self._handed_over.append(user)
                    return True
            time.sleep(_BETWEEN_TRIES)
        return False


def lanes_for(workers: Workers) -> dict[str, Lane]:
    """By pace. One worker for long jobs is kept for whoever has none yet."""
    return {"slow": Lane(Threads(_SLOW_JOBS), PLACES["slow"]), "long": Lane(workers, PLACES["long"], spare=1)}
