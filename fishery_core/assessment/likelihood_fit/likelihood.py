"""The likelihood of the surplus-production model, for many trial values at once.

A trial is a column: the logarithms of r, of K over the largest catch, and of the first stock over K.
Those have no units, so the fit cannot depend on the units of the records.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.production.curve import (
    EXPONENTS,
    Shape,
    bmsy_over_k,
    density_dependence,
    fmsy_over_r,
    growth_rate,
    next_depletion,
)
from fishery_core.tables.records import Records

Start = Literal["unfished", "free"]
QUANTITIES = ("r", "K", "msy", "b_over_bmsy")

_BOUNDS = np.log([[0.005, 1.0, 0.02], [2.0, 1000.0, 3.0]])
_EXACT = 1e-14  # a mean square below this is a perfect fit, and no better than another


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
        self.shape, self.exponent = shape, EXPONENTS[shape]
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
            after = next_depletion(self.exponent, levels[year], r, removed)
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
        per_head = growth_rate(self.exponent, levels[:-1])
        growth, slope = levels[:-1] * per_head, per_head - density_dependence(self.exponent, levels[:-1])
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
        peak = np.log(fmsy_over_r(self.exponent) * bmsy_over_k(self.exponent))
        capacity = trials[1] + np.log(self.unit)
        quantities = np.array(
            [trials[0], capacity, trials[0] + capacity + peak, np.log(levels[-2] / bmsy_over_k(self.exponent))]
        )
        slopes = np.zeros((trials.shape[1], len(QUANTITIES), self.unknowns))
        slopes[:, :3, :2], slopes[:, 3] = [[1, 0], [0, 1], [1, 1]], moves[-2].T
        gradient = np.einsum("oun,on->nu", weighted, residuals)
        return Local(loss, gradient, weighted.transpose(2, 1, 0) @ jacobian.transpose(2, 0, 1), quantities.T, slopes)
