"""The branch diagram: every non-negative equilibrium against one parameter, and the cycles past a Hopf point."""

from dataclasses import dataclass, replace

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.dynamics.fate.outcome import Cycle, long_run
from fishery_core.dynamics.paths.path import follow
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.points import TippingPoint, points_of
from fishery_core.tipping.scan import Scan, checked_range, scan
from fishery_core.work import Budget

_SAMPLES = 300
_PRECISION = 1e-7
_CYCLE_SHARES = np.linspace(0, 1, 10)[1:] ** 2 * 0.999  # a cycle grows as the root of the distance
_CYCLE_WORK = 40_000


@dataclass(frozen=True)
class Branch:
    values: Array
    states: Array  # a row for each state
    stable: bool


@dataclass(frozen=True)
class CycleBand:
    """The cycle at each value, starting from its Hopf point, for as far as it could be followed."""

    values: list[float]
    cycles: list[Cycle]


@dataclass(frozen=True)
class BranchDiagram:
    parameter: str
    low: float
    high: float
    branches: list[Branch]
    points: list[TippingPoint]
    bands: list[CycleBand]

    @property
    def changes_nothing(self) -> bool:
        flat = all((np.ptp(b.states, axis=1) <= 1e-12 * b.states.max(axis=1)).all() for b in self.branches)
        return flat and not self.points


def branch_diagram(scenario: Scenario, parameter: str, low: float, high: float) -> BranchDiagram:
    ends = checked_range(scenario.model, parameter, low, high)
    (done,) = scan(scenario, {parameter: ends}, _SAMPLES, _PRECISION, unstable_too=True)
    points = points_of(scenario.model, done)
    edges = [low, *(point.value for point in points), high]
    bands = [
        _cycles(scenario, parameter, point, edges[i + 2] if len(point.above) < len(point.below) else edges[i])
        for i, point in enumerate(points)
        if point.kind == "hopf"
    ]
    return BranchDiagram(parameter, low, high, _branches(done), points, [b for b in bands if len(b.values) > 1])


def _branches(done: Scan) -> list[Branch]:
    """Between two changes a face holds a fixed number of equilibria, and they keep their order."""
    branches = []
    for face in np.unique(done.found.face):
        here = done.found[done.found.face == face]
        run = np.cumsum(np.diff(here.signature(unstable_too=True), prepend=0) != 0)[here.case]
        for columns in np.split(np.arange(len(run)), 1 + np.flatnonzero(np.diff(run))):
            part = here[columns]
            cases = np.unique(part.case)
            states = part.states.reshape(len(part.states), len(cases), -1)
            gaps = np.diff(np.sort(states), axis=2) / states.max(axis=(1, 2), keepdims=True).clip(1e-300)
            order = states[gaps.min(axis=(1, 2), initial=1.0).argmax()].argsort(axis=1)
            states = np.take_along_axis(states, order[None], axis=2)
            stable = np.take_along_axis(part.stable.reshape(order.shape), order, axis=1)[len(cases) // 2]
            branches += [Branch(done.values[cases], states[..., i], bool(one)) for i, one in enumerate(stable)]
    return branches


def _cycles(scenario: Scenario, parameter: str, hopf: TippingPoint, end: float) -> CycleBand:
    """Each cycle is sought from just outside the one before."""
    values, cycles = [hopf.value], [Cycle(hopf.state, hopf.state, None, hopf.state)]
    leader = next(name for name, level in hopf.state.items() if level > 0)
    for value in (hopf.value + (end - hopf.value) * _CYCLE_SHARES).tolist():
        start = {**hopf.state, leader: 1.05 * cycles[-1].high[leader]}
        trial = replace(scenario.base.with_parameters({parameter: value}), initial=start)
        try:
            opening = follow(trial, np.linspace(0, 50, 400), 1e-8, Budget(_CYCLE_WORK))
            cycle = long_run(opening, find_equilibria(trial), _CYCLE_WORK).cycle
        except ComputationError:
            continue
        if cycle is not None:
            values.append(value)
            cycles.append(cycle)
    return CycleBand(values, cycles)
