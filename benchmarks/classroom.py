"""Forty users on one server, then with a heavy job among them; and the workers' memory. Linux only."""

import re
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np

from benchmarks.measuring import Client, Figure, seconds
from scripts.harness import Server, running_server

_USERS, _MOVES_A_SECOND = 40, 2
_LESSON, _WITH_HEAVY_JOB = 120, 60  # seconds
_REQUESTS = 20_000
# Ten thousand runs of the stiffest model, which spend the whole of a request's allowance.
_HEAVIEST = ("risk", "open-access", {"uncertainty.runs": "10000", "horizon": "200"})


def figures() -> Iterator[Figure]:
    with running_server(workers=2) as server:
        at_rest = _megabytes(server)
        waits = _class(server.url, _LESSON)
        yield _answers(f"{_USERS} users for {_LESSON} s", waits, 0.25)
        settled = _megabytes(server)

        stop, jobs = threading.Event(), []
        heavy = threading.Thread(target=_run_heavy_jobs, args=(server.url, stop, jobs))
        heavy.start()
        beside = _class(server.url, _WITH_HEAVY_JOB)
        stop.set()
        heavy.join()
        yield _answers(f"The same for {_WITH_HEAVY_JOB} s, beside the heaviest job", beside, 1.0)
        yield Figure("The longest of those jobs", f"{max(jobs):.0f} s", "about 20 s of one core", max(jobs) < 40)

        before = _megabytes(server)
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda user: _user(server.url, user, _REQUESTS // 4, pace=0), range(4)))
        after = _megabytes(server)
    yield Figure(
        "The largest worker's memory",
        f"{at_rest:.0f} MB at rest, {settled:.0f} after the class, {before:.0f} after the heavy jobs",
        "under 300 MB",
        max(at_rest, settled, before) < 300,
    )
    yield Figure(
        f"Its growth over {_REQUESTS:,} more requests", f"{after - before:+.1f} MB", "none", after - before < 5
    )


def _answers(name: str, waits: list[float], limit: float) -> Figure:
    errors, (median, slow) = int(np.isinf(waits).sum()), np.quantile(waits, [0.5, 0.95], method="higher")
    return Figure(
        name,
        f"95% within {1000 * slow:.0f} ms, half within {1000 * median:.0f} ms; {errors} errors in {len(waits):,}",
        f"95% within {1000 * limit:.0f} ms; no error",
        slow <= limit and not errors,
    )


def _class(url: str, duration: int) -> list[float]:
    with ThreadPoolExecutor(_USERS) as pool:
        each = pool.map(lambda user: _user(url, user, duration * _MOVES_A_SECOND, 1 / _MOVES_A_SECOND), range(_USERS))
        return [wait for waits in each for wait in waits]


def _user(url: str, seed: int, moves: int, pace: float) -> list[float]:
    """The wait for each move, counted from when it was due, so that falling behind is not hidden."""
    client, random, waits = Client(url), np.random.default_rng(seed), []
    due = time.perf_counter() + pace * random.random()
    for _ in range(moves):
        time.sleep(max(due - time.perf_counter(), 0))
        name, high = [("sigma", 2), ("m", 1), ("E1", 15), ("E2", 45), ("c1", 1)][random.integers(5)]
        try:
            client.ask("answer", "reserve", {name: f"{high * random.random():.3g}"})
            waits.append(time.perf_counter() - due)
        except (RuntimeError, OSError):
            waits.append(np.inf)
        due += pace
    return waits


def _run_heavy_jobs(url: str, stop: threading.Event, taken: list[float]) -> None:
    def job() -> None:
        with suppress(RuntimeError):  # it ends by being declined
            Client(url).ask(*_HEAVIEST)

    while not stop.is_set():
        taken.append(seconds(job))


def _megabytes(server: Server) -> float:
    """The resident memory of the largest worker, with all that it shares with the others counted in."""
    pid = server.process.pid
    workers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    sizes = (re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{worker}/status").read_text())[0] for worker in workers)
    return max(map(int, sizes)) / 1000
