"""Runs a function, or maps it over many items, on whichever workers are in use."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from contextvars import ContextVar
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from fishery_core.errors import FisheryError
from fishery_core.jobs.reporting import offer, part, progress
from fishery_core.jobs.terms import Failed, Finished, Job, Limits, Progress, Provisional, Task, Workers, outcome_of
from fishery_core.work import check_stop

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_PAUSE = 0.01  # seconds between looks at the pieces in hand
_workers: ContextVar[Workers | None] = ContextVar("workers", default=None)


@contextmanager
def using(workers: Workers | None) -> Iterator[None]:
    """Long work in the block goes to these workers, or with None stays in this process."""
    token = _workers.set(workers)
    try:
        yield
    finally:
        _workers.reset(token)


def run(function: Callable[..., _Result], *arguments: object, limits: Limits | None = None) -> _Result:
    """`function(*arguments)`. With `limits`, and any workers in use, it is sure to have a process of its own."""
    return _results([partial(function, *arguments)], limits)[0]  # type: ignore[no-any-return]


def each(function: Callable[[_Item], _Result], items: Iterable[_Item], limits: Limits | None = None) -> list[_Result]:
    """The result for each item, in order. The first failure is raised, and cancels the rest."""
    return _results([partial(function, item) for item in items], limits)


def attempts(
    function: Callable[[_Item], _Result], items: Iterable[_Item], limits: Limits | None = None
) -> Iterator[tuple[int, _Result | FisheryError]]:
    """Each item's place and result, as soon as it is ready. An item that fails has its error for a result.

    Leaving the loop cancels the rest.
    """
    pieces = [partial(function, item) for item in items]
    if workers := _workers_for(pieces, limits):
        outcomes = _apart(workers, pieces, limits)
    else:
        outcomes = ((place, outcome_of(partial(_here, pieces, place))) for place in range(len(pieces)))
    with closing(outcomes):
        for place, outcome in outcomes:
            yield place, outcome.error if isinstance(outcome, Failed) else outcome.value


def _results(pieces: Sequence[Callable[[], Any]], limits: Limits | None) -> list[Any]:
    workers = _workers_for(pieces, limits)
    if workers is None:
        return [_here(pieces, place) for place in range(len(pieces))]
    results = [None] * len(pieces)
    with closing(_apart(workers, pieces, limits)) as outcomes:
        for place, outcome in outcomes:
            if isinstance(outcome, Failed):
                raise outcome.error
            results[place] = outcome.value
    return results


def _workers_for(pieces: Sequence[object], limits: Limits | None) -> Workers | None:
    """None where another process would add nothing: no limits are asked for, and nothing could run side by side."""
    workers = _workers.get()
    if workers is None or not pieces:
        return None
    return None if workers.is_local and limits is None and (len(pieces) == 1 or workers.size == 1) else workers


def _here(pieces: Sequence[Callable[[], _Result]], place: int) -> _Result:
    with using(None), part(place / len(pieces), (place + 1) / len(pieces)):
        try:
            return pieces[place]()
        finally:
            progress(1)


def _apart(
    workers: Workers, pieces: Sequence[Callable[[], Any]], limits: Limits | None
) -> Generator[tuple[int, Finished | Failed]]:
    """Hands over no more pieces than can run at once, so that another user's never wait behind them all."""
    waiting, shares, size = enumerate(pieces), [0.0] * len(pieces), workers.size
    in_hand: dict[int, Job] = {}
    try:
        while True:
            for place, piece in islice(waiting, size - len(in_hand)):
                in_hand[place] = workers.start(Task(piece, limits or Limits()))
            if not in_hand:
                return
            check_stop()
            heard = [(place, news) for place, job in in_hand.items() if (news := job.news(0))]
            for place, news in heard:
                if isinstance(news, Provisional):
                    offer(news.value)
                    continue
                shares[place] = news.share if isinstance(news, Progress) else 1.0
                progress(sum(shares) / len(shares))
                if not isinstance(news, Progress):
                    in_hand.pop(place).close()
                    yield place, news
            if not heard:
                time.sleep(_PAUSE)
    finally:
        for job in in_hand.values():
            job.close()
