"""The functions that rates are rewritten in, each with its derivative and its value on floats and on arrays.

SymPy knows nothing else of them, so it never rearranges them, or works out a vast number from them.
None may share its name with a function of mpmath, which SymPy would call in its place.
"""

import math
from typing import Any

import numpy as np
import sympy as sp
from scipy import special

LOG_LIMIT = 700.0  # exp stays finite and above zero within this range
LOG_OF_ZERO = -1e300  # finite, so that 0 * log(0) is 0
_SERIES = 1e-4  # below this, three terms of a series are more exact than the closed form


class raised(sp.Function):  # type: ignore[misc]
    """exp(u)."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return self


class powered(sp.Function):  # type: ignore[misc]
    """exp(s L). With L = log(x) it is x to the power s, and has its limit at x = 0."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return self.args[2 - argindex] * self


class boxcox(sp.Function):  # type: ignore[misc]
    """(exp(s L) - 1)/s, continued to L at s = 0. With L = log(x) it is the Box-Cox transform."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        if argindex != 1:
            raise sp.ArgumentIndexError(self, argindex)
        return sp.exp(self.args[0] * self.args[1], evaluate=False)


class exprel(sp.Function):  # type: ignore[misc]
    """(exp(u) - 1)/u, continued to 1 at u = 0."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.Function("exprel_slope")(self.args[0])


class logrel(sp.Function):  # type: ignore[misc]
    """log(1 + u)/u, continued to 1 at u = 0."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.Function("logrel_slope")(self.args[0])


class at_least_one(sp.Function):  # type: ignore[misc]
    """max(x, 1), with a derivative that the printer can write."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.Function("above_one")(self.args[0])


def _exp(x: float) -> float:
    return math.exp(x if -LOG_LIMIT < x < LOG_LIMIT else math.copysign(LOG_LIMIT, x))


def _raised(u: float) -> float:
    return math.exp(min(u, LOG_LIMIT))  # what is not a number stays so


def _exprel(u: float) -> float:
    return math.expm1(min(u, LOG_LIMIT)) / u if u else 1.0


def _logrel(u: float) -> float:
    return math.nan if u <= -1 else math.log1p(u) / u if u else 1.0


def _boxcox(log: float, power: float) -> float:
    return math.expm1(min(power * log, LOG_LIMIT)) / power if power > 1e-200 else log


def _array_boxcox(log: Any, power: Any) -> Any:
    regular = power > 1e-200
    return np.where(regular, np.expm1(power * log) / np.where(regular, power, 1.0), log)


def _array_logrel(u: Any) -> Any:
    return np.where(u == 0, 1.0, np.log1p(u) / u)


ON_FLOATS = {
    "exp": _exp,
    "fast_exp": math.exp,
    "log": lambda x: math.log(x) if x > 0 else LOG_OF_ZERO if x == 0 else math.nan,
    "raised": _raised,
    "powered": lambda log, exponent: _raised(log * exponent),
    "boxcox": _boxcox,
    "exprel": _exprel,
    "exprel_slope": lambda u: 1 / 2 + u / 3 + u * u / 8 if abs(u) < _SERIES else (_raised(u) - _exprel(u)) / u,
    "logrel": _logrel,
    "logrel_slope": lambda u: (
        -1 / 2 + 2 * u / 3 - 3 * u * u / 4 if abs(u) < _SERIES else (1 / (1 + u) - _logrel(u)) / u
    ),
    "at_least_one": lambda x: x if x > 1 else 1.0,
    "above_one": lambda x: x > 1,
}
ON_ARRAYS: dict[str, Any] = {
    "exp": np.exp,
    "log": lambda x: np.maximum(np.log(x), LOG_OF_ZERO),
    "raised": np.exp,
    "powered": lambda log, exponent: np.exp(log * exponent),
    "boxcox": _array_boxcox,
    "inverse_boxcox": lambda y, power: np.where(power > 1e-200, np.log1p(power * y) / power, y),
    "exprel": special.exprel,
    "exprel_slope": lambda u: np.where(
        abs(u) < _SERIES, 1 / 2 + u / 3 + u * u / 8, (np.exp(u) - special.exprel(u)) / u
    ),
    "logrel": _array_logrel,
    "logrel_slope": lambda u: np.where(
        abs(u) < _SERIES, -1 / 2 + 2 * u / 3 - 3 * u * u / 4, (np.divide(1, 1 + u) - _array_logrel(u)) / u
    ),
    "at_least_one": lambda x: np.maximum(x, 1.0),
    "above_one": lambda x: 1.0 * (x > 1),
    **{operation.__name__: operation for operation in (np.add, np.subtract, np.multiply, np.divide)},
}
