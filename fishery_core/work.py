"""Limits on work: a budget of evaluations for each solver, and an optional limit of time, and a way to stop."""

import itertools
import operator
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import Context, ContextVar
from typing import TypeVar

from fishery_core.errors import ComputationError, Message

_EVALUATIONS_PER_SECOND = 250_000
_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)
_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)
_Result = TypeVar("_Result")


class Stopped(BaseException):
    """Nobody wants the result any more. Like an interrupt, it passes every handler of errors."""


class OutOfWorkError(ComputationError):
    def __init__(self) -> None:
        super().__init__(
            Message(
                "The solver reached its limit of work before it could finish accurately. "
                "Shorten the horizon, or use less extreme values."
            )
        )


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Bounds a request that uses several budgets. It counts this thread's processor time, not others' load."""
    token = _deadline.set(min(time.thread_time() + seconds, _deadline.get() or float("inf")))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def stopped_by(event: threading.Event) -> Iterator[None]:
    """Once the event is set, work in the block raises `Stopped` when it next looks at its limits."""
    token = _stop.set(event)
    try:
        yield
    finally:
        _stop.reset(token)


def afresh(work: Callable[[], _Result]) -> _Result:
    """Does work free of the limits, and all other context, that a forked process inherits."""
    return Context().run(work)


def check_stop() -> None:
    if (event := _stop.get()) and event.is_set():
        raise Stopped


def _evaluations_left() -> float:
    check_stop()
    deadline = _deadline.get()
    return float("inf") if deadline is None else max(deadline - time.thread_time(), 0.0) * _EVALUATIONS_PER_SECOND


def check_time() -> None:
    if not _evaluations_left():
        raise OutOfWorkError


class Budget:
    """Evaluations of the rates that may still be spent. A million take two to four seconds."""

    def __init__(self, evaluations: int) -> None:
        self._size = int(min(evaluations, _evaluations_left()))
        self._tokens = itertools.repeat(None, self._size)
        self.spend = self._tokens.__next__  # raises StopIteration; far cheaper than a Python counter

    def charge(self, evaluations: int) -> None:
        check_time()
        if evaluations > self.left:
            raise OutOfWorkError
        next(itertools.islice(self._tokens, evaluations, evaluations), None)

    @property
    def left(self) -> int:
        return operator.length_hint(self._tokens)

    @property
    def spent(self) -> int:
        return self._size - self.left
