"""What every command shares: its parser, its progress, its exit code and the form of its report."""

import argparse
import re
import sys
import time
from collections.abc import Callable
from typing import Any, NoReturn

from fishery_core.errors import ComputationError, InputError, Message

Report = dict[str, Any]


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str | None = None, **options: object) -> None:
        super().__init__(prog=prog, description=description, allow_abbrev=False)
        # argparse takes -1e-3 for a flag; as a value it gets the gate's message about its range.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise InputError(Message("{reason}. See: {command} --help", reason=message, command=self.prog))


class Progress:
    """Says how far the work has come, about twice a second, and nothing if it is quick."""

    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, share: float) -> None:
        if time.monotonic() - self._last > 0.5:
            self._last = time.monotonic()
            print(f"Working: {share:.0%} done", file=sys.stderr, flush=True)


def obey(command: Callable[[], None]) -> int:
    """The exit code: 2 for bad input and 1 for a computation that is declined, each with its message."""
    try:
        command()
    except (InputError, ComputationError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0
