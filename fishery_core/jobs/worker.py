"""What happens inside one of the pool's processes.

Each task has a link of its own to its owner. The worker sends its process id, is sent the task, sends
news, and then waits to be dismissed. Until then the owner may kill it, and be sure to hit no other task.
"""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from multiprocessing.connection import Connection
from typing import Any

import psutil
from threadpoolctl import threadpool_limits

from fishery_core.jobs.reporting import listening
from fishery_core.jobs.spreading import using
from fishery_core.jobs.terms import Failed, Finished, News, Progress, Workers, outcome_of
from fishery_core.work import afresh

_NICENESS = 10
_BETWEEN_REPORTS = 0.1  # seconds


def settle_in() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # Pebble's handler would wait for Python's attention
    with suppress(psutil.Error):  # it is lower already, and may not rise
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", _NICENESS))
    threadpool_limits(1)  # the workers fill the cores, and BLAS's own threads would fight them
    _end_with_parent()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None

    def watch() -> None:
        parent.join()
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
    if sys.platform == "linux":
        import fcntl

        # That thread cannot run during one long call into C. This has the kernel end the process instead.
        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, fcntl.fcntl(parent.sentinel, fcntl.F_GETFL) | os.O_ASYNC)


def serve(link: Connection, helpers: Callable[[], Workers] | None) -> None:
    """Does one task. `helpers` makes the workers that its pieces go to."""
    with link, suppress(EOFError, OSError):  # the owner has gone
        link.send(os.getpid())
        if task := link.recv_bytes():
            outcome = afresh(lambda: _outcome(task, link, helpers))
            pickled = outcome_of(lambda: pickle.dumps(outcome))
            link.send_bytes(pickled.value if isinstance(pickled, Finished) else pickle.dumps(pickled))
            link.recv_bytes()


def _outcome(task: bytes, link: Connection, helpers: Callable[[], Workers] | None) -> Finished | Failed:
    last_report = 0.0

    def tell(news: News) -> None:
        nonlocal last_report
        if isinstance(news, Progress):
            if time.monotonic() - last_report < _BETWEEN_REPORTS:
                return
            last_report = time.monotonic()
        link.send_bytes(pickle.dumps(news))

    def work() -> Any:
        if helpers is None:
            return pickle.loads(task)()
        with closing(helpers()) as workers, using(workers):
            return pickle.loads(task)()

    with listening(tell):
        return outcome_of(work)
