"""Limits on work: a budget of evaluations for each solver, and an optional limit of time over them all."""

import itertools
import operator
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from fishery_core.errors import ComputationError, Message

_EVALUATIONS_PER_SECOND = 250_000
_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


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


def _evaluations_left() -> float:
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
