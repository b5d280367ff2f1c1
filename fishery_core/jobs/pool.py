"""Local processes at low priority. Pebble keeps the queue, and replaces a process that has ended."""

import multiprocessing
import multiprocessing.util
import pickle
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import psutil
from pebble import ProcessPool

from fishery_core.errors import ComputationError, Message
from fishery_core.jobs import worker
from fishery_core.jobs.machine import cores
from fishery_core.jobs.starting import context_for
from fishery_core.jobs.terms import Failed, Finished, Job, News, Progress, Task, Workers, WorkersError, lost

_BETWEEN_CHECKS = 0.05  # seconds
_CLOCK_ALLOWANCE = 20  # times the limit of processor time: ends a task that hangs without computing
_MOST_HELPERS = 8


class Pool:
    """It starts with its first task. A caller that has other threads must give `preload`: see `context_for`.

    A task that spreads gets `helpers` of its own for as long as it lasts: by default, a further pool.
    Its pieces then never wait for the process that it holds itself.
    """

    is_local = True

    def __init__(
        self, size: int, preload: Sequence[str] | None = None, helpers: Callable[[], Workers] | None = None
    ) -> None:
        self.size = size
        self._preload = preload
        self._helpers = helpers or partial(Pool, min(cores(), _MOST_HELPERS))
        self._processes: ProcessPool | None = None
        self._lock = threading.Lock()

    def start(self, task: Task) -> Job:
        try:
            with self._lock:
                return _Job(self._running(), task, self._helpers if task.spreads else None)
        except (OSError, RuntimeError) as error:
            message = Message(
                "No process could be started for this work ({reason}). "
                "The computer may be short of memory, or have no /dev/shm.",
                reason=getattr(error, "strerror", None) or type(error).__name__,
            )
            raise WorkersError(message) from None

    def _running(self) -> ProcessPool:
        # Pebble gives a pool up when an idle process is killed.
        if self._processes is None or not self._processes.active:
            self.close()
            self._processes = ProcessPool(self.size, initializer=worker.settle_in, context=context_for(self._preload))
            # Python waits for its children as it exits, but runs this first.
            self._stop = multiprocessing.util.Finalize(self, _stop, (self._processes,), exitpriority=10)
        return self._processes

    def close(self) -> None:
        if self._processes is not None:
            self._processes = None
            self._stop()


def _stop(processes: ProcessPool) -> None:
    processes.stop()  # type: ignore[no-untyped-call]
    processes.join()


class _Job:
    """The owner's end of the exchange that `worker` describes."""

    def __init__(self, processes: ProcessPool, task: Task, helpers: Callable[[], Workers] | None) -> None:
        self._processes, self._limits, self._task = processes, task.limits, pickle.dumps(task.work)
        self._link, self._far_end = multiprocessing.Pipe()
        self._future = processes.schedule(worker.serve, (self._far_end, helpers))
        self._process: psutil.Process | None = None
        self._ended = False

    def news(self, wait: float) -> News | None:
        deadline = time.monotonic() + wait
        try:
            while True:
                if self._process is not None and (excess := self._excess(self._process)):
                    self._process.kill()
                    return Failed(ComputationError(excess))
                if self._link.poll(min(max(deadline - time.monotonic(), 0), _BETWEEN_CHECKS)):
                    return self._begin() if self._process is None else self._received()
                if self._future.done() or (self._process is None and not self._processes.active):
                    return lost()
                if time.monotonic() >= deadline:
                    return None
        except (EOFError, OSError, psutil.Error):
            return lost()

    def _begin(self) -> News:
        self._process = psutil.Process(self._link.recv())
        self._far_end.close()
        self._began, self._used_before = time.monotonic(), _seconds_used(self._process)
        self._link.send_bytes(self._task)
        return Progress(0.0)

    def _received(self) -> News:
        news: News = pickle.loads(self._link.recv_bytes())
        self._ended = isinstance(news, Finished | Failed)
        return news

    def _excess(self, process: psutil.Process) -> Message | None:
        seconds, megabytes = self._limits.seconds, self._limits.megabytes
        overdue = time.monotonic() - self._began > _CLOCK_ALLOWANCE * seconds
        if overdue or _seconds_used(process) - self._used_before > seconds:
            return Message("This work was stopped at its limit of {limit:,g} s. Ask for less at once.", limit=seconds)
        if process.memory_info().rss > megabytes * 1e6:
            return Message(
                "This work was stopped at its limit of {limit:,g} MB of memory. Ask for less at once.", limit=megabytes
            )
        return None

    def close(self) -> None:
        with suppress(OSError, psutil.Error):
            if self._process is None or self._ended:
                self._link.send_bytes(b"")  # dismisses the worker, now or when its turn comes
            else:
                self._process.kill()
        self._future.add_done_callback(self._hang_up)

    def _hang_up(self, _future: object) -> None:
        self._link.close()
        self._far_end.close()


def _seconds_used(process: psutil.Process) -> float:
    times = process.cpu_times()
    return float(times.user + times.system)
