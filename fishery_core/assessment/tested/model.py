"""The tested method's equations, in b = ln(B/Bmsy) and f = ln(F/Fmsy), and the parameters that they take.

    b[t+1] = b[t] + ln(1 + growth(b[t]) − Fmsy exp f[t]) + e[t]
    ln catch[t] ~ Normal(ln MSY + f[t] + b[t], CATCH_SD²)
    ln index[i,t] ~ Normal(ln q[i] + b[t], τ[i]²)

f and e are first-order autoregressions. Fishing is a state, as in SPiCT (Pedersen and Berg, 2017).
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishery_core.assessment.priors import Curve, Lognormal, Priors
from fishery_core.equations.model import Array
from fishery_core.production.curve import EXPONENTS, bmsy_over_k, growth_rate
from fishery_core.tables.records import Records

EXPONENT = Lognormal.over(0.6, 2.5)  # the MSY level lies at 0.28 to 0.54 of K
PROCESS_SD, PROCESS_CORRELATION = Lognormal.over(0.04, 0.25), 0.5  # a strong year class lasts for some years
FISHING_STEP = Lognormal.over(0.1, 0.8)
FISHING_MEAN, FISHING_SD, FIRST_FISHING_SD = -0.3, 1.2, 1.8  # records often begin with the fishery
INDEX_SD = Lognormal.over(0.1, 0.8)
CATCH_SD, SURVEY_BIAS_SD = 0.2, 0.3
HELD_UNDER = 0.1  # of K: below this, fish do not breed any faster for being scarce
MOST_TAKEN = 0.8  # of the stock with its growth, in a year
LEAST_GROWN = 0.1  # the factor by which a stock far above K may shrink in a year
ZERO_CATCH = 1e-3  # of the largest


@dataclass(frozen=True)
class Parameters:
    """The last axis is the particle. `index_sds` and `contrasts` are (index, particle).

    An index's `ln q` is the first index's, which the filter carries, plus its contrast.
    """

    f_msy: Array
    log_msy: Array
    exponent: Array | float
    sigma: Array
    fishing_step: Array
    index_sds: Array
    contrasts: Array

    @cached_property
    def log_bmsy_over_k(self) -> Array:
        return np.asarray(np.log(bmsy_over_k(self.exponent)))

    @cached_property
    def fishing_persistence(self) -> Array:
        return np.sqrt(np.maximum(1 - (self.fishing_step / FISHING_SD) ** 2, 0.0))

    def expected_next(self, b: Array, f: Array) -> Array:
        """b[t+1] without its process error."""
        log_depletion = np.maximum(b + self.log_bmsy_over_k, math.log(HELD_UNDER))
        growth = self.f_msy * self.exponent * growth_rate(self.exponent, np.exp(log_depletion), log_depletion)
        grown = np.maximum(1 + growth, LEAST_GROWN)
        return np.asarray(b + np.log(np.maximum(grown - self.f_msy * np.exp(f), (1 - MOST_TAKEN) * grown)))


class Model:
    """One stock's records and priors. A particle is a column: standard scores under `laws`, and then the contrasts."""

    def __init__(self, records: Records, priors: Priors, shape: Curve) -> None:
        self.priors, self.largest_catch = priors, float(records.catch.max())
        self.log_catch = self.log_of_catch(records.catch)
        logs = np.log(np.reshape(list(records.indices.values()), (-1, len(records.years))))  # (index, year)
        self.index_means = np.nanmean(logs, axis=1)
        self.log_indices = logs - self.index_means[:, None]
        self.surveys = [i for i, name in enumerate(records.indices) if name in records.surveys]
        self.exponent = None if shape == "uncertain" else EXPONENTS[shape]
        f_msy = Lognormal(priors.growth.mean - math.log(priors.r_over_fmsy), priors.growth.deviation)
        self.laws = [f_msy, priors.size, PROCESS_SD, FISHING_STEP, *[INDEX_SD] * len(logs)]
        self.laws += [EXPONENT] * (self.exponent is None)
        self.size = len(self.laws) + max(len(logs) - 1, 0)

    def log_of_catch(self, catch: Array) -> Array:
        return np.log(np.where(catch > 0, catch, ZERO_CATCH * self.largest_catch))

    def parameters(self, particles: Array) -> Parameters:
        means, deviations = np.array([(law.mean, law.deviation) for law in self.laws]).T[:, :, None]
        logs, count = means + deviations * particles[: len(self.laws)], len(self.log_indices)
        values = np.exp(logs)
        contrasts = np.vstack([np.zeros(particles.shape[1]), particles[len(self.laws) :]])[:count]
        exponent = values[-1] if self.exponent is None else self.exponent
        return Parameters(values[0], logs[1], exponent, values[2], values[3], values[4 : 4 + count], contrasts)

    def log_prior(self, particles: Array) -> Array:
        """Contrasts have a flat one."""
        return np.asarray(-0.5 * (particles[: len(self.laws)] ** 2).sum(axis=0))
