"""The positive roots of many small polynomials at once."""

import numpy as np
from numpy.typing import NDArray

from fishery_core.equations.model import Array

Indices = NDArray[np.intp]

# Rounding splits a multiple root into a complex cluster, so nearly real roots are kept.
_NEARLY_REAL = 1e-3
_WIDE_SPREAD = 1e7


def positive_roots(coefficients: Array) -> tuple[Indices, Array]:
    """Candidates for the positive roots, and the column that each belongs to.

    Each column is a polynomial, constant term first. Call with floating-point warnings off.
    """
    degree = len(coefficients) - 1
    if degree == 1:
        roots = -coefficients[:1] / coefficients[1]
    elif degree == 2:
        roots = _quadratic(*(coefficients / np.abs(coefficients).max(axis=0)))
    else:
        roots = _general(coefficients)
    kept = (roots > 0) & (roots < np.inf)
    return kept.nonzero()[1], roots[kept]


def _quadratic(c: Array, b: Array, a: Array) -> Array:
    """The form that does not subtract nearly equal numbers (Numerical Recipes, 5.6)."""
    discriminant = b * b - 4 * a * c
    discriminant[(discriminant < 0) & (discriminant > -((_NEARLY_REAL * b) ** 2))] = 0.0
    q = -0.5 * (b + np.copysign(np.sqrt(discriminant), b))
    return np.array([q / a, c / q])


def _general(coefficients: Array) -> Array:
    roots = _companion_eigenvalues(coefficients)
    sizes = np.abs(roots)
    # Eigenvalues are accurate relative to the largest. The reversed polynomial gives the small ones.
    wide = ~(sizes.max(axis=0) < _WIDE_SPREAD * sizes.min(axis=0))
    if wide.any():
        small = np.full_like(roots, np.nan)
        small[:, wide] = 1 / _companion_eigenvalues(coefficients[::-1, wide])
        roots = np.concatenate([roots, small])
    # A true pair of close roots may appear as a complex pair: start one candidate on each side.
    return np.where(np.abs(roots.imag) <= _NEARLY_REAL * roots.real, roots.real + roots.imag, np.nan)


def _companion_eigenvalues(coefficients: Array) -> NDArray[np.complex128]:
    degree = len(coefficients) - 1
    top_row = -(coefficients[-2::-1] / coefficients[-1]).T
    top_row[~np.isfinite(top_row).all(axis=1)] = 0.0
    companion = np.zeros((len(top_row), degree, degree))
    companion[:, 0] = top_row
    companion[:, range(1, degree), range(degree - 1)] = 1.0
    return np.linalg.eigvals(companion).T.astype(complex)
