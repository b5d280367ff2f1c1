"""Runs one request, and turns whatever goes wrong into words for the page."""

import base64
import logging
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

from callbacks.address import Address
from fishery_core.errors import FaultError, FisheryError, InputError, Message
from fishery_core.jobs.terms import WorkersError
from fishery_core.work import time_limit
from layouts.kit.problems import problem
from layouts.language.wording import speaking_of

Note = tuple[int, str]  # for the log: a level, and a line with none of the user's values
_Content = TypeVar("_Content")
_SECONDS = 18
_log = logging.getLogger("fishery")


def encoded(data: bytes) -> str:
    return base64.b64encode(data).decode()


def download(name: str, data: bytes) -> dict[str, Any]:
    """The part of a command's reply that makes the browser save a file."""
    return {"download": {"name": name, "data": encoded(data)}}


def answered(
    request: object,
    show: Callable[[Address], _Content],
    *,
    blame_scenario: bool = True,
    timed: bool = True,
    note: Callable[[Note], None] | None = None,
) -> tuple[_Content | None, dict[str, Any]]:
    """Work that is not `timed` must have the limits of a process of its own. `note` stands in for the log."""
    reply: dict[str, Any] = {"serial": request.get("serial") if isinstance(request, dict) else None}
    address, note = None, note or _logged
    try:
        address = Address.of(request)
        with time_limit(_SECONDS) if timed else nullcontext(), speaking_of(address.assessed):
            return show(address), reply
    except InputError as error:
        note(_note_of(error))
        model = address.model if address else None
        # A fault in the scenario is shared by every panel, and is told only once, above the verdict.
        shared = address.faults() if address and blame_scenario else []
        problems = [problem(fault.message, fault.field, model) | {"shared": True} for fault in shared]
        problems = problems or [problem(error.message, error.field, model)]
    except Exception as error:
        problems = [declined(error if isinstance(error, FisheryError) else FaultError(error), note)]
    return None, reply | {"problems": problems}


def declined(error: FisheryError, note: Callable[[Note], None] | None = None) -> dict[str, object]:
    (note or _logged)(_note_of(error))
    return problem(error.message, None) | {"again": isinstance(error, WorkersError)}


def outdated_page() -> InputError:
    return InputError(Message("This page is from another version of the dashboard. Load it again."))


def _note_of(error: FisheryError) -> Note:
    if isinstance(error, FaultError):
        return logging.ERROR, error.trace
    if isinstance(error, InputError):
        return logging.INFO, f"Input refused: {error.message.template}"
    return logging.WARNING, f"Computation declined: {error.message.template}"


def _logged(note: Note) -> None:
    _log.log(*note)
