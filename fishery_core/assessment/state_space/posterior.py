"""Draws of a stock's growth, capacity and history, given its records and the priors."""

from dataclasses import dataclass

import numpy as np

from fishery_core.assessment.production import Shape, msy_level
from fishery_core.assessment.state_space.convergence import FEWEST_DRAWS, Convergence
from fishery_core.assessment.state_space.density import Density, growth_rate
from fishery_core.assessment.state_space.forward import by_importance
from fishery_core.assessment.state_space.hamiltonian import by_hamiltonian
from fishery_core.assessment.state_space.priors import Priors
from fishery_core.equations.model import Array
from fishery_core.tables.records import Records

AIMED_DRAWS = 4000
_CHAINS, _ROUGH_CHAINS = 128, 32
_LARGE = 120  # unknowns, beyond which the work goes into fewer and longer chains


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
        return self.r / 2 if self.shape == "schaefer" else self.r

    @property
    def msy(self) -> Array:
        return self.f_msy * msy_level(self.shape) * self.capacity

    @property
    def status(self) -> Array:
        """B/Bmsy, in the years of `levels`."""
        return self.levels / msy_level(self.shape)

    def pressure(self, catch: Array) -> Array:
        """F/Fmsy in each year of the record."""
        return catch[:, None] / (self.levels[:-1] * self.capacity * self.f_msy)


def expected_next(shape: Shape, levels: Array, r: Array, removed: Array) -> Array:
    """m: next year's share of K before its good or bad luck, and 0 for a stock that is emptied."""
    with np.errstate(all="ignore"):
        return np.asarray(np.fmax(levels * (1 + r * growth_rate(shape, np.log(levels), levels)) - removed, 0.0))


def posterior_of(
    records: Records, priors: Priors, shape: Shape, random: np.random.Generator, *, rough: float | None = None
) -> Posterior:
    """The caller must heed `convergence`. With `rough`, a share of the usual work, the fewest draws will do."""
    density, wanted = Density(records, priors, shape), FEWEST_DRAWS if rough else AIMED_DRAWS
    with np.errstate(all="ignore"):
        if records.indices:
            chains, effort = (_ROUGH_CHAINS, rough) if rough else (_CHAINS, 1.0)
            chains //= 2 if density.size > _LARGE else 1
            draws, convergence = by_hamiltonian(density, random, wanted, chains, effort)
        else:
            draws, worth = by_importance(density, random, 2 * wanted)  # they are cheap
            convergence = Convergence(1.0, worth)
    values = np.exp(draws, dtype=float)
    sigma, (r, capacity), levels = values[0], values[density.noises :][:2], values[density.noises + 2 :]
    luck = np.exp(sigma * random.standard_normal(len(r)))
    following = expected_next(shape, levels[-1], r, density.catch[-1] / capacity) * luck
    return Posterior(shape, r, capacity * density.unit, sigma, np.vstack([levels, following]), convergence)
