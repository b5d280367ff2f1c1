"""A limit on time and memory that holds inside SymPy, which never looks at a limit of its own accord.

The interpreter reports each call that this thread makes, and the work is abandoned from inside that report.
A single long call into C would escape it, so `symbolic.py` keeps large integers away from SymPy.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from fishery_core.errors import ComputationError, Message

_CALLS_BETWEEN_LOOKS = 4000
_MOST_OBJECTS = 2_000_000  # about 150 MB


class TooInvolvedError(ComputationError):
    def __init__(self) -> None:
        super().__init__(
            Message(
                "These equations are too involved to prepare within the limit on work. "
                "Use shorter rates, or fewer functions inside one another."
            )
        )


class _Overrun(BaseException):
    """Passes SymPy's own handlers of errors."""


@contextmanager
def bounded(seconds: float) -> Iterator[None]:
    """Raises `TooInvolvedError` once the block has used so much processor time, or too much memory or stack."""
    deadline, most, left = time.thread_time() + seconds, sys.getallocatedblocks() + _MOST_OBJECTS, _CALLS_BETWEEN_LOOKS

    def called(*_: object) -> None:
        nonlocal left
        left -= 1
        if not left:
            left = _CALLS_BETWEEN_LOOKS
            if time.thread_time() > deadline or sys.getallocatedblocks() > most:
                raise _Overrun
            time.sleep(0)  # other users' threads go first

    outer = sys.gettrace()
    if getattr(outer, "__code__", None) is called.__code__:  # the limit that began first holds
        yield
        return
    sys.settrace(called)
    try:
        yield
    except (_Overrun, RecursionError, MemoryError):
        raise TooInvolvedError from None
    finally:
        sys.settrace(outer)
