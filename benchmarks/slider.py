"""One slider move over HTTP, beside the usual recipe's two bare charts."""

import statistics
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.measuring import Client, Figure, seconds
from benchmarks.peers import two_bare_charts
from fishery_core import MODELS
from fishery_core.equations.model import Model
from scripts.harness import running_server

_MOVES = 60


def moves(model: Model, count: int = _MOVES, shift: float = 0.0) -> list[dict[str, str]]:
    """A drag of the tab's first slider, about its default."""
    first = next(parameter for parameter in model.parameters if parameter.group == "management")
    middle = first.value or first.span.high / 10
    return [{first.name: f"{value:.4g}"} for value in middle * (np.linspace(0.5, 1.5, count) + shift)]


def figures() -> Iterator[Figure]:
    with running_server() as server:
        client = Client(server.url)
        work = {"peer": [partial(two_bare_charts, float(move["sigma"])) for move in moves(MODELS["reserve"])]}
        work |= {name: [partial(client.ask, "answer", name, m) for m in moves(model)] for name, model in MODELS.items()}
        # The server remembers its last few scenarios, so these are not the ones that are timed.
        sizes = {name: max(client.ask("answer", name, m) for m in moves(MODELS[name], 6, 0.01)) for name in MODELS}
        work["margins"] = [partial(client.ask, "nearest", "reserve", move) for move in moves(MODELS["reserve"])]
        # Taking turns spreads any change in the machine's speed over all of them.
        rounds = [[seconds(ask) for ask in turn] for turn in zip(*work.values(), strict=True)]
    taken = {name: 1000 * statistics.median(times) for name, times in zip(work, zip(*rounds, strict=True), strict=True)}
    peer, own, margins = taken.pop("peer"), taken.pop("reserve"), taken.pop("margins")
    yield Figure(
        "A slider move on `reserve`",
        f"{own:.1f} ms, {own / peer:.2f} of the peer",
        "at most 1; aim 0.5",
        own <= peer,
        f"`solve_ivp` and two `go.Figure`s: {peer:.1f} ms",
    )
    both = own + margins
    yield Figure("With the margins that follow it", f"{both:.1f} ms, {both / peer:.2f} of the peer", "", True)
    slowest = max(taken, key=lambda name: taken[name])
    ratio = taken[slowest] / own
    yield Figure(
        f"The slowest tab, `{slowest}`", f"{ratio:.1f} times `reserve`", "at most 4", ratio <= 4, f"{own:.1f} ms"
    )
    largest = max(sizes, key=lambda name: sizes[name])
    yield Figure(
        "Sent for a move",
        f"{sizes['reserve'] / 1000:.1f} kB; most on `{largest}`, {sizes[largest] / 1000:.1f} kB",
        "at most 25 kB",
        sizes[largest] <= 25_000,
    )
