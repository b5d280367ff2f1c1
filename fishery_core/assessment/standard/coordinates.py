"""Coordinates in which the posterior is close to a standard normal, so that one size of step suits all of it.

The path narrows into a funnel as σ or a τ shrinks. So the process part of its precision is diagonalised against the
whole, and each direction is scaled by its conditional deviation at the chain's own error scales. What correlation
is left is then taken out as the draws of the warm-up show it. Any such map leaves the posterior exact.
"""

import numpy as np
from scipy.linalg import eigh

from fishery_core.assessment.standard.density import SINGLE, Columns, Density


class Coordinates:
    def __init__(self, density: Density, draws: Columns, independent: int = 0) -> None:
        """Fitted to `draws`. Their spread is used too, if their effective sample size, `independent`, is given."""
        self._density, self._first = density, density.sd_count
        log_sds, paths = draws[: self._first], draws[self._first :]
        prior, parts = density.curvatures(paths[:, -512:])
        whole = prior + np.tensordot(np.exp(-2 * np.median(log_sds, axis=1)), parts, 1)
        basis = eigh(parts[0], whole)[1]
        self._basis, self._inverse = basis.astype(SINGLE), (basis.T @ whole).astype(SINGLE)
        self._fixed = (basis * (prior @ basis)).sum(axis=0)[:, None].astype(SINGLE)
        self._parts = (basis * (parts @ basis)).sum(axis=1).T.clip(min=0).astype(SINGLE)
        self._centre = paths.mean(axis=1, keepdims=True)
        spread = np.diag([0.2] * self._first + [1.0] * len(paths))
        if independent:
            spread = _spread_of(self._unfunnelled(draws), independent)
        self._spread, self._unspread = spread.astype(SINGLE), np.linalg.inv(spread).astype(SINGLE)

    def _precisions(self, weights: Columns) -> Columns:
        return self._fixed + np.dot(self._parts, weights)  # type: ignore[no-any-return]

    def _unfunnelled(self, draws: Columns) -> Columns:
        log_sds, paths = draws[: self._first], draws[self._first :]
        scales = np.sqrt(self._precisions(np.exp(-2 * log_sds)))
        return np.concatenate([log_sds, self._inverse @ (paths - self._centre) * scales])

    def of(self, draws: Columns) -> Columns:
        return self._unspread @ self._unfunnelled(draws)

    def at(self, positions: Columns, *, value: bool = False) -> tuple[Columns, Columns, Columns]:
        """The gradient at these positions. With `value`, the log density and the draws that they stand for too."""
        first, mixed = self._first, self._spread @ positions
        log_sds = mixed[:first]
        weights = np.exp(-2 * log_sds)
        variances = 1 / self._precisions(weights)
        deviations = np.sqrt(variances)
        offsets = mixed[first:] * deviations
        path = self._basis @ offsets + self._centre
        gradient = np.empty_like(positions)
        density = self._density.at(log_sds, path, gradient, value=value)
        turned = self._basis.T @ gradient[first:]
        gradient[:first] += weights * (self._parts.T @ ((turned * offsets + 1) * variances))
        np.multiply(turned, deviations, out=gradient[first:])
        gradient = self._spread.T @ gradient
        if density is None:
            return gradient, gradient[:0], gradient[:0]
        return gradient, density + np.log(deviations).sum(axis=0), np.concatenate([log_sds, path])


def _spread_of(draws: Columns, independent: int) -> Columns:
    """A root of the covariance. Eigenvalues of the correlation that chance explains (Marchenko–Pastur) become 1."""
    covariance = np.cov(draws)
    deviations = np.sqrt(np.diag(covariance)) + 1e-6
    sizes, directions = np.linalg.eigh(covariance / np.outer(deviations, deviations))
    chance = min(np.sqrt(len(draws) / independent), 1.0)
    roots = np.sqrt(sizes.clip(min=1e-3))
    return deviations[:, None] * directions * np.where(np.abs(roots - 1) < chance, 1.0, roots)  # type: ignore[no-any-return]
