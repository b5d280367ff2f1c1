"""Pella and Tomlinson's curve, of which Schaefer's (n = 2) and Fox's (n = 1) are two cases.

With depletion P = B/K, a year's surplus production is r K P (1 − P^(n−1)) / (n − 1). Arguments broadcast.
"""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import inv_boxcox

Shape = Literal["schaefer", "fox"]
Values = NDArray[Any]  # in either precision
Exponent = float | Values

SCHAEFER, FOX = 2.0, 1.0
EXPONENTS: dict[Shape, float] = {"schaefer": SCHAEFER, "fox": FOX}


def _is(n: Exponent, case: float) -> bool:
    return isinstance(n, float) and n == case


def growth_rate(n: Exponent, depletion: Values, log_depletion: Values | None = None) -> Values:
    """Surplus production per head, for each unit of r. A caller that has the logarithm may give it."""
    if _is(n, SCHAEFER):
        return 1 - depletion
    logs = np.log(depletion) if log_depletion is None else log_depletion
    if _is(n, FOX):
        return -logs
    bend = n - 1 + 1e-300 * (n == FOX)
    return np.asarray(-np.expm1(bend * logs) / bend)


def density_dependence(n: Exponent, depletion: Values) -> Values:
    """How fast `growth_rate` falls with ln P."""
    return depletion if _is(n, SCHAEFER) else np.asarray(depletion ** (n - 1))


def bmsy_over_k(n: Exponent) -> Any:
    return 0.5 if _is(n, SCHAEFER) else inv_boxcox(-1 / n, n - 1)


def fmsy_over_r(n: Exponent) -> Any:
    return 1 / n


def next_depletion(
    n: Exponent, depletion: Values, r: Values | float, catch_over_k: Values | float, held_under: float = 0.0
) -> Values:
    """A year's step, before its process error. A stock that the catch empties is 0, and stays so.

    Growth per head rises no further once the depletion is under `held_under`.
    """
    with np.errstate(all="ignore"):
        per_head = r * growth_rate(n, np.maximum(depletion, held_under))
        return np.asarray(np.fmax(depletion * (1 + per_head) - catch_over_k, 0.0))
