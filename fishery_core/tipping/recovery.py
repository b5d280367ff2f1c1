"""Where two stable states exist: which starts lead to which, and how large a loss the present one survives."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Equilibrium
from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.dynamics.paths.ensemble import Ensemble
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

UNDECIDED = -1
DEEPEST_LOSS = 0.999

_WORK = 700_000
_SPANS = 5.0 * 2.0 ** np.arange(11)  # years, in all about ten thousand
_ARRIVED = 2e-3
_CELLS = 50
_TRIALS = 48


@dataclass(frozen=True)
class Basins:
    """`cells` has a row for each y and a column for each x, and holds indices into the stable states."""

    x: Array
    y: Array
    cells: Indices


def destinations(scenario: Scenario, stable: Sequence[Equilibrium], starts: Array) -> Indices:
    """For each column of starts, the index of the stable state that it reaches, or `UNDECIDED`."""
    points = np.array([found.point for found in stable])[..., None]
    scale = points.max(axis=0).clip(starts.max(axis=1, keepdims=True))
    fate = np.full(starts.shape[1], UNDECIDED)
    open_runs, logs, budget = np.arange(starts.shape[1]), logs_of(starts), Budget(_WORK)
    for years in _SPANS:
        runs = Ensemble(scenario.model.equations, logs, budget)
        runs.use(scenario.constants)
        try:
            runs.advance(years)
        except OutOfWorkError:
            break
        # A state that should be absent must be small and still falling: a small one may be on its way up.
        states = np.exp(runs.logs.clip(max=700))
        gone = (states < _ARRIVED / 100 * scale) & (runs.logs <= logs)
        arrived = np.where(points > 0, np.abs(states - points) < _ARRIVED * points, gone).all(axis=1)
        decided = arrived.any(axis=0)
        fate[open_runs[decided]] = arrived.argmax(axis=0)[decided]
        open_runs, logs = open_runs[~decided], runs.logs[:, ~decided]
        if not open_runs.size:
            break
    return fate


def basins(scenario: Scenario, stable: Sequence[Equilibrium], across: str, up: str) -> Basins:
    """Over two states' starting levels, with the others starting as the scenario has them."""
    rows = [scenario.model.state_names.index(name) for name in (across, up)]
    top = 1.3 * np.max([scenario.start, *(found.point for found in stable)], axis=0)
    x, y = ((np.arange(_CELLS) + 0.5) / _CELLS * (top[row] or 1.0) for row in rows)
    starts = np.repeat(scenario.start[:, None], _CELLS**2, axis=1)
    starts[rows] = np.tile(x, _CELLS), np.repeat(y, _CELLS)
    return Basins(x, y, destinations(scenario, stable, starts).reshape(_CELLS, _CELLS))


def survivable_loss(scenario: Scenario, stable: Sequence[Equilibrium], home: int, struck: Sequence[str]) -> float:
    """The largest share of the `struck` stocks, up to `DEEPEST_LOSS`, that the state `home` can lose and return."""
    point = stable[home].point[:, None]
    hit = np.isin(scenario.model.state_names, struck)[:, None]
    low, high = 0.0, DEEPEST_LOSS
    for _ in range(2):
        shares = np.linspace(low, high, _TRIALS + 1)
        failed = destinations(scenario, stable, point * (1 - hit * shares[1:])) != home
        if not failed.any():
            return high
        low, high = shares[failed.argmax()], shares[failed.argmax() + 1]
    return float(low)
