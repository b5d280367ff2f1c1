"""A map of how the fishery stands over two parameters, each cell judged by the limits that it would have."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import distance_transform_edt, maximum_filter

from fishery_core.dynamics.equilibria.parameter_sweep import Sweep, sweep
from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.equilibria.unfished import depletion_limits, swept_limits
from fishery_core.dynamics.fate.standing import AT_THE_LIMIT, Rung, rung_among, standing_at
from fishery_core.equations.model import Array, Model
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.hidden_fates import hidden_rung
from fishery_core.work import time_limit

_TRIALS = 9  # along each side, for fates that no list of equilibria holds
_TRIAL_SECONDS = 0.25


@dataclass(frozen=True, order=True)
class Regime:
    """`stocks` are those that are lost or depleted even at the best stable state.

    It is unknown where no state is stable, and where its `stocks` persist but have no limit.
    """

    rung: Rung
    stocks: tuple[str, ...] = ()


@dataclass(frozen=True)
class OutcomeMap:
    """`cells` has a row for each y and a column for each x, and holds indices into `regimes`, which go best first."""

    x: Array
    y: Array
    cells: Indices
    regimes: list[Regime]


def outcome_map(scenario: Scenario, across: str, up: str, size: int = 100) -> OutcomeMap:
    """At the base values, over the sliders' ranges, at the centre of each cell."""
    scenario, shares = scenario.base, (np.arange(size) + 0.5) / size
    x, y = (scenario.reach(name).at(shares) for name in (across, up))
    varied = {across: np.tile(x, size), up: np.repeat(y, size)}
    found = sweep(scenario, varied)
    index, kinds = _regimes_of(scenario.model, found[found.stable], swept_limits(scenario, varied))
    safe = np.array([kind.rung is Rung.SAFE for kind in kinds])[index]
    if safe.any() and (scenario.model.equations.divisors or Regime(Rung.UNKNOWN) in kinds):
        hidden = _hidden_rungs(scenario, varied, safe.reshape(size, size)).ravel()
        index, kinds = np.where(safe, len(kinds) + hidden, index), [*kinds, *map(Regime, Rung)]
    regimes = sorted({kinds[i] for i in np.unique(index)})
    places = np.array([regimes.index(kind) if kind in regimes else 0 for kind in kinds])
    return OutcomeMap(x, y, places[index].reshape(size, size), regimes)


def _regimes_of(model: Model, stable: Sweep, limits: Array) -> tuple[Indices, list[Regime]]:
    """Cases with the same stocks present and the same stocks under their limits are judged once."""
    marks = stable.signature_under(AT_THE_LIMIT * limits[:, stable.case])
    marks += (1 << np.arange(len(limits))) @ np.isnan(limits)
    _, examples, index = np.unique(marks, return_index=True, return_inverse=True)
    return index, [_regime(model, stable.of_case(case).states.T, model.named(limits[:, case])) for case in examples]


def _regime(model: Model, stable_states: Array, limits: Mapping[str, float]) -> Regime:
    standings = [standing_at(model, model.named(row), limits) for row in stable_states]
    best = min(standings, key=lambda one: (one.rung, len(one.lost), len(one.depleted)), default=None)
    unlimited = tuple(stock.name for stock in model.stocks if np.isnan(limits[stock.name]))
    if unlimited and rung_among(standings) is Rung.SAFE:
        return Regime(Rung.UNKNOWN, unlimited)
    return Regime(rung_among(standings), best.lost or best.depleted if best else ())


def _hidden_rungs(scenario: Scenario, varied: Mapping[str, Array], safe: Flags) -> Indices:
    """Simulates a lattice of the cells that look safe. Each cell takes the worst of the trials around it."""
    step = max(len(safe) // _TRIALS, 1)
    tried = np.zeros_like(safe)
    for row, column in np.ndindex(-(-len(safe) // step), -(-len(safe) // step)):
        inside = np.argwhere(safe[row * step : (row + 1) * step, column * step : (column + 1) * step])
        if len(inside):
            tried[tuple(inside[np.abs(inside - step / 2).sum(axis=1).argmin()] + [row * step, column * step])] = True
    rungs = np.zeros(safe.shape, int)
    for case in np.flatnonzero(tried):
        trial = scenario.with_parameters({name: float(values[case]) for name, values in varied.items()})
        limits = depletion_limits(trial)
        with time_limit(_TRIAL_SECONDS):
            rungs.flat[case] = hidden_rung(trial, limits)
    nearest = distance_transform_edt(~tried, return_distances=False, return_indices=True)
    return np.asarray(maximum_filter(rungs[tuple(nearest)], step))
