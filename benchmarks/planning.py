"""What a plan costs, and whether the closed loop's quick estimator gives the advice that `assess` would."""

import statistics
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.aged_stock import stocks
from benchmarks.measuring import Client, Figure, seconds
from benchmarks.slider import moves
from fishery_core import MODELS
from fishery_core.advice.assessment import answer, first_assessment
from fishery_core.advice.plans.closed_loop import FUTURES, closed_loop
from fishery_core.advice.plans.futures import futures_of, packed
from fishery_core.advice.plans.manager import Manager, Method
from fishery_core.advice.plans.plan import plan_from
from layouts.kit import ids
from scripts.harness import running_server

_MOVES, _LOOKS = 40, (3, 10, 19)


def _moves() -> Iterator[Figure]:
    futures = packed(first_assessment(stocks(1)[6].question("tested"))).model_dump_json()
    kept = {ids.PLAN + "kept": "effort=50%;effort=70%,closed=2;effort=60%,over=3", ids.FUTURES: futures}
    with running_server() as server:
        client, rounds = Client(server.url), []
        for effort, move in zip(np.linspace(30, 90, _MOVES), moves(MODELS["reserve"], _MOVES), strict=True):
            asked = [("plan", ids.ASSESS, kept | {ids.PLAN + "effort": f"{effort:.1f}"})]
            asked += [("answer", "reserve", move), ("nearest", "reserve", move)]
            rounds.append([seconds(lambda one=one: client.ask(*one)) for one in asked])
    own, move, margins = (1000 * statistics.median(times) for times in zip(*rounds, strict=True))
    peer = f"a move on `reserve` with its margins: {move + margins:.0f} ms"
    measured = f"{own:.0f} ms, {own / (move + margins):.2f} of the peer; {len(futures) / 1000:.0f} kB sent"
    yield Figure("A move in Plan, with three plans kept", measured, "at most 1", own <= move + margins, peer)


def _loop() -> Iterator[Figure]:
    ratios, taken = [], []
    for stock in stocks(1)[1::4]:
        begun = time.process_time()
        found = answer(stock.question("tested"))
        assessed = time.process_time()
        closed_loop(found, futures_of(found), plan_from("advice", found.effort))
        taken.append(time.process_time() - assessed)
        ratios.append(taken[-1] / (assessed - begun))
    measured = f"{max(taken):.1f} s; {min(ratios):.1f} to {max(ratios):.1f} times the peer"
    yield Figure(
        f"A closed loop of {FUTURES} futures",
        measured,
        "at most 10",
        max(ratios) <= 10,
        "an assessment with its checks",
    )


def _agreement() -> Iterator[Figure]:
    gaps = []
    for stock in stocks(2):
        found = first_assessment(stock.question("tested"))
        manager, advice = Manager(Method(replace(found, checks=())), 1), found.advice.catch
        for year in range(1, max(_LOOKS) + 1):
            stock.take(advice)
            manager.add_year(np.array(stock.catch[-1:]), np.array([stock.index[-1:]]))
            advice = float(manager.advice()[0])
            if year in _LOOKS:
                gaps.append((advice - first_assessment(stock.question("tested")).advice.catch) / stock.msy)
    typical, most = np.quantile(np.abs(gaps), [0.5, 0.9])
    measured = f"bias {np.mean(gaps):+.1%} of MSY; half within {typical:.1%}, 9 in 10 within {most:.1%}"
    name = f"Its advice against a fresh assessment's, {len(gaps)} times"
    yield Figure(name, measured, "bias within 2%; 9 in 10 within 10%", bool(abs(np.mean(gaps)) < 0.02 and most < 0.1))


def figures() -> Iterator[Figure]:
    yield from _moves()
    yield from _loop()
    yield from _agreement()
