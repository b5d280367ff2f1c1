"""Draws of a stock's growth, size and history, whichever method made them."""

from dataclasses import dataclass

import numpy as np

from fishery_core.assessment.convergence import Convergence
from fishery_core.equations.model import Array
from fishery_core.production.curve import bmsy_over_k, next_depletion


@dataclass(frozen=True)
class Dynamics:
    """How each draw's stock goes on after the record. Arrays are (draw,).

    The process error has the deviation `sigma` and a `correlation` from year to year, and was `last_error` in the
    record's last year. Growth per head is held where the depletion is under `held_under`.
    """

    exponent: Array | float
    f_msy: Array
    capacity: Array
    sigma: Array
    last_error: Array
    correlation: float = 0.0
    held_under: float = 0.0

    @property
    def bmsy_over_k(self) -> Array:
        return np.asarray(bmsy_over_k(self.exponent))

    @property
    def msy(self) -> Array:
        return np.asarray(self.f_msy * self.bmsy_over_k * self.capacity)

    def step(self, depletion: Array, catch_over_k: Array | float) -> Array:
        """Next year's depletion, before its process error."""
        return next_depletion(self.exponent, depletion, self.f_msy * self.exponent, catch_over_k, self.held_under)

    def process_errors(self, years: int, random: np.random.Generator) -> Array:
        """Good and bad years as factors, (year, draw)."""
        errors = self.sigma * np.sqrt(1 - self.correlation**2) * random.standard_normal((years, len(self.sigma)))
        for year in range(years):
            errors[year] += self.correlation * (errors[year - 1] if year else self.last_error)
        return np.asarray(np.exp(errors))


@dataclass(frozen=True)
class ModelError:
    """Factors on B/Bmsy and F/Fmsy, as (year, draw), for what the model cannot know.

    The last row holds from then on.
    """

    stock: Array
    fishing: Array


NO_ERROR = ModelError(np.ones((1, 1)), np.ones((1, 1)))


@dataclass(frozen=True)
class Posterior:
    """The last axis is the draw. `depletion` is B/K at the start of each year, and of the year after the last.

    `fitted_f` is F/Fmsy in each year of the record. Neither has the `model_error`, and so they are what the rule and
    the checks use. `r` is as it is reported. `index_sds` has a row for each index.
    """

    dynamics: Dynamics
    r: Array
    depletion: Array
    fitted_f: Array
    index_sds: Array
    convergence: Convergence
    model_error: ModelError = NO_ERROR

    @property
    def fitted_b(self) -> Array:
        return self.depletion / self.dynamics.bmsy_over_k

    @property
    def b_over_bmsy(self) -> Array:
        return self.fitted_b * self.model_error.stock

    @property
    def f_over_fmsy(self) -> Array:
        return self.fitted_f * self.model_error.fishing
