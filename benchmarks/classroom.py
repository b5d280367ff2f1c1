"""Classes on one server, alone and beside two users' heaviest jobs; and the server's memory. Linux only."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import numpy as np
import psutil

from benchmarks.measuring import Client, Figure, median_seconds, seconds
from layouts.kit import ids
from scripts.harness import Server, running_server

_USERS, _RUNS = 40, 5
_LESSON = 60  # seconds
_PATIENCE = 0.25  # seconds, for 95% of the moves
_MOVES = (("answer",), 0.5)  # the requests of one action, and the seconds between two
_DRAGS = (("strip", "answer", "nearest"), 5.0)
_REQUESTS = 20_000
# Ten thousand runs of the stiffest model, for about the longest horizon that is accepted.
_HEAVIEST = ("risk", "open-access", {"uncertainty.runs": "10000", "horizon": "500"})


def figures() -> Iterator[Figure]:
    yield from _five_classes()
    yield _largest_class()
    with running_server(workers=2) as server:
        at_rest = _megabytes(server)
        name = f"{_USERS} users who each drag every 5 s: the strip, the result and the margins together"
        yield _answers(name, _class(server.url, _USERS, _DRAGS), 1.0)
        yield from _beside_heavy_jobs(server, at_rest)
        family = psutil.Process(server.process.pid).children(recursive=True)
        before = _largest(family)
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda user: _user(server.url, user, _REQUESTS // 4, ("answer",), pace=0), range(4)))
        after = _largest(family)
    yield Figure("Its largest process afterwards", f"{before:.0f} MB", "under 300 MB", before < 300)
    yield Figure(
        f"Its growth over {_REQUESTS:,} more requests", f"{after - before:+.1f} MB", "none", after - before < 5
    )
    left = psutil.wait_procs(family, timeout=10)[1]
    yield Figure("Processes that outlive the server", f"{len(left)} of {len(family)}", "none", not left)


def _on_a_fresh_server(users: int) -> list[float]:
    with running_server(workers=2) as server:
        return _class(server.url, users, _MOVES)


def _five_classes() -> Iterator[Figure]:
    runs = [_on_a_fresh_server(_USERS) for _ in range(_RUNS)]
    medians, tails = np.quantile(runs, [0.5, 0.99], axis=1, method="higher")
    yield _answers(f"{_USERS} users, the worst of {_RUNS} runs", runs[tails.argmax()], _PATIENCE)
    ratios = tails / medians
    yield Figure(
        "The 99th percentile in those runs",
        f"at most {1000 * tails.max():.0f} ms; {ratios.min():.1f} to {ratios.max():.1f} times the median",
        "10 times",
        bool(ratios.max() <= 10),
    )


def _largest_class() -> Figure:
    users = next(n for n in count(_USERS + 5, 5) if np.quantile(_on_a_fresh_server(n), 0.95) > _PATIENCE) - 5
    return Figure(
        f"The largest class with 95% within {1000 * _PATIENCE:.0f} ms, in steps of five",
        f"{users} users",
        f"more than {_USERS}",
        users > _USERS,
    )


def _beside_heavy_jobs(server: Server, at_rest: float) -> Iterator[Figure]:
    idle = _harvest_seconds(server.url, first=0)
    with ThreadPoolExecutor(2) as pool:
        jobs = [pool.submit(seconds, lambda: Client(server.url).ask(*_HEAVIEST)) for _ in range(2)]
        time.sleep(10)  # until each has spread over its processes
        crowded, busy = _harvest_seconds(server.url, first=10), _megabytes(server)
        waits = _class(server.url, _USERS, _MOVES)
        if any(job.done() and job.result() for job in jobs):
            raise RuntimeError("A heavy job ended before the others were measured beside it.")
        longest = max(job.result() for job in jobs)
    yield _answers(f"{_USERS} users beside two users' heaviest jobs", waits, _PATIENCE)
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


def _class(url: str, users: int, habit: tuple[Sequence[str], float]) -> list[float]:
    requests, pace = habit
    with ThreadPoolExecutor(users) as pool:
        each = pool.map(lambda user: _user(url, user, round(_LESSON / pace), requests, pace), range(users))
        return [wait for waits in each for wait in waits]


def _user(url: str, seed: int, moves: int, requests: Sequence[str], pace: float) -> list[float]:
    """The wait for each move, counted from when it was due, so that falling behind is not hidden."""
    client, random, waits = Client(url), np.random.default_rng(seed), []
    due = time.perf_counter() + pace * random.random()
    for _ in range(moves):
        time.sleep(max(due - time.perf_counter(), 0))
        name, high = [("sigma", 2), ("m", 1), ("E1", 15), ("E2", 45), ("c1", 1)][random.integers(5)]
        query = {name: f"{high * random.random():.3g}"}
        try:
            for request in requests:
                client.ask(request, "reserve", query | ({ids.MOVED: name} if request == "strip" else {}))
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
