"""A Dask cluster. Dask chooses the machine, and there the task runs in a `Pool`.

Dask itself can neither stop a running task nor limit one, so this gives a task the same limits, the same
cancelling and the same low priority as at home. Dask is an optional extra, and is imported only when used.
"""

import multiprocessing
import pickle
import threading
import time
import uuid
from collections import deque
from concurrent.futures import CancelledError
from contextlib import closing, suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from fishery_core.errors import ComputationError, InputError, Message, shown
from fishery_core.jobs.cluster_watch import Calls, Heartbeats, unreachable
from fishery_core.jobs.pool import Pool
from fishery_core.jobs.terms import Failed, Finished, Job, News, Task, WorkersError, lost

_PATIENCE = 5  # seconds, for the scheduler to answer and for a first worker to join it
_FETCH_SECONDS = 20  # for a result to arrive from its worker
_BETWEEN_LOOKS = 0.2  # seconds
_JOBS_ON_A_WORKER = 4


class Cluster:
    """It connects with its first task, and again after the connection is lost.

    To a task that is on the cluster already it `is_local`: a lone piece gains nothing by moving.
    """

    def __init__(self, address: str, *, is_local: bool = False) -> None:
        self.is_local = is_local
        self._address = address
        self._client: Any = None
        self._lock = threading.Lock()
        self._calls = Calls()

    @property
    def size(self) -> int:
        return self._calls.answer(self._threads)

    def _threads(self) -> int:
        client = self._connected()
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
            return max(int(sum(client.nthreads().values())), 1)
        except TimeoutError:
            raise WorkersError(Message("The Dask cluster has no workers. Start one, and try again.")) from None

    def start(self, task: Task) -> Job:
        assert self.size  # refuses work that would otherwise wait for ever
        return self._calls.answer(lambda: _Job(self._connected(), self._calls, task))

    def _connected(self) -> Any:
        with self._lock:
            if self._client is None or self._client.status != "running":
                self.close()
                try:
                    self._client = _dask().Client(self._address, timeout=_PATIENCE, set_as_default=False)
                except (ValueError, TypeError):
                    message = Message(
                        "The scheduler is {value}, which is not an address such as tcp://10.0.0.5:8786.",
                        value=shown(self._address),
                    )
                    raise InputError(message) from None
            return self._client

    def close(self) -> None:
        client, self._client = self._client, None
        if client is not None:
            with suppress(OSError):
                client.close(timeout=_PATIENCE)


def _dask() -> Any:
    import distributed

    return distributed


class _Job:
    """News comes through a queue on the scheduler, and the outcome as the task's result."""

    def __init__(self, client: Any, calls: Calls, task: Task) -> None:
        name = f"fishery-{uuid.uuid4().hex}"
        sealed = replace(task, work=partial(_unsealed, pickle.dumps(task.work)))
        self._client, self._queue = client, _dask().Queue(name, client)
        self._future = client.submit(partial(_on_worker, name, pickle.dumps(sealed)), key=name)
        self._calls, self._heartbeats = calls, Heartbeats(client, calls, name)
        self._heard: deque[News] = deque()
        self._looked = 0.0

    def news(self, wait: float) -> News | None:
        deadline = time.monotonic() + wait
        while not self._heard:
            if self._client.status != "running":
                return Failed(unreachable())
            if self._future.done():
                return self._outcome()
            if time.monotonic() - self._looked > _BETWEEN_LOOKS:
                self._looked = time.monotonic()
                try:
                    self._heard.extend(map(pickle.loads, self._calls.answer(self._queued)))
                    self._heartbeats.check()
                except WorkersError as error:
                    return Failed(error)
            elif time.monotonic() >= deadline:
                return None
            else:
                time.sleep(0.02)
        return self._heard.popleft()

    def _queued(self) -> list[bytes]:
        try:
            return list(self._queue.get(batch=True))
        except (AttributeError, RuntimeError):  # the client has dropped its connection since it was last looked at
            raise unreachable() from None

    def _outcome(self) -> News:
        try:
            outcome: News = pickle.loads(self._future.result(timeout=_FETCH_SECONDS))
        except (_dask().KilledWorker, CancelledError, OSError):
            return lost()
        except Exception:
            message = Message("The Dask workers cannot run this. Install the same version of the dashboard on each.")
            return Failed(ComputationError(message))
        return Finished(pickle.loads(outcome.value)) if isinstance(outcome, Finished) else outcome

    def close(self) -> None:
        self._future.release()  # a task that nobody wants is cancelled
        if self._client.status == "running":
            with suppress(OSError):
                self._queue.close()


def _unsealed(work: bytes) -> bytes:
    """The work and its result pass through Dask's worker as bytes, so that nothing is rebuilt outside the limits."""
    return pickle.dumps(pickle.loads(work)())


def _on_worker(name: str, pickled: bytes) -> bytes:
    dask, task = _dask(), pickle.loads(pickled)
    worker = dask.get_worker()
    holds_thread = True
    with _making_pool:
        pool = _pool_of(worker.scheduler.address, worker.address, worker.state.nthreads, spreads=task.spreads)
    with closing(dask.Queue(name, dask.get_client())) as queue, closing(pool.start(task)) as job:
        while (state := worker.state.tasks.get(name)) and state.state != "cancelled":
            # A task that spreads leaves its thread to its pieces. A piece gives way to whoever is waiting, and
            # the system then shares the core between them, so that no user waits for the end of another's job.
            if holds_thread and (task.spreads or worker.state.ready):
                dask.secede()
                holds_thread = False
            news = job.news(_BETWEEN_LOOKS)
            if isinstance(news, Finished | Failed):
                return pickle.dumps(news)
            if news:
                queue.put(pickle.dumps(news))
    return pickle.dumps(lost())


_making_pool = threading.Lock()


@cache
def _pool_of(scheduler: str, _worker: str, threads: int, *, spreads: bool) -> Pool:
    """Tasks that spread have a pool apart from their pieces', so that they can never hold every process."""
    # Dask's workers are daemons, which may have no children lest they be orphaned. Ours end with their parent.
    multiprocessing.current_process().daemon = False
    return Pool(max(threads, _JOBS_ON_A_WORKER), [__name__], partial(Cluster, scheduler, is_local=True))
