"""Linear stability of steady states, with "zero to rounding" judged term by term.

A tolerance on the whole matrix would call a slow stock neutral whenever a fast one stood beside it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fishery_core.dynamics.equilibria.steady_states import ROUNDING, SteadyStates
from fishery_core.equations.model import Array
from fishery_core.equations.rates import Equations

INFINITE = 1e200  # what a slope comes to where it holds the logarithm of zero
_AT_A_FOLD = ROUNDING**0.5  # a double root is known only to the square root of the rounding

Complex = NDArray[np.complex128]


@dataclass(frozen=True)
class Linearisation:
    """Jacobians with the shape (steady state, row, column), and the doubt in each entry's terms."""

    jacobians: Array
    sizes: Array

    def eigenvalues(self) -> Complex:
        """A row for each steady state. A real part that is zero to rounding is exactly zero."""
        matrices = finite(self.jacobians)
        values = np.linalg.eigvals(matrices).astype(complex)
        small = np.abs(values.real) < _AT_A_FOLD * np.abs(values).max(axis=1, keepdims=True)
        for i in np.flatnonzero((small & (values.real != 0)).any(axis=1)) if values.shape[1] > 1 else ():
            values[i] = _rounded_eigenvalues(matrices[i], np.fmin(self.sizes[i], INFINITE))
        values.real[values.real >= INFINITE] = np.inf
        return values


def finite(jacobians: Array) -> Array:
    """With a vast number for each infinite slope, so that eigenvalues can be found."""
    return np.clip(np.nan_to_num(jacobians), -INFINITE, INFINITE)


def linearised(equations: Equations, found: SteadyStates) -> Linearisation:
    count = len(found.states)
    slopes = equations.slopes(found.own_constants, found.states)
    matrix, (growth_size, crowding, crowding_size) = slopes[:count], slopes[count:]
    diagonal = (range(count), range(count))
    present = found.states > 0
    own = np.where(present, crowding, matrix[diagonal])
    own[(np.abs(own) <= ROUNDING * np.where(present, crowding_size, growth_size)) & np.isfinite(own)] = 0.0
    matrix[diagonal] = own
    sizes = np.abs(matrix)
    sizes[diagonal] = np.where(present, crowding_size, np.abs(own))
    return Linearisation(matrix.transpose(2, 0, 1), sizes.transpose(2, 0, 1))


def linearised_at(equations: Equations, constants: Array, point: Array) -> Linearisation:
    """Of a single steady state."""
    return linearised(equations, SteadyStates(np.zeros(1, np.intp), point[:, None], constants, np.zeros(1, bool)))


def _rounded_eigenvalues(jacobian: Array, sizes: Array) -> Complex:
    """First-order bounds on each eigenvalue, from its left and right vectors (Wilkinson)."""
    values, right = np.linalg.eig(jacobian)
    values = values.astype(complex)
    try:
        left = np.linalg.inv(right)
    except np.linalg.LinAlgError:
        return values
    with np.errstate(all="ignore"):
        doubt = np.einsum("ij,jk,ki->i", np.abs(left), sizes, np.abs(right))
    # Near a repeated eigenvalue the first-order bound is far too wide, so it is capped.
    doubt = np.minimum(doubt, np.maximum(np.abs(values).max(), sizes.diagonal().max()))
    values.real[np.abs(values.real) <= np.where(values.imag == 0, _AT_A_FOLD, ROUNDING) * doubt] = 0.0
    return values
