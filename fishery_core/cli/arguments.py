"""What every command shares: its parser, its workers, its progress, its exit code and the form of its report."""

import argparse
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any, NoReturn

from fishery_core import jobs
from fishery_core.errors import ComputationError, FaultError, InputError, Message, shown

Report = dict[str, Any]
_MOST_PROCESSES = 256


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


def add_worker_options(command: argparse.ArgumentParser) -> None:
    """For a command that has long work."""
    command.add_argument(
        "--scheduler",
        default=os.environ.get(jobs.SCHEDULER_VARIABLE),
        metavar="ADDRESS",
        help=f"do the work on this Dask cluster (default: the variable {jobs.SCHEDULER_VARIABLE}, or else here)",
    )
    command.add_argument(
        "--processes",
        type=_process_count,
        metavar="N",
        help="local processes to share the work, where there is no scheduler (default: one for each core)",
    )


def _process_count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= _MOST_PROCESSES):
        raise argparse.ArgumentTypeError(f"{shown(text)} is not a whole number from 1 to {_MOST_PROCESSES}")
    return int(text)


@contextmanager
def long_work(arguments: argparse.Namespace) -> Iterator[None]:
    """Long work in the block goes to the workers that the command names, and its progress to standard error."""
    workers = jobs.workers_for(getattr(arguments, "scheduler", None), getattr(arguments, "processes", None))
    with closing(workers), jobs.using(workers), jobs.reporting(Progress()):
        yield


def obey(command: Callable[[], None]) -> int:
    """The exit code: 2 for bad input and 1 for a computation that is declined, each with its message."""
    try:
        command()
    except (InputError, ComputationError) as error:
        print(f"{error} ({error.trace})" if isinstance(error, FaultError) else error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130
    return 0
