"""What a reliable fit says about the years ahead."""

from dataclasses import dataclass

import numpy as np

from fishery_core.assessment.likelihood_fit.fit import Fit
from fishery_core.equations.model import Array
from fishery_core.production.curve import (
    bmsy_over_k,
    next_depletion,
)

YEARS_AHEAD = (5, 10)
_SHARES_OF_MSY = (0, 0.5, 0.75, 0.9, 1, 1.1, 1.25, 1.5)
_WALKERS, _WARM_UP, _KEPT, _THINNING = 250, 120, 8, 10


@dataclass(frozen=True)
class Projection:
    """`chances` has a row for each constant catch, and a column for each of `YEARS_AHEAD`."""

    catches: Array
    chances: Array
    stocks: Array  # the median stock ÷ its MSY level, for each catch in each year from the end of the record


def plausible_values(fit: Fit) -> Array:
    """Trials drawn in proportion to their likelihood, by differential-evolution Metropolis (ter Braak, 2006)."""
    model, random = fit.likelihood, np.random.default_rng(0)
    walkers = fit.plausible[:, random.integers(fit.plausible.shape[1], size=_WALKERS)]
    # Estimating a catchability uses up one value of each index.
    weight = 1 - len(model.counts) / model.counts.sum()
    loss, kept = model.loss(walkers), []
    for step in range(_WARM_UP + _KEPT * _THINNING):
        jump = walkers[:, random.permutation(_WALKERS)] - walkers[:, random.permutation(_WALKERS)]
        moved = walkers + jump * random.choice([0.1, 0.4, 0.9]) + random.normal(0, 1e-4, walkers.shape)
        new = np.where(((moved >= model.low) & (moved <= model.high)).all(axis=0), model.loss(moved), np.inf)
        taken = weight * (new - loss) < random.exponential(size=_WALKERS)
        walkers, loss = np.where(taken, moved, walkers), np.where(taken, new, loss)
        if step >= _WARM_UP and step % _THINNING == 0:
            kept.append(walkers)
    return np.hstack(kept)


def projection(fit: Fit) -> Projection:
    """Constant catches, in the yearly steps that the stock was fitted with."""
    model = fit.likelihood
    options = [float(f"{share * fit.estimates['msy']:.3g}") for share in _SHARES_OF_MSY]
    catches = np.unique([*options, fit.records.catch[-1]])
    with np.errstate(all="ignore"):
        trials = plausible_values(fit)
        r, capacity = np.exp(trials[0]), np.exp(trials[1]) * model.unit
        levels = [np.tile(model.depletion(trials)[-1], (len(catches), 1))]
        for _ in range(max(YEARS_AHEAD)):
            levels.append(next_depletion(model.exponent, levels[-1], r, catches[:, None] / capacity))
    chances = np.array([(levels[year] >= bmsy_over_k(model.exponent)).mean(axis=1) for year in YEARS_AHEAD]).T
    return Projection(catches, chances, np.median(np.array(levels) / bmsy_over_k(model.exponent), axis=2).T)
