"""Lets a worker's quick requests through one at a time, in the order of their arrival.

Threads share one interpreter, and each switch between them empties the processor's caches. With seven requests in
hand, each costs three quarters more than it does alone. So a crowd would slow the worker, and the crowd would grow.
"""

import threading
import time
from dataclasses import dataclass, field

_PATIENCE = 0.06  # seconds; a request that has run for longer no longer holds up the next


@dataclass
class Turn:
    began_at: float = 0.0
    begun: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)


class SingleFile:
    def __init__(self, patience: float = _PATIENCE) -> None:
        self._patience = patience
        self._last: Turn | None = None
        self._lock = threading.Lock()

    def wait(self) -> Turn:
        """Returns when it is the caller's turn. The caller sets its `ended`."""
        turn = Turn()
        with self._lock:
            ahead, self._last = self._last, turn
        if ahead:
            ahead.begun.wait()
            ahead.ended.wait(ahead.began_at + self._patience - time.monotonic())
        turn.began_at = time.monotonic()
        turn.begun.set()
        return turn
