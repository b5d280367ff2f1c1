"""A Kalman filter of the states under each particle of the parameters, and draws of their whole history.

Every observation is linear in the states. Only the step of b is not, and it is linearised over the spread of b and f
by divided differences (Nørgaard, Poulsen and Ravn, 2000). The first axis of a mean, and the first two of a covariance,
are the state. The others are the batch.
"""

import math
from dataclasses import dataclass

import numpy as np

from fishery_core.assessment.tested import model as laws
from fishery_core.assessment.tested.model import Model, Parameters
from fishery_core.equations.model import Array
from fishery_core.work import check_time

B, E, F, LOG_Q = range(4)
_FLAT = 100.0  # the variance that stands for a flat prior on ln q
_REACH = math.sqrt(3)  # standard deviations, at which a normal law's fourth moment is matched


@dataclass(frozen=True)
class Observation:
    """Of the sum of these `states`."""

    states: tuple[int, ...]
    value: Array | float
    variance: Array | float


@dataclass(frozen=True)
class Update:
    observation: Observation
    gain: Array
    innovation_variance: Array


@dataclass(frozen=True)
class Transition:
    """A year's step as a linear map, with its `offset` and the variance of its noise, both (state, batch)."""

    by_b: Array
    by_f: Array
    persistence: Array
    offset: Array
    noise: Array

    def times(self, x: Array) -> Array:
        b = self.by_b * x[B] + self.by_f * x[F] + x[E]
        return np.stack([b, laws.PROCESS_CORRELATION * x[E], self.persistence * x[F], x[LOG_Q]])

    def transposed_times(self, x: Array) -> Array:
        e, f = x[B] + laws.PROCESS_CORRELATION * x[E], self.by_f * x[B] + self.persistence * x[F]
        return np.stack([self.by_b * x[B], e, f, x[LOG_Q]])


class Belief:
    """A normal law of one year's states, and the log likelihood of all that has been observed so far."""

    def __init__(self, mean: Array, covariance: Array) -> None:
        self.mean, self.covariance, self.log_likelihood = mean, covariance, np.zeros(mean.shape[1:])

    @staticmethod
    def at_the_start(model: Model, p: Parameters) -> "Belief":
        start, mean, covariance = model.priors.start, np.zeros((4, len(p.f_msy))), np.zeros((4, 4, len(p.f_msy)))
        mean[B], mean[F] = start.mean - p.log_bmsy_over_k, laws.FISHING_MEAN
        covariance[B, B], covariance[E, E] = start.deviation**2, p.sigma**2
        covariance[F, F], covariance[LOG_Q, LOG_Q] = laws.FIRST_FISHING_SD**2, _FLAT
        return Belief(mean, covariance)

    def observe(self, seen: Observation) -> Update:
        shared = _summed(self.covariance, seen.states)  # each state's covariance with the sum
        variance = _summed(shared, seen.states) + seen.variance
        innovation, gain = seen.value - _summed(self.mean, seen.states), shared / variance
        self.mean = self.mean + gain * innovation
        self.covariance = self.covariance - gain[:, None] * shared
        self.log_likelihood -= 0.5 * (np.log(variance) + innovation**2 / variance)
        return Update(seen, gain, variance)

    def advance(self, p: Parameters, about: "Spread | None" = None) -> Transition:
        """To the next year. The step is linearised `about` a law of b and f: by default, this one."""
        step = _linearised(p, about or Spread(self.mean[B], self.mean[F], *self.covariance[[B, B, F], [B, F, F]]))
        self.mean = step.times(self.mean) + step.offset
        self.covariance = step.times(step.times(self.covariance).swapaxes(0, 1))
        for state in (B, E, F):
            self.covariance[state, state] += step.noise[state]
        return step


@dataclass(frozen=True)
class Spread:
    """A normal law of b and f."""

    b: Array
    f: Array
    b_variance: Array
    covariance: Array
    f_variance: Array


def _summed(x: Array, states: tuple[int, ...]) -> Array:
    return np.asarray(x[states[0]] + x[states[1]] if len(states) > 1 else x[states[0]])


def _linearised(p: Parameters, law: Spread) -> Transition:
    """From the step at the mean, and on both sides of it along each column of the covariance's Cholesky factor."""
    b_sd = np.sqrt(law.b_variance)
    f_with_b = law.covariance / b_sd
    f_alone = np.sqrt(law.f_variance - f_with_b**2)
    along_b, along_f, across = _REACH * b_sd, _REACH * f_with_b, _REACH * f_alone
    ends = p.expected_next(np.stack([law.b + along_b, law.b - along_b]), np.stack([law.f + along_f, law.f - along_f]))
    middle, *sides = p.expected_next(law.b, np.stack([law.f, law.f + across, law.f - across]))

    by_f = (sides[0] - sides[1]) / (2 * across)
    by_b = ((ends[0] - ends[1]) / 2 - by_f * along_f) / along_b
    bends = ends[0] + ends[1] - 2 * middle, sides[0] + sides[1] - 2 * middle
    offset, noise = np.zeros((2, 4, *middle.shape))
    offset[B] = middle + (bends[0] + bends[1]) / 6 - by_b * law.b - by_f * law.f
    offset[F] = (1 - p.fishing_persistence) * laws.FISHING_MEAN
    noise[B] = (bends[0] ** 2 + bends[1] ** 2) / 18
    noise[E], noise[F] = p.sigma**2 * (1 - laws.PROCESS_CORRELATION**2), p.fishing_step**2
    return Transition(by_b, by_f, p.fishing_persistence, offset, noise)


def catch_observation(p: Parameters, log_catch: Array | float) -> Observation:
    return Observation((B, F), log_catch - p.log_msy, laws.CATCH_SD**2)


def pooled_indices(p: Parameters, log_indices: Array) -> tuple[Array, Array, Array]:
    """The indices of each year as one: their mean by precision, its variance, and the log likelihood of their scatter.

    `log_indices` is (index, year), and each result (year, particle). The variance is infinite in a year with none.
    """
    seen, values, precisions = np.isfinite(log_indices).T * 1.0, np.nan_to_num(log_indices).T, p.index_sds**-2
    total = seen @ precisions
    mean = (values @ precisions - seen @ (precisions * p.contrasts)) / total
    squares = values**2 @ precisions - 2 * values @ (precisions * p.contrasts) + seen @ (precisions * p.contrasts**2)
    scatter = -0.5 * (squares - total * mean**2 + np.log(total) - seen @ np.log(precisions))
    return mean, 1 / total, np.where(total > 0, scatter, 0.0)


def _observations(model: Model, p: Parameters) -> tuple[list[list[Observation]], Array]:
    """Those of each year, and the part of the log likelihood that does not depend on the states."""
    means, variances, scatter = pooled_indices(p, model.log_indices)
    years = [[catch_observation(p, log_catch)] for log_catch in model.log_catch]
    for year in np.flatnonzero(np.isfinite(model.log_indices).any(axis=0)):
        years[year].append(Observation((B, LOG_Q), means[year], variances[year]))
    for survey in model.surveys:  # its q is Bmsy, give or take its bias
        log_q = p.log_msy - np.log(p.f_msy) - model.index_means[survey] - p.contrasts[survey]
        years[0].append(Observation((LOG_Q,), log_q, laws.SURVEY_BIAS_SD**2))
    if end := model.priors.end:
        years[-1].append(Observation((B,), end.mean - p.log_bmsy_over_k, end.deviation**2))
    return years, scatter.sum(axis=0)


@dataclass(frozen=True)
class _Year:
    """`step` led to this year, and `covariance` is that after its `updates`."""

    step: Transition | None
    updates: list[Update]
    covariance: Array


def filtered(model: Model, p: Parameters, record: list[_Year] | None = None) -> Belief:
    """The belief about the record's last year."""
    check_time()
    belief, (years, scatter) = Belief.at_the_start(model, p), _observations(model, p)
    for year, observations in enumerate(years):
        step = belief.advance(p) if year else None
        updates = [belief.observe(seen) for seen in observations]
        if record is not None:
            record.append(_Year(step, updates, belief.covariance))
    belief.log_likelihood += scatter
    return belief


def histories(model: Model, p: Parameters, random: np.random.Generator) -> Array:
    """One draw of the states for each particle, as (year, state, particle).

    Smoothing a copy of the problem in which the start, the noise and every observation are perturbed by their own
    errors gives a draw from the posterior of a linear model (Durbin and Koopman, 2002).
    """
    record, first = list[_Year](), Belief.at_the_start(model, p)
    filtered(model, p, record)

    def noise(variance: Array | float, shape: tuple[int, ...]) -> Array:
        return np.asarray(np.sqrt(variance) * random.standard_normal(shape))

    state = first.mean + noise(first.covariance[range(4), range(4)], first.mean.shape)
    states, pulls = [], list[list[Array]]()
    for year in record:
        if year.step:
            state = year.step.times(state) + year.step.offset + noise(year.step.noise, state.shape)
        pulls.append([])
        for update in year.updates:
            seen = update.observation
            innovation = seen.value + noise(seen.variance, state.shape[1:]) - _summed(state, seen.states)
            state = state + update.gain * innovation
            pulls[-1].append(innovation / update.innovation_variance)
        states.append(state)

    # Backwards, by the recursion of Bryson and Frazier, which inverts no matrix.
    adjoint = np.zeros_like(state)
    for year, own, drawn in zip(reversed(record), reversed(pulls), reversed(states), strict=True):
        drawn += (year.covariance * adjoint).sum(axis=1)
        for update, pull in zip(reversed(year.updates), reversed(own), strict=True):
            adjoint[list(update.observation.states)] += pull - (update.gain * adjoint).sum(axis=0)
        if year.step:
            adjoint = year.step.transposed_times(adjoint)
    return np.array(states)
