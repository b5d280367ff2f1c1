"""What the core has to say to a person: notices, and the two ways in which it declines."""

import difflib
import traceback
from collections.abc import Iterable
from pathlib import Path
from typing import Any


class Message:
    """A whole sentence with named gaps, kept apart from its values so that it can be translated."""

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        return self.template.format(**self.values)

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"


class FisheryError(Exception):
    """An error whose message is written for the user."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

    def __reduce__(self) -> tuple[Any, ...]:
        """It crosses to another process whole, whatever arguments its class takes."""
        return type(self).__new__, (type(self), *self.args), {**vars(self), "args": self.args}


class InputError(FisheryError, ValueError):
    """The input is refused. `field` is the link key at fault, where there is one."""

    def __init__(self, message: Message, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class ComputationError(FisheryError):
    """The input is acceptable, but no accurate answer could be had."""


class FaultError(ComputationError):
    """Stands for an error that nobody foresaw. `trace` is for the log."""

    def __init__(self, error: BaseException) -> None:
        super().__init__(
            Message("The dashboard failed on these values, through a fault of its own. Try slightly different ones.")
        )
        self.trace = trace_of(error)


def trace_of(error: BaseException) -> str:
    """The kind of error and where it arose. Its message is left out, since it may quote the input."""
    frames = traceback.extract_tb(error.__traceback__)[-4:]
    places = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in reversed(frames))
    return f"{type(error).__name__} at {places}"


def shown(value: object) -> str:
    """A user's value as a message quotes it: on one line, and cut short."""
    text = f"{value:.15g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def unknown_name(name: str, place: str, known: Iterable[str], field: str | None = None) -> InputError:
    """The refusal of a name that `place` does not accept, with the nearest name that it does."""
    names = list(known)
    by_lower_case = {candidate.lower(): candidate for candidate in names}
    close = difflib.get_close_matches(name[:60].lower(), by_lower_case, n=1)
    values = {"name": shown(name), "place": place, "names": ", ".join(names)}
    if close:
        message = Message(
            "{place}: {name} is not known. Did you mean {guess}? Accepted: {names}.",
            guess=by_lower_case[close[0]],
            **values,
        )
    else:
        message = Message("{place}: {name} is not known. Accepted: {names}.", **values)
    return InputError(message, field)
