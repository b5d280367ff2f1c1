"""Draws of a stock's growth, capacity and history, whichever method made them."""

from dataclasses import dataclass

import numpy as np

from fishery_core.assessment.convergence import Convergence
from fishery_core.equations.model import Array
from fishery_core.production.curve import (
    EXPONENTS,
    Shape,
    bmsy_over_k,
    fmsy_over_r,
)


@dataclass(frozen=True)
class Posterior:
    """The last axis is the draw. `levels` is stock ÷ K at the start of each year, and of the year after the last."""

    shape: Shape
    r: Array
    capacity: Array
    sigma: Array
    levels: Array
    convergence: Convergence

    @property
    def f_msy(self) -> Array:
        return np.asarray(self.r * fmsy_over_r(EXPONENTS[self.shape]))

    @property
    def msy(self) -> Array:
        return np.asarray(self.f_msy * bmsy_over_k(EXPONENTS[self.shape]) * self.capacity)

    @property
    def b_over_bmsy(self) -> Array:
        """B/Bmsy, in the years of `levels`."""
        return np.asarray(self.levels / bmsy_over_k(EXPONENTS[self.shape]))

    def f_over_fmsy(self, catch: Array) -> Array:
        """F/Fmsy in each year of the record."""
        return catch[:, None] / (self.levels[:-1] * self.capacity * self.f_msy)
