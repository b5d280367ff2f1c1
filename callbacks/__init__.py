"""Reads the address, calls the core, and hands the result to a layout.

A panel in the browser sets its `request`. The callback answers with the panel's `children` and a
`reply`, which frees the panel to ask again and carries any problem with the input.
"""

import threading
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeVar

from dash import MATCH, Dash, Input, Output, ctx, no_update

from callbacks.overview import show_answer
from callbacks.registry import COMMANDS, PANELS
from callbacks.replies import answered
from fishery_core.errors import InputError, Message
from layouts.frame import ids

__all__ = ["COMMANDS", "PANELS", "register"]

# Threads share one interpreter. Long jobs take turns, so that a slider move never competes with more than two.
_QUICK = {name for name, entry in (PANELS | COMMANDS).items() if entry.pace == "quick"}
_long_jobs = threading.BoundedSemaphore(2)
_Work = TypeVar("_Work")


def register(app: Dash) -> None:
    app.callback(
        Output(ids.ANSWER, "children"),
        Output(ids.OVERVIEW, "children"),
        Output(ids.ANSWER, "reply"),
        Input(ids.ANSWER, "request"),
        prevent_initial_call=True,
    )(_fill_answer)
    panel = {"panel": MATCH}
    app.callback(Output(panel, "children"), Output(panel, "reply"), Input(panel, "request"), prevent_initial_call=True)(
        _fill_panel
    )
    command = {"command": MATCH}
    app.callback(Output(command, "reply"), Input(command, "request"), prevent_initial_call=True)(_obey)


def _obey(request: object) -> dict[str, Any]:
    name = ctx.outputs_list["id"]["command"]
    with _turn_for(name):
        result, reply = answered(request, lambda address: _named(COMMANDS, name)(address), blame_scenario=False)
    return reply | (result or {})


def _fill_answer(request: object) -> tuple[Any, Any, dict[str, Any]]:
    content, reply = answered(request, show_answer)
    summary, cards = content or (None, None)
    return summary or no_update, cards or no_update, reply


def _fill_panel(request: object) -> tuple[Any, dict[str, Any]]:
    name = ctx.outputs_list[0]["id"]["panel"]
    with _turn_for(name):
        content, reply = answered(request, lambda address: _named(PANELS, name)(address))
    return content or no_update, reply


def _named(table: Mapping[str, _Work], name: str) -> _Work:
    if name not in table:
        raise InputError(Message("This page is from another version of the dashboard. Load it again."))
    return table[name]


def _turn_for(name: str) -> AbstractContextManager[object]:
    return nullcontext() if name in _QUICK else _long_jobs
