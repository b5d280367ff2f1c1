"""Where one fleet's own catch and rent are greatest along its effort, with the other efforts held."""

import numpy as np

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.scan import Scan

_NARROW = 0.01  # of the effort: across so narrow a cell, a parabola does the rest


def _curves(scenario: Scenario, done: Scan) -> dict[str, Array]:
    """Catch and rent at each sample's best stable state. There are none unless the parameter is an effort."""
    fleet = next((fleet for fleet in scenario.model.fleets if fleet.effort == done.parameter), None)
    if fleet is None:
        return {}
    stable = done.found[done.found.stable]
    levels = stable.states[scenario.model.state_names.index(fleet.stock)]
    values = {**scenario.parameters, fleet.effort: done.values[stable.case], fleet.stock: levels}
    curves = {"msy": np.full(len(done.values), -np.inf), "mey": np.full(len(done.values), -np.inf)}
    np.maximum.at(curves["msy"], stable.case, fleet.catch(values))
    np.maximum.at(curves["mey"], stable.case, fleet.rent(values))
    return curves


def _top(values: Array, curve: Array) -> int | None:
    """None if there is nothing to gain, or if the curve is still rising where the slider ends."""
    top = int(curve.argmax())
    return top if curve[top] > 0 and top > 0 and values[top] < values[-1] * (1 - 1e-4) else None


def cells_at_peaks(scenario: Scenario, done: Scan) -> Flags:
    cells = np.zeros(len(done.values) - 1, dtype=bool)
    for curve in _curves(scenario, done).values():
        if (top := _top(done.values, curve)) is not None:
            cells[top - 1 : top + 1] = True
    return cells & (np.diff(done.values) > _NARROW * done.values[1:])


def peaks(scenario: Scenario, done: Scan) -> dict[str, float]:
    """The efforts named `msy` and `mey`, where they exist."""
    tops = {name: (curve, _top(done.values, curve)) for name, curve in _curves(scenario, done).items()}
    return {
        name: _vertex(done.values[top - 1 : top + 2], curve[top - 1 : top + 2])
        for name, (curve, top) in tops.items()
        if top is not None
    }


def _vertex(x: Array, y: Array) -> float:
    """Of the parabola through three points, of which the middle one is the highest."""
    if not np.isfinite(y).all():
        return float(x[1])
    slopes, middles = np.diff(y) / np.diff(x), (x[:-1] + x[1:]) / 2
    return float(np.interp(0.0, slopes[::-1], middles[::-1]))
