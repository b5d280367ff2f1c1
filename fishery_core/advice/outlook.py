"""Ten years under a steady catch, for every draw of the posterior."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.assessment.posterior import Posterior
from fishery_core.equations.model import Array
from fishery_core.production.curve import (
    EXPONENTS,
    bmsy_over_k,
    next_depletion,
)

YEARS = 10
QUANTILES = (0.025, 0.25, 0.5, 0.75, 0.975)


@dataclass(frozen=True)
class Outlook:
    """For one steady catch, in each year from the one after the record.

    `above` is the share of draws with B ≥ Bmsy, and `green` of those that also bear the catch with F ≤ Fmsy.
    `fan` has the `QUANTILES` of B/Bmsy as its rows.
    """

    catch: float
    green: Array
    above: Array
    fan: Array


def outlooks(posterior: Posterior, catches: Sequence[float], random: np.random.Generator) -> list[Outlook]:
    """Every catch meets the same good and bad years."""
    process_error = np.exp(posterior.sigma * random.standard_normal((YEARS, len(posterior.r))))
    n = EXPONENTS[posterior.shape]
    level, f_msy, found = bmsy_over_k(n), posterior.f_msy, []
    ranks = np.round(np.multiply(QUANTILES, len(f_msy) - 1)).astype(int)
    for catch in catches:
        removed, path, green = catch / posterior.capacity, [posterior.levels[-1]], []
        for factors in process_error:
            after = next_depletion(n, path[-1], posterior.r, removed)
            green.append(((path[-1] >= level) & (removed <= f_msy * path[-1]) & (after > 0)).mean())
            path.append(after * factors)
        b_over_bmsy = np.sort(np.array(path[:-1], np.float32)) / level
        found.append(
            Outlook(
                float(catch), np.array(green), (b_over_bmsy >= 1).mean(axis=1), b_over_bmsy[:, ranks].T.astype(float)
            )
        )
    return found
