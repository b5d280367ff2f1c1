"""Typed models over HTTP: the first answer, a slider move beside the built-in model's, and the worst model."""

import itertools
import json
import statistics
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

from benchmarks.measuring import Client, Figure, seconds
from benchmarks.slider import moves
from fishery_core import MODELS, scenario_from
from fishery_core.models.gallery import GALLERY
from fishery_core.scenario.written_out import description_of
from scripts.harness import running_server

_STOCKS = "abcdef"


def _heavy(depth: int) -> dict[str, object]:
    """Six stocks, each with five terms of exponentials so deep inside one another."""
    inside = ["*".join((_STOCKS * 2)[i : i + 3]) for i in range(5)]
    terms = ["exp(-k " * depth + product + ")" * depth for product in inside]
    rates = {x: f"{x}(1-{x})+" + "+".join(f"{x}*{term}/(1+{x}^k)" for term in terms) for x in _STOCKS}
    return {"stocks": {x: {"rate": rate, "start": 1} for x, rate in rates.items()}, "parameters": {"k": 0.5}}


def _open(client: Client, description: object) -> None:
    for panel in ("workspace", "answer"):
        client.ask(panel, "own", {"model": json.dumps(description)})


def _open_or_be_refused(client: Client, description: object) -> None:
    with suppress(RuntimeError):
        _open(client, description)


def figures() -> Iterator[Figure]:
    copy, drag = description_of(scenario_from({"format": 1, "model": "reserve"})), moves(MODELS["reserve"])
    with running_server() as server, ThreadPoolExecutor(1) as other_user:
        client, other = Client(server.url), Client(server.url)
        first = [seconds(partial(_open, client, one)) for one in [*list(GALLERY.values())[1:], copy]]
        pairs = [
            (
                seconds(partial(client.ask, "answer", "reserve", move)),
                seconds(partial(client.ask, "answer", "own", {"model": json.dumps(copy), **move})),
            )
            for move in drag
        ]
        worst, meanwhile, endless = [], [], itertools.cycle(drag)
        for depth in (1, 2, 4, 9):
            opening = other_user.submit(seconds, partial(_open_or_be_refused, other, _heavy(depth)))
            while not opening.done():
                meanwhile.append(seconds(partial(client.ask, "answer", "reserve", next(endless))))
            worst.append(opening.result())
    built_in, typed = (1000 * statistics.median(times) for times in zip(*pairs, strict=True))
    usual, slow = (1000 * statistics.quantiles(meanwhile, n=20)[place] for place in (9, 18))
    yield Figure(
        "A new model's first answer, the slowest of five", f"{max(first):.2f} s", "at most 3 s", max(first) <= 3
    )
    yield Figure(
        "A slider move on a typed copy of `reserve`",
        f"{typed:.1f} ms, {typed / built_in:.2f} of the built-in",
        "at most 2",
        typed <= 2 * built_in,
        f"{built_in:.1f} ms",
    )
    yield Figure(
        "The worst of four heavy models, answered or refused", f"{max(worst):.1f} s", "at most 20 s", max(worst) <= 20
    )
    yield Figure(
        "Another user's slider meanwhile", f"{usual:.0f} ms; 95% within {slow:.0f} ms", "95% within 100 ms", slow <= 100
    )
