"""Runs one request, and turns whatever goes wrong into words for the page."""

import base64
import logging
from collections.abc import Callable
from typing import Any, TypeVar

from callbacks.address import Address
from fishery_core.errors import ComputationError, InputError
from fishery_core.work import time_limit
from layouts.frame.problems import problem, unexpected
from serving.failures import log_failure

_Content = TypeVar("_Content")
_SECONDS = 18
_log = logging.getLogger("fishery")


def encoded(data: bytes) -> str:
    return base64.b64encode(data).decode()


def download(name: str, data: bytes) -> dict[str, Any]:
    """The part of a command's reply that makes the browser save a file."""
    return {"download": {"name": name, "data": encoded(data)}}


def answered(
    request: object, show: Callable[[Address], _Content], *, blame_scenario: bool = True
) -> tuple[_Content | None, dict[str, Any]]:
    reply: dict[str, Any] = {"serial": request.get("serial") if isinstance(request, dict) else None}
    address = None
    try:
        address = Address.of(request)
        with time_limit(_SECONDS):
            return show(address), reply
    except InputError as error:
        _log.info("Input refused: %s", error.message.template)
        model = address.model if address else None
        # A fault in the scenario is shared by every panel, and is told only once, above the verdict.
        shared = address.faults() if address and blame_scenario else []
        problems = [problem(fault.message, fault.field, model) | {"shared": True} for fault in shared]
        problems = problems or [problem(error.message, error.field, model)]
    except ComputationError as error:
        _log.warning("Computation declined: %s", error.message.template)
        problems = [problem(error.message, None)]
    except Exception as error:
        log_failure(error)
        problems = [unexpected()]
    return None, reply | {"problems": problems}
