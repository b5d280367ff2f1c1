"""How the pool's processes are started on each system."""

import copy
import multiprocessing
import os
import sys
import tempfile
import threading
from collections.abc import Sequence
from types import ModuleType
from typing import Any

_SHARED_MEMORY = "/dev/shm"
_CAN_FORK = sys.platform == "linux"  # macOS has the call, but its libraries do not survive it
_starting = threading.Lock()


def context_for(preload: Sequence[str] | None) -> Any:
    """A process with no other threads is forked, which costs milliseconds.

    One with threads, such as a web worker, might copy a held lock, or a visitor's connection. It names
    the modules to `preload` in a clean process, and that one is forked instead.
    """
    _find_room_for_sockets()
    if _CAN_FORK and preload is None:
        return multiprocessing.get_context("fork")
    usual: Any = multiprocessing.get_context("forkserver" if _CAN_FORK else "spawn")
    if _CAN_FORK:
        usual.set_forkserver_preload(list(preload or ()))
    context = copy.copy(usual)
    context.Process = lambda **options: _WithoutMain(usual.Process(**options, daemon=False))
    return context


def _find_room_for_sockets() -> None:
    """Python names its sockets in the temporary folder. On a read-only disk, memory serves."""
    try:
        tempfile.gettempdir()
    except FileNotFoundError:
        if not os.access(_SHARED_MEMORY, os.W_OK):
            raise
        tempfile.tempdir = _SHARED_MEMORY


class _WithoutMain:
    """A process that does not run the main script again, as Python's would: no task comes from there."""

    def __init__(self, process: multiprocessing.Process) -> None:
        self._process = process

    def start(self) -> None:
        with _starting:
            main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
            try:
                self._process.start()
            finally:
                sys.modules["__main__"] = main

    def __getattr__(self, name: str) -> Any:
        return getattr(self._process, name)
