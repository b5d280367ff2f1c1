"""Forty users on one server, then beside two users' heaviest jobs; and the server's memory. Linux only."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import numpy as np
import psutil

from benchmarks.measuring import Client, Figure, median_seconds, seconds
from scripts.harness import Server, running_server

_USERS, _MOVES_A_SECOND = 40, 2
_LESSON, _WITH_HEAVY_JOBS = 120, 60  # seconds
_REQUESTS = 20_000
# Ten thousand runs of the stiffest model, for about the longest horizon that is accepted.
_HEAVIEST = ("risk", "open-access", {"uncertainty.runs": "10000", "horizon": "500"})


def figures() -> Iterator[Figure]:
    with running_server(workers=2) as server:
        at_rest = _megabytes(server)
        yield _answers(f"{_USERS} users for {_LESSON} s", _class(server.url, _LESSON), 0.25)
        yield from _beside_heavy_jobs(server, at_rest)
        family = psutil.Process(server.process.pid).children(recursive=True)
        before = _largest(family)
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda user: _user(server.url, user, _REQUESTS // 4, pace=0), range(4)))
        after = _largest(family)
    yield Figure("Its largest process afterwards", f"{before:.0f} MB", "under 300 MB", before < 300)
    yield Figure(
        f"Its growth over {_REQUESTS:,} more requests", f"{after - before:+.1f} MB", "none", after - before < 5
    )
    left = psutil.wait_procs(family, timeout=10)[1]
    yield Figure("Processes that outlive the server", f"{len(left)} of {len(family)}", "none", not left)


def _beside_heavy_jobs(server: Server, at_rest: float) -> Iterator[Figure]:
    idle = _harvest_seconds(server.url, first=0)
    with ThreadPoolExecutor(2) as pool:
        jobs = [pool.submit(seconds, lambda: Client(server.url).ask(*_HEAVIEST)) for _ in range(2)]
        time.sleep(10)  # until each has spread over its processes
        crowded, busy = _harvest_seconds(server.url, first=10), _megabytes(server)
        waits = _class(server.url, _WITH_HEAVY_JOBS)
        if any(job.done() and job.result() for job in jobs):
            raise RuntimeError("A heavy job ended before the others were measured beside it.")
        longest = max(job.result() for job in jobs)
    yield _answers(f"The same for {_WITH_HEAVY_JOBS} s, beside two users' heaviest jobs", waits, 0.25)
    yield Figure(
        "A third user's Harvest view beside them",
        f"{crowded:.2f} s, {crowded / idle:.1f} times its idle time",
        "at most 3 times",
        crowded <= 3 * idle,
        f"idle: {idle:.2f} s",
    )
    yield Figure("Those two jobs", f"both finished in {longest:.0f} s", "within 600 s", longest < 600)
    yield Figure(
        "The whole server's memory",
        f"{at_rest:.0f} MB at rest, {busy:.0f} MB with those jobs",
        "under 1,500 MB",
        busy < 1500,
    )


def _harvest_seconds(url: str, first: int) -> float:
    """Each request has other values, so that nothing is remembered from the last."""
    efforts = count(first)
    return median_seconds(lambda: Client(url).ask("harvest", "reserve", {"E1": f"{3 + next(efforts) / 100}"}))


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


def _megabytes(server: Server) -> float:
    """Of all its processes, with each shared page counted once (the proportional set size)."""
    master, total = psutil.Process(server.process.pid), 0
    for process in (master, *master.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_full_info().pss
    return total / 1e6


def _largest(processes: list[psutil.Process]) -> float:
    """The resident megabytes of the largest, with all that it shares with the others counted in."""
    return max(process.memory_info().rss for process in processes) / 1e6
