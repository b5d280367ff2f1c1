"""The effort that empties a stock of a typed model, roughly: enough to set the reach of its slider.

The stock is held at each of many levels while the others settle. Its growth per head is then the fishing mortality
that would keep it there, and the greatest of these is the collapse.
"""

import numpy as np

from fishery_core.equations.model import Array, Fleet, Model

_PER_DECADE = 10
_LEVELS = np.logspace(-7, 3, 10 * _PER_DECADE + 1)  # as multiples of the start
_GONE = 1e-14  # of a start
_STEPS = 150
_SETTLED = 1e-4  # of a rate's terms
_SCARCE = 0.02  # of the unfished level


def collapse_effort(model: Model, fleet: Fleet) -> float:
    """0 if none is found, as for a stock that a refuge keeps supplied."""
    constants = model.equations.constants_at({**model.defaults, fleet.effort: 0.0})
    row, usual = model.state_names.index(fleet.stock), np.array([[state.start or 1.0] for state in model.states])
    levels = np.repeat(usual, len(_LEVELS), axis=1)
    levels[row] *= _LEVELS
    with np.errstate(all="ignore"):
        growth = _growth_when_settled(model, constants, levels, row, _GONE * usual)
    if not (growth > 0).any():
        return 0.0
    scarcest, tenfold = growth[0], growth[_PER_DECADE]
    if tenfold > 0 and scarcest > 2 * tenfold:
        return 0.0
    if tenfold > 0 and scarcest > 1.02 * tenfold:  # as Gompertz's, it is never quite emptied
        growth = growth[_SCARCE * _LEVELS[growth > 0].max() <= _LEVELS]
    return float(growth.max()) / (model.defaults[fleet.catchability] or 1.0)


def _growth_when_settled(model: Model, constants: Array, levels: Array, row: int, floors: Array) -> Array:
    """By implicit Euler steps in the logarithms, of growing length. It is 0 where the others do not settle.

    `levels` has the shape (states, cases), and its `row` is held.
    """
    identity, step = np.eye(len(levels)), np.full(levels.shape[1], 1e-2)
    for taken in range(_STEPS + 1):
        rates, sizes = model.equations.balance(constants, levels)
        growth = rates / levels
        free = (np.arange(len(levels)) != row)[:, None] & ~((levels <= floors) & (growth < 0))
        settled = (~free | (np.abs(rates) <= _SETTLED * sizes)).all(axis=0)
        if settled.all() or taken == _STEPS:
            break
        slopes = model.equations.jacobian(constants, levels) * levels.T[:, None] / levels.T[..., None]
        slopes = np.where(free.T[..., None] & free.T[:, None], slopes - identity * growth.T[..., None], 0.0)
        matrices = np.nan_to_num(identity / step[:, None, None] - slopes, posinf=0.0, neginf=0.0)
        matrices[~(np.abs(np.linalg.det(matrices)) > 0)] = identity
        change = np.nan_to_num(np.linalg.solve(matrices, np.where(free, growth, 0.0).T[..., None])[..., 0].T)
        step *= np.where(np.abs(change).max(axis=0) < 1, 2.0, 0.6)
        levels = np.maximum(levels * np.exp(change.clip(-2, 2)), floors)
    return np.asarray(np.where(settled & np.isfinite(growth[row]), growth[row], 0.0))
