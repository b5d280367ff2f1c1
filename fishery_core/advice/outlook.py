"""Ten years under a steady catch, for every draw of the posterior."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.assessment.posterior import Posterior
from fishery_core.equations.model import Array

YEARS = 10
_LARGEST = 8.0  # B/Bmsy. A collapsed fit that is read as a rested stock would otherwise recover past all sense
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
    dynamics, error, found = posterior.dynamics, posterior.model_error, []
    process_errors = dynamics.process_errors(YEARS, random)
    to_b, bearable = error.stock[-1] / dynamics.bmsy_over_k, dynamics.f_msy / error.fishing[-1]
    ranks = np.round(np.multiply(QUANTILES, len(bearable) - 1)).astype(int)
    for catch in catches:
        removed, path, green = catch / dynamics.capacity, [posterior.depletion[-1]], []
        for factors in process_errors:
            after = dynamics.step(path[-1], removed)
            green.append(((path[-1] * to_b >= 1) & (removed <= bearable * path[-1]) & (after > 0)).mean())
            path.append(after * factors)
        b_over_bmsy = np.sort((path[:-1] * to_b).astype(np.float32)).clip(max=_LARGEST)
        above = (b_over_bmsy >= 1).mean(axis=1)
        found.append(Outlook(float(catch), np.array(green), above, b_over_bmsy[:, ranks].T.astype(float)))
    return found
