"""The two roads from the page to an answer.

Quick work takes a Dash callback: a panel sets its `request`, and gets its `children` and a `reply`, which
frees it to ask again and carries any problem with the input. All other work is posted to `WORK_PATH`.
"""

from collections.abc import Mapping
from typing import Any, TypeVar

import flask
from dash import MATCH, ClientsideFunction, Dash, Input, Output, ctx, no_update
from plotly.io.json import to_json_plotly

from callbacks.address import Address
from callbacks.overview import give_strip, show_answer
from callbacks.registry import COMMANDS, PANELS, Entry
from callbacks.replies import answered, outdated_page
from callbacks.streamed import lines_for
from fishery_core.jobs.terms import Workers
from layouts.kit import ids
from serving.streams import streamed
from serving.turns import lanes_for

WORK_PATH = "_work"
_Content = TypeVar("_Content")


def register(app: Dash, workers: Workers) -> None:
    """`workers` get the long work."""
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
    # Streamed content passes through a callback in the browser, so that Dash learns of the components in it.
    app.clientside_callback(  # type: ignore[no-untyped-call, unused-ignore]
        ClientsideFunction("fishery", "deliver"),
        Output(panel, "children", allow_duplicate=True),
        Output(panel, "reply", allow_duplicate=True),
        Input(panel, "delivery"),
        prevent_initial_call=True,
    )
    lanes = lanes_for(workers)

    def work(kind: str, name: str) -> flask.Response:
        user = flask.request.headers.get("Fishery-Page") or flask.request.remote_addr or ""
        return streamed(lines_for(lanes, user, kind, name, flask.request.get_json()))

    rule = f"{app.config.routes_pathname_prefix}{WORK_PATH}/<any(panel, command):kind>/<name>"
    app.server.add_url_rule(rule, "work", work, methods=["POST"])
    for name, view in (("step", _step), ("strip", _strip)):
        app.server.add_url_rule(f"{app.config.routes_pathname_prefix}{WORK_PATH}/{name}", name, view, methods=["POST"])


def _step() -> flask.Response:
    """One step of a drag. A Dash callback would wake every component on the page several times over."""
    content, reply = answered(flask.request.get_json(), show_answer)
    return flask.Response(
        to_json_plotly({"content": content and content[0], "reply": reply}), mimetype="application/json"
    )


def _strip() -> flask.Response:
    """A whole drag at once. A fault in the scenario is told by the verdict, so here it only means no strip."""
    news, _ = answered(flask.request.get_json(), give_strip)
    return flask.Response(to_json_plotly(news or {}), mimetype="application/json")


def streamed_names() -> dict[str, list[str]]:
    """What the page must post to `WORK_PATH`."""
    tables: dict[str, Mapping[str, Entry[Any]]] = {"panel": PANELS, "command": COMMANDS}
    return {kind: [name for name, entry in table.items() if entry.pace != "quick"] for kind, table in tables.items()}


def _obey(request: object) -> dict[str, Any]:
    name = ctx.outputs_list["id"]["command"]
    result, reply = answered(request, lambda address: _at_once(COMMANDS, name, address), blame_scenario=False)
    return reply | (result or {})


def _fill_answer(request: object) -> tuple[Any, Any, dict[str, Any]]:
    content, reply = answered(request, show_answer)
    summary, cards = content or (None, None)
    return summary or no_update, cards or no_update, reply


def _fill_panel(request: object) -> tuple[Any, dict[str, Any]]:
    name = ctx.outputs_list[0]["id"]["panel"]
    content, reply = answered(request, lambda address: _at_once(PANELS, name, address))
    return content or no_update, reply


def _at_once(table: Mapping[str, Entry[_Content]], name: str, address: Address) -> _Content:
    if name not in table or table[name].pace != "quick":
        raise outdated_page()
    return table[name](address)
