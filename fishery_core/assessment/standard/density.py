"""The log posterior density and its gradient, for many chains at once.

A chain is a column: ln σ, each index's ln τ, ln r, ln K, and then x = ln(B/K) in each year. The first rows are
the error scales (`log_sds`), and the rest the `path`. Catches and K are divided by the largest catch, so
single precision suffices.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishery_core.assessment.priors import OBSERVATION, PROCESS, Lognormal, Priors
from fishery_core.production.curve import (
    EXPONENTS,
    Shape,
    density_dependence,
    growth_rate,
)
from fishery_core.tables.records import Records

Columns = NDArray[Any]
SINGLE = np.float32


class Density:
    def __init__(self, records: Records, priors: Priors, shape: Shape) -> None:
        self.exponent, self.priors = EXPONENTS[shape], priors
        self.unit = float(records.catch.max()) or 1.0
        self.catch = (records.catch / self.unit).astype(SINGLE)[:, None]
        self.years, self.sd_count = len(records.years), 1 + len(records.indices)
        self.size = self.sd_count + 2 + self.years

        logs = np.log(np.reshape(list(records.indices.values()), (-1, self.years)))
        seen = np.isfinite(logs)
        counts = seen.sum(axis=1, keepdims=True)
        centred = np.where(seen, logs - np.where(seen, logs, 0).sum(axis=1, keepdims=True) / counts, 0)
        self._seen, self._index, self._counts = seen.astype(SINGLE), centred.astype(SINGLE), counts.astype(SINGLE)
        self._squares = (centred**2).sum(axis=1, keepdims=True).astype(SINGLE)
        # Integrating out a catchability uses up one value of its index.
        self._freedom = np.vstack([[self.years - 1], counts - 1]).astype(SINGLE)

        capacity = Lognormal(priors.size.mean - math.log(self.unit), priors.size.deviation)
        self.leading = [PROCESS, *[OBSERVATION] * len(logs), priors.growth, capacity, priors.start]
        self._mean, self._precision = np.zeros((2, self.size, 1), SINGLE)
        for row, prior in [*enumerate(self.leading), *([(-1, priors.end)] if priors.end else [])]:
            self._mean[row], self._precision[row] = prior.mean, prior.deviation**-2

    def from_scores(self, scores: Columns) -> Columns:
        """The `leading` rows, from how many standard deviations of its prior each lies above the mean."""
        return np.asarray(self._mean[: len(scores)] + scores / np.sqrt(self._precision[: len(scores)]))

    def _steps(self, path: Columns) -> tuple[Columns, Columns, Columns, Columns]:
        """Each year's m/P, and the slopes of ln m by x, by ln r and by ln K."""
        r, logs = np.exp(path[0]), path[2:]
        levels = np.exp(logs)
        grown = r * growth_rate(self.exponent, levels, logs)
        taken = self.catch * np.exp(-path[1]) / levels
        ratio = 1 + grown - taken
        inverse = 1 / ratio
        crowding = r * density_dependence(self.exponent, levels)
        return ratio, (1 + grown - crowding) * inverse, grown * inverse, taken * inverse

    def at(self, log_sds: Columns, path: Columns, gradient: Columns, *, value: bool) -> Columns | None:
        """Fills `gradient`, and gives the log density if its `value` is wanted. It is not finite where m ≤ 0."""
        first, logs, weights = self.sd_count, path[2:], np.exp(-2 * log_sds)
        gaps = self._mean - np.concatenate([log_sds, path])
        np.multiply(gaps, self._precision, out=gradient)
        prior = (gaps * gradient).sum(axis=0) if value else 0.0
        by_logs, sums = gradient[first + 2 :], np.empty_like(log_sds)

        ratio, by_stock, by_growth, by_capacity = self._steps(path)
        errors = logs[1:] - logs[:-1] - np.log(ratio[:-1])
        pulls = errors * weights[0]
        sums[0] = np.einsum("tc,tc->c", errors, errors)
        gradient[first] += np.einsum("tc,tc->c", pulls, by_growth[:-1])
        gradient[first + 1] += np.einsum("tc,tc->c", pulls, by_capacity[:-1])
        by_logs[1:] -= pulls
        by_logs[:-1] += pulls * by_stock[:-1]

        if first > 1:
            level = logs - logs[self.years // 2]  # an index knows no level, and small terms cancel less
            totals = self._seen @ level
            means = totals / self._counts
            sums[1:] = self._squares - 2 * (self._index @ level) + self._seen @ (level * level) - totals * means
            by_logs += np.dot(self._index.T, weights[1:]) + np.dot(self._seen.T, weights[1:] * means)
            by_logs -= np.dot(self._seen.T, weights[1:]) * level
        sums *= weights
        gradient[:first] += sums - self._freedom
        if not value:
            return None
        return np.where(ratio[-1] > 0, -0.5 * prior - (0.5 * sums + self._freedom * log_sds).sum(axis=0), -np.inf)

    def curvatures(self, paths: Columns) -> tuple[Columns, Columns]:
        """The Gauss–Newton precision of the path about these: the priors' part, and each error's part at size 1."""
        by_stock, by_growth, by_capacity = (np.median(slope[:-1], axis=1) for slope in self._steps(paths)[1:])
        steps = np.arange(self.years - 1)
        jacobian = np.zeros((self.years - 1, self.years + 2))
        jacobian[:, 0], jacobian[:, 1] = by_growth, by_capacity
        jacobian[steps, steps + 2], jacobian[steps, steps + 3] = by_stock, -1
        seen = np.pad(self._seen.astype(float), ((0, 0), (2, 0)))
        indices = [np.diag(row) - np.outer(row, row) / row.sum() for row in seen]
        return np.diag(self._precision[self.sd_count :, 0].astype(float)), np.array([jacobian.T @ jacobian, *indices])
