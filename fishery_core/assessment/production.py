"""The surplus-production model in yearly steps, and its likelihood, for many trial values at once.

A trial is a column: the logarithms of r, of K over the largest catch, and of the first stock over K.
Those have no units, so the fit cannot depend on the units of the records.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.tables.records import Records

Shape = Literal["schaefer", "fox"]
Start = Literal["unfished", "free"]
QUANTITIES = ("r", "K", "msy", "status")

_BOUNDS = np.log([[0.005, 1.0, 0.02], [2.0, 1000.0, 3.0]])
_EXACT = 1e-14  # a mean square below this is a perfect fit, and no better than another


def surplus(shape: Shape, depletion: Array) -> tuple[Array, Array]:
    """Growth for each unit of r and K, and its slope, at a stock that is this share of K."""
    if shape == "schaefer":
        return depletion * (1 - depletion), 1 - 2 * depletion
    logs = np.log(depletion)
    return -depletion * logs, -logs - 1


def msy_level(shape: Shape) -> float:
    """The stock at MSY, as a share of K."""
    return 0.5 if shape == "schaefer" else float(np.exp(-1))


@dataclass(frozen=True)
class Local:
    """The negative log-likelihood of each trial with its Gauss–Newton terms, and the logarithms of `QUANTITIES`."""

    loss: Array
    gradient: Array  # (trial, unknown)
    curvature: Array  # (trial, unknown, unknown)
    quantities: Array  # (trial, quantity)
    slopes: Array  # (trial, quantity, unknown)


class Likelihood:
    """Each index has its own catchability and variance, both at their closed-form estimates."""

    def __init__(self, records: Records, shape: Shape, start: Start) -> None:
        self.shape = shape
        self.unknowns = 3 if start == "free" else 2
        self.low, self.high = _BOUNDS[:, : self.unknowns, None]
        self.unit = float(records.catch.max())
        self._catch = records.catch / self.unit
        table = np.array(list(records.indices.values()))
        self.index, self.year = np.nonzero(np.isfinite(table))
        self.observed = np.log(table[self.index, self.year])[:, None]
        self.counts = np.bincount(self.index)
        self._means = (self.index == np.arange(len(table))[:, None]) / self.counts[:, None]

    def depletion(self, trials: Array) -> Array:
        """Stock over K at the start of each year, and of the year after the last. NaN once it is emptied."""
        r, removals = np.exp(trials[0]), self._catch[:, None] * np.exp(-trials[1])
        levels = np.empty((len(removals) + 1, trials.shape[1]))
        levels[0] = np.exp(trials[2]) if self.unknowns == 3 else 1.0
        for year, removed in enumerate(removals):
            now = levels[year]
            after = now + r * surplus(self.shape, now)[0] - removed
            levels[year + 1] = np.where(after > 0, after, np.nan)
        return levels

    def centred(self, values: Array) -> Array:
        """Less the mean of each index, which is what estimating its catchability does."""
        return np.asarray(values - np.tensordot(self._means, values, 1)[self.index])

    def residuals(self, levels: Array) -> Array:
        return self.centred(self.observed - np.log(levels[self.year]))

    def _loss(self, levels: Array, residuals: Array) -> tuple[Array, Array]:
        variances = np.maximum(self._means @ residuals**2, _EXACT)
        loss = self.counts @ np.log(variances) / 2
        return np.where(np.isfinite(loss + levels[-1]), loss, np.inf), variances

    def loss(self, trials: Array) -> Array:
        levels = self.depletion(trials)
        return self._loss(levels, self.residuals(levels))[0]

    def local(self, trials: Array) -> Local:
        levels, r = self.depletion(trials), np.exp(trials[0])
        growth, slope = surplus(self.shape, levels[:-1])
        pushes = np.stack([r * growth, self._catch[:, None] * np.exp(-trials[1]), 0 * growth], axis=1)[
            :, : self.unknowns
        ]
        # How each year's stock moves with each unknown, by the chain rule from the year before.
        moves = np.zeros((len(levels), *trials.shape))
        moves[0, 2:] = levels[0]
        for year, (carried, push) in enumerate(zip(1 + r * slope, pushes, strict=True)):
            moves[year + 1] = carried * moves[year] + push
        moves /= levels[:, None]
        residuals, jacobian = self.residuals(levels), -self.centred(moves[self.year])
        loss, variances = self._loss(levels, residuals)
        weighted = jacobian / variances[self.index][:, None]
        peak = np.log(surplus(self.shape, np.array(msy_level(self.shape)))[0])
        capacity = trials[1] + np.log(self.unit)
        quantities = np.array(
            [trials[0], capacity, trials[0] + capacity + peak, np.log(levels[-2] / msy_level(self.shape))]
        )
        slopes = np.zeros((trials.shape[1], len(QUANTITIES), self.unknowns))
        slopes[:, :3, :2], slopes[:, 3] = [[1, 0], [0, 1], [1, 1]], moves[-2].T
        gradient = np.einsum("oun,on->nu", weighted, residuals)
        return Local(loss, gradient, weighted.transpose(2, 1, 0) @ jacobian.transpose(2, 0, 1), quantities.T, slopes)
