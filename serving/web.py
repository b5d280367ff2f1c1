"""What the server does around Dash: routes, headers, caching and failures."""

import logging
import re
from collections.abc import Callable, Collection

from dash import Dash
from flask import Response, abort, g, request
from werkzeug.exceptions import HTTPException

from serving.compression import compressed
from serving.failures import log_failure
from serving.single_file import SingleFile

MAX_REQUEST_BYTES = 15_000_000  # a table file of 10 MB, in base 64, and its scenario
# Python asks the system, and Windows may answer text/plain, which a browser then refuses under nosniff.
_TYPES = {"js": "text/javascript", "mjs": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
_DEEPEST = 50  # levels of a request's JSON
_YEAR = 365 * 24 * 3600
_log = logging.getLogger("fishery")


def guard(app: Dash, tabs: Collection[str], error_page: Callable[[int, str], str]) -> None:
    server, prefix = app.server, app.config.routes_pathname_prefix
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    policy = _content_policy(app)

    def refuse_unknown_pages() -> None:
        """Dash would answer any path with the page."""
        is_page = request.url_rule is not None and request.url_rule.rule == prefix + "<path:path>"
        if is_page and request.path.removeprefix(prefix).removesuffix("/") not in tabs:
            abort(404)

    def refuse_malformed_calls() -> None:
        """Dash would answer 500 to a callback that it does not know."""
        if request.method == "POST" and request.url_rule is not None:
            body = _json_body()
            if request.endpoint not in ("work", "step", "strip") and str(body.get("output")) not in app.callback_map:
                abort(400)

    def finish(response: Response) -> Response:
        path = request.path.removeprefix(prefix)
        static = path.startswith(("_dash-component-suites/", "assets/"))
        if response.status_code == 200 and path.startswith("assets/") and "m" in request.args:
            response.headers["Cache-Control"] = f"public, max-age={_YEAR}"  # the address changes with the file
        if response.status_code == 200 and static and (kind := _TYPES.get(path.rpartition(".")[2])):
            response.mimetype = kind
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "no-referrer"
        return compressed(response, static=static)

    def fail(error: Exception) -> tuple[str, int]:
        status = (error.code or 500) if isinstance(error, HTTPException) else 500
        if isinstance(error, HTTPException):
            _log.warning("Refused a %s request with status %d", request.method[:8], status)
        else:
            log_failure(error)
        return error_page(status, app.config.requests_pathname_prefix), status

    server.add_url_rule("/healthz", "healthz", _healthy)
    if prefix != "/":
        server.add_url_rule(prefix + "healthz", "healthz", _healthy)
    server.before_request(refuse_unknown_pages)
    server.before_request(refuse_malformed_calls)
    server.after_request(finish)
    server.register_error_handler(Exception, fail)


def queue_quick_work(app: Dash) -> None:
    """After `guard`, which has read the request, so that a slow sender holds up nobody. Streamed work has its lanes."""
    line = SingleFile()

    def wait_for_turn() -> None:
        if request.method == "POST" and request.endpoint != "work":
            g.turn = line.wait()

    def end_turn(_error: BaseException | None) -> None:
        if turn := g.pop("turn", None):
            turn.ended.set()

    app.server.before_request(wait_for_turn)
    app.server.teardown_request(end_turn)


def compress_static_files(app: Dash, lazy: Collection[str]) -> None:
    """Once, before the workers are forked. `lazy` are the files that the page fetches without naming them."""
    client, prefix = app.server.test_client(), app.config.routes_pathname_prefix
    named = re.findall(r'(?:src|href)="([^"]+)"', client.get(prefix).text)
    for path in (*named, *(prefix + name for name in lazy)):
        for encoding in ("br", "gzip"):  # browsers offer Brotli only over HTTPS and to localhost
            client.get(path, headers={"Accept-Encoding": encoding}).close()


def _json_body() -> dict[str, object]:
    try:
        body = request.get_json()
    except RecursionError:
        abort(400)
    if not isinstance(body, dict):
        abort(400)
    level: list[object] = [body]
    for _ in range(_DEEPEST):
        nests = (one.values() if isinstance(one, dict) else one for one in level if isinstance(one, dict | list))
        if not (level := [inner for nest in nests for inner in nest]):
            break
    else:
        abort(400)
    return body


def _healthy() -> Response:
    return Response("ok\n", mimetype="text/plain")


def _content_policy(app: Dash) -> str:
    return "; ".join(
        [
            "default-src 'self'",
            "script-src 'self' " + " ".join(app.csp_hashes()),
            "style-src 'self' 'unsafe-inline'",  # Plotly writes its own styles
            "img-src 'self' data: blob:",
            "object-src 'none'",
            "base-uri 'none'",
            "form-action 'self'",
        ]
    )
