"""The tested method brought up to date a year at a time, for many imagined futures of one record at once.

It keeps the particles of today's posterior. Each future weights them by its own new records, and has its own filter
under each. A year then costs one step, where a fresh assessment would cost all the years, ten times over.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, softmax

from fishery_core.assessment.tested.kalman import (
    LOG_Q,
    B,
    Belief,
    F,
    Observation,
    catch_observation,
    filtered,
    pooled_indices,
)
from fishery_core.assessment.tested.model import Model
from fishery_core.equations.model import Array

_HALVINGS = 10


@dataclass(frozen=True)
class Summary:
    """What a harvest rule needs, for each future: next year's median B/Bmsy, a fractile of next year's Fmsy × B,
    the median MSY, and the factor that the 95% interval of this year's F/Fmsy spans.
    """

    b_over_bmsy: Array
    catch_at_fmsy: Array
    msy: Array
    f_span: Array


class Tracker:
    """Its arrays are (future, particle)."""

    def __init__(self, model: Model, particles: Array, futures: int) -> None:
        self._model, self._p = model, model.parameters(particles[:, np.argsort(model.parameters(particles).log_msy)])
        today = filtered(model, self._p)
        self._belief = Belief(
            *(np.repeat(one[..., None, :], futures, axis=-2) for one in (today.mean, today.covariance))
        )
        self._advance()

    def _advance(self) -> None:
        self._last_f = self._belief.mean[F], np.sqrt(self._belief.covariance[F, F])
        self._belief.advance(self._p)

    def add_year(self, catch: Array, indices: Array) -> None:
        """`catch` is (future,), and `indices` (index, future), with NaN for one that is not measured this year."""
        self._belief.observe(catch_observation(self._p, self._model.log_of_catch(catch)[:, None]))
        if np.isfinite(indices).any():
            mean, variance, scatter = pooled_indices(self._p, np.log(indices) - self._model.index_means[:, None])
            self._belief.observe(Observation((B, LOG_Q), mean, variance))
            self._belief.log_likelihood += scatter
        self._advance()

    def summary(self, fractile: float, largest_catch: Array) -> Summary:
        """The prior on MSY moves up with each future's `largest_catch`, as a fresh assessment's would."""
        prior, rise = self._model.priors.size, np.log(largest_catch / self._model.largest_catch)[:, None]
        log_prior_ratio = rise * (self._p.log_msy - prior.mean) / prior.deviation**2
        weights = softmax(self._belief.log_likelihood + log_prior_ratio, axis=1)
        b, b_sd = self._belief.mean[B], np.sqrt(self._belief.covariance[B, B])
        low, high = (_quantile(weights, *self._last_f, share) for share in (0.025, 0.975))
        return Summary(
            np.exp(_quantile(weights, b, b_sd, 0.5)),
            np.exp(_quantile(weights, b + self._p.log_msy, b_sd, fractile)),
            np.exp(self._p.log_msy[(np.cumsum(weights, axis=1) >= 0.5).argmax(axis=1)]),
            np.exp(high - low),
        )


def _quantile(weights: Array, means: Array, sds: Array, share: float) -> Array:
    """Of each future's mixture of normal laws, by bisection within three standard deviations of its mean."""
    middle = (weights * means).sum(axis=1)
    step = 1.5 * np.sqrt((weights * (sds**2 + (means - middle[:, None]) ** 2)).sum(axis=1))
    for _ in range(_HALVINGS):
        is_under = (weights * ndtr((middle[:, None] - means) / sds)).sum(axis=1) < share
        middle, step = middle + np.where(is_under, step, -step), step / 2
    return np.asarray(middle)
