"""Reads the address, calls the core, and hands the result to a layout.

A panel in the browser sets its `request`. The callback answers with the panel's `children` and a
`reply`, which frees the panel to ask again and carries any problem with the input.
"""

import threading
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeVar

from dash import MATCH, Dash, Input, Output, ctx, no_update

from callbacks import data, files, harvest, lesson, policies, tipping
from callbacks.address import Address
from callbacks.overview import show_answer
from callbacks.replies import answered
from fishery_core.errors import InputError, Message
from fishery_core.findings.published_claims import claims_of
from layouts.frame import ids, page
from layouts.frame.elements import Node
from layouts.views import about

PANELS: dict[str, Callable[[Address], Node]] = {
    "workspace": lambda address: page.workspace(address.model),
    "nearest": tipping.show_nearest,
    "branches": tipping.show_branches,
    "map": tipping.show_map,
    "recovery": tipping.show_recovery,
    "family": tipping.show_family,
    "counterpart": tipping.show_counterpart,
    "harvest": harvest.show_harvest,
    "design": harvest.show_design,
    "measures": policies.show_measures,
    "form": policies.show_form,
    "timeline": policies.show_timeline,
    "risk": policies.show_risk,
    "records": data.show_records,
    "fit": data.show_fit,
    "lesson": lesson.show_lesson,
    "about": lambda address: about.about(address.model, claims_of(address.model.source)),
    "values": lambda address: about.values(address.scenario),
}
COMMANDS: dict[str, Callable[[Address], dict[str, Any]]] = {
    "add-measure": policies.add_measure,
    "example": data.give_example,
    "template": data.give_template,
    "save": files.save_scenario,
    "open": files.open_scenario,
    "briefing": files.give_briefing,
    "workbook": files.give_workbook,
    "keep": policies.keep_policy,
}

# Threads share one interpreter. Long jobs take turns, so that a slider move never competes with more than two.
_QUICK = {"workspace", "nearest", "lesson", "measures", "values", "save", "open", "keep", "template"}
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
