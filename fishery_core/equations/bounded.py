"""A limit on time and memory that holds inside SymPy, which never looks at a limit of its own accord.

The interpreter reports each call that this thread makes, and each line of a function that has a `while` loop.
The work is abandoned from inside that report.
A single long call into C would escape it, so `symbolic.py` keeps large integers away from SymPy.
"""

import dis
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any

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


@lru_cache(maxsize=8192)
def _may_spin(code: CodeType) -> bool:
    """A `for` ends with the collection that it walks. A `while` may run long without making a call."""
    if not any("BACKWARD" in dis.opname[operation] for operation in set(code.co_code[::2])):
        return False
    steps = list(dis.get_instructions(code))
    walks = {step.offset for step in steps if step.opname in ("FOR_ITER", "EXTENDED_ARG", "SEND")}
    return any("BACKWARD" in step.opname and step.argval not in walks for step in steps)


@contextmanager
def bounded(seconds: float) -> Iterator[None]:
    """Raises `TooInvolvedError` once the block has used so much processor time, or too much memory or stack."""
    deadline, most, left = time.thread_time() + seconds, sys.getallocatedblocks() + _MOST_OBJECTS, _CALLS_BETWEEN_LOOKS

    spinning: dict[int, bool] = {}

    def called(frame: FrameType, *_: object) -> Any:
        nonlocal left
        left -= 1
        if not left:
            left = _CALLS_BETWEEN_LOOKS
            if time.thread_time() > deadline or sys.getallocatedblocks() > most:
                raise _Overrun
            time.sleep(0)  # other users' threads go first
        code = frame.f_code
        if (spins := spinning.get(id(code))) is None:
            spins = spinning[id(code)] = _may_spin(code)
        return called if spins else None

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
