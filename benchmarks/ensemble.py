"""Ten thousand runs at once, beside LSODA and libRoadRunner in a loop; and how the work scales."""

import re
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

from benchmarks.measuring import Figure, seconds
from benchmarks.peers import lake_rates
from fishery_core import scenario_from
from fishery_core.dynamics.paths.ensemble import BATCH, Ensemble
from fishery_core.dynamics.paths.path import follow
from fishery_core.equations.model import Array
from fishery_core.work import Budget
from scripts.harness import ROOT

_RUNS, _YEARS = 10_000, 50
_ROUNDS, _PEER_RUNS = 15, 150  # a loop's time is in step with its length, so it is scaled up from these
_LAKE = scenario_from({"format": 1, "model": "reserve"})
_TIMES = np.arange(_YEARS + 1.0)
_VARIED = ("r1", "r2", "r3", "K1", "K3", "c1", "sigma", "E1", "E2")


def figures() -> Iterator[Figure]:
    # First, since a child's peak memory is at least that of its parent when it starts.
    (small, _), (large, memory) = _risk_command(25_000), _risk_command(100_000)
    random = np.random.default_rng(1)
    draws = {name: _LAKE.parameters[name] * random.lognormal(0, 0.2, _RUNS) for name in _VARIED}
    members = [{name: float(values[i]) for name, values in draws.items()} for i in range(_RUNS)]
    tight = [follow(_LAKE.with_parameters(one), _TIMES, 1e-12, Budget(10**6)).logs[1:] for one in members]
    error = float(np.abs(_together(draws) - np.transpose(tight, (1, 2, 0))).max())
    yield Figure("Worst error in 10,000 runs of `reserve`, any year", f"{error:.1e}", "at most 1e-5", error <= 1e-5)
    peers = {"`solve_ivp` (LSODA)": (_lsoda, 100), "libRoadRunner": (_road_runner(), 10)}
    for name, (solve, target) in peers.items():
        if solve is None:
            yield Figure(f"Against {name}", "not measured: pip install libroadrunner", f"{target} times", False)
            continue
        # Taking turns puts any change in the machine's speed on both sides of each ratio.
        rounds = [
            (seconds(lambda: _together(draws)), seconds(partial(_loop, solve, members[i::_ROUNDS][:_PEER_RUNS])))
            for i in range(_ROUNDS)
        ]
        own, loop = (np.array(rounds) * [1, _RUNS / _PEER_RUNS]).T
        ratio = float(np.median(loop / own))
        measured, peer = f"{np.median(own):.2f} s, {ratio:.0f} times faster", f"{np.median(loop):.1f} s"
        yield Figure(f"10,000 runs against {name}", measured, f"{target} times", ratio >= target, peer)
    yield Figure("Memory for `risk` with 100,000 runs", f"{memory:.0f} MB", "under 500 MB", memory < 500)
    measured = f"{large:.1f} s, {large / small:.1f} times the peer"
    yield Figure("Time for 100,000 runs", measured, "about 4", large < 4.6 * small, f"25,000 runs: {small:.1f} s")


def _together(draws: Mapping[str, Array]) -> Array:
    """The logarithms as (year, state, run)."""
    equations, found = _LAKE.model.equations, np.empty((_YEARS, 3, _RUNS))
    for batch in np.array_split(np.arange(_RUNS), -(-_RUNS // BATCH)):
        part = slice(batch[0], batch[-1] + 1)
        runs = Ensemble(equations, np.log(_LAKE.start)[:, None].repeat(len(batch), 1), Budget(10**9))
        runs.use(equations.constants_at({**_LAKE.parameters, **{name: v[part] for name, v in draws.items()}}))
        for year in range(_YEARS):
            runs.advance(1.0)
            found[year, :, part] = runs.logs
    return found


def _loop(solve: Callable[[Mapping[str, float]], object], members: list[dict[str, float]]) -> None:
    for member in members:
        solve(member)


def _lsoda(values: Mapping[str, float]) -> object:
    arguments = ({**_LAKE.parameters, **values},)
    return solve_ivp(lake_rates, (0, _YEARS), _LAKE.start, "LSODA", _TIMES, args=arguments, rtol=1e-6, atol=1e-9)


def _road_runner() -> Callable[[Mapping[str, float]], object] | None:
    if find_spec("roadrunner") is None:
        return None
    import roadrunner

    runner = roadrunner.RoadRunner(_sbml())
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-6, 1e-9
    runner.timeCourseSelections = list(_LAKE.initial)

    def solve(values: Mapping[str, float]) -> object:
        runner.reset()
        for name, value in values.items():
            runner.model[name] = value
        return runner.simulate(0, _YEARS, _YEARS + 1)

    return solve


def _sbml() -> str:
    model = _LAKE.model
    names = {name: sp.Symbol(f"v{i}x") for i, name in enumerate([*_LAKE.parameters, *_LAKE.initial])}
    scope = names | {name: sp.parse_expr(text, dict(names)) for name, text in model.definitions.items()}
    rules = "".join(
        f'<rateRule variable="{state.name}"><math xmlns="http://www.w3.org/1998/Math/MathML">'
        f"{sp.mathml(sp.parse_expr(state.rate, dict(scope)))}</math></rateRule>"
        for state in model.states
    )
    rules = re.sub(r"v(\d+)x", lambda found: list(names)[int(found[1])], rules)
    values = {**_LAKE.parameters, **_LAKE.initial}
    listed = "".join(f'<parameter id="{name}" value="{value}" constant="false"/>' for name, value in values.items())
    return (
        '<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="lake">'
        f"<listOfParameters>{listed}</listOfParameters><listOfRules>{rules}</listOfRules></model></sbml>"
    )


def _risk_command(runs: int) -> tuple[float, float]:
    """The seconds and the peak megabytes of the command, with good and bad years."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "scenario.json")
        doubt = f'{{"parameters": {{"c1": 0.2}}, "yearly": {{"r1": 0.2}}, "runs": {runs}}}'
        file.write_text(f'{{"format": 1, "model": "reserve", "uncertainty": {doubt}}}')
        command = [sys.executable, "-m", "fishery_core", "risk", str(file)]
        taken = seconds(lambda: subprocess.run(command, cwd=ROOT, check=True, capture_output=True))
    return taken, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000
