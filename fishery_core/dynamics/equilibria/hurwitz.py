"""The characteristic polynomial of an equilibrium, and the Routh–Hurwitz conditions on it.

The arithmetic is in fractions. In floating point, the minors of fast and slow stocks together lose even their signs.
"""

import math
from dataclasses import dataclass

import numpy as np
import sympy as sp

from fishery_core.dynamics.equilibria.equilibrium import Equilibrium
from fishery_core.dynamics.equilibria.stability import INFINITE


@dataclass(frozen=True)
class RouthHurwitz:
    """`polynomial` is det(λI − J), from the leading 1 down. All `minors` are positive just if the state is stable.

    Where a slope is infinite or undefined, they may be not numbers.
    """

    polynomial: tuple[float, ...]
    minors: tuple[float, ...]

    @property
    def is_defined(self) -> bool:
        return not math.isnan(self.minors[0])


def hurwitz_places(degree: int) -> list[list[int | None]]:
    """Which coefficient stands in each cell of the Hurwitz matrix, or None for a zero."""
    places = [[2 * column - row + 1 for column in range(degree)] for row in range(degree)]
    return [[place if 0 <= place <= degree else None for place in row] for row in places]


def routh_hurwitz(found: Equilibrium) -> RouthHurwitz:
    """From the Jacobian, unless rounding decides a sign. Then it is from the eigenvalues that gave the stability."""
    values, count = np.array(found.eigenvalues), len(found.eigenvalues)
    if np.isnan(found.jacobian).any() or (np.abs(values) >= INFINITE).any():
        return RouthHurwitz((1.0, *[math.nan] * count), (math.nan,) * count)
    if values.real.all() and (np.abs(found.jacobian) < INFINITE).all():
        matrix = sp.Matrix([[sp.Rational(entry) for entry in row] for row in found.jacobian.tolist()])
        test = _test_of(matrix.charpoly().all_coeffs())
        if (min(test.minors) > 0) == (found.stability == "stable"):
            return test
    polynomial = sp.Poly(1, root := sp.Dummy())
    for value in found.eigenvalues:
        real, imaginary = sp.Rational(value.real), sp.Rational(value.imag)
        if imaginary >= 0:
            polynomial *= sp.Poly([1, -2 * real, real**2 + imaginary**2] if imaginary else [1, -real], root)
    return _test_of(polynomial.all_coeffs())


def _test_of(coefficients: list[sp.Rational]) -> RouthHurwitz:
    places = hurwitz_places(len(coefficients) - 1)
    matrix = sp.Matrix([[0 if place is None else coefficients[place] for place in row] for row in places]).to_DM()
    minors = [matrix.domain.to_sympy(matrix[:size, :size].det()) for size in range(1, len(coefficients))]
    return RouthHurwitz(tuple(map(_rounded, coefficients)), tuple(map(_rounded, minors)))


def _rounded(exact: sp.Rational) -> float:
    """Beyond the range of floating point, it keeps its sign."""
    limits = np.finfo(float)
    return float(sp.sign(exact)) * float(np.clip(float(abs(exact)), limits.tiny, limits.max))
