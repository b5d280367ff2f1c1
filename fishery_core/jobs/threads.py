"""Threads of this process, for work of a few seconds. Such work keeps its own limits, and stops when asked."""

import queue
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from fishery_core.jobs.reporting import listening
from fishery_core.jobs.terms import Job, News, Progress, Task, outcome_of
from fishery_core.work import Stopped, stopped_by


class Threads:
    is_local = True

    def __init__(self, size: int) -> None:
        self.size = size
        self._threads = ThreadPoolExecutor(size)

    def start(self, task: Task) -> Job:
        return _Job(self._threads, task)

    def close(self) -> None:
        self._threads.shutdown(cancel_futures=True)


class _Job:
    def __init__(self, threads: ThreadPoolExecutor, task: Task) -> None:
        self._news: queue.SimpleQueue[News] = queue.SimpleQueue()
        self._stop = threading.Event()
        self._future = threads.submit(self._do, task)

    def _do(self, task: Task) -> None:
        self._news.put(Progress(0.0))
        with suppress(Stopped), stopped_by(self._stop), listening(self._news.put):
            self._news.put(outcome_of(task.work))

    def news(self, wait: float) -> News | None:
        try:
            return self._news.get(timeout=wait)
        except queue.Empty:
            return None

    def close(self) -> None:
        self._future.cancel()
        self._stop.set()
