"""What every place for work agrees on: a task, its limits, and the news that comes back from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from fishery_core.errors import ComputationError, FaultError, FisheryError, Message


class WorkersError(ComputationError):
    """The workers failed, and not the work, so it is worth asking again."""


@dataclass(frozen=True)
class Limits:
    """For one process. `seconds` are of processor time, so other people's work does not use them up."""

    seconds: float = 600
    megabytes: float = 1500


@dataclass(frozen=True)
class Task:
    """A task that `spreads` may hand pieces of itself to further workers. A piece never does."""

    work: Callable[[], Any]
    limits: Limits = Limits()
    spreads: bool = False


@dataclass(frozen=True)
class Progress:
    """The share that is done. The first, which is 0, says that the task's turn has come."""

    share: float


@dataclass(frozen=True)
class Provisional:
    value: Any


@dataclass(frozen=True)
class Finished:
    value: Any


@dataclass(frozen=True)
class Failed:
    error: FisheryError


News = Progress | Provisional | Finished | Failed


class Job(Protocol):
    """A task that has been handed over. Its last news is `Finished` or `Failed`."""

    def news(self, wait: float) -> News | None:
        """The next news, or None if there is none within `wait` seconds. Limits are enforced while it is asked."""

    def close(self) -> None:
        """Cancels the task, unless it has ended."""


class Workers(Protocol):
    is_local: bool

    @property
    def size(self) -> int:
        """How many tasks can run at once."""

    def start(self, task: Task) -> Job: ...

    def close(self) -> None: ...


def outcome_of(work: Callable[[], Any]) -> Finished | Failed:
    try:
        return Finished(work())
    except FisheryError as error:
        return Failed(error)
    except Exception as error:
        return Failed(FaultError(error))


def lost() -> Failed:
    message = Message("The process that was doing this work ended unexpectedly, perhaps for lack of memory. Try again.")
    return Failed(WorkersError(message))
