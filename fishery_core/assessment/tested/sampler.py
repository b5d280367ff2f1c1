"""The tested method's posterior: parameters by importance sampling, and the states under each by a Kalman filter."""

from functools import partial

import numpy as np

from fishery_core.assessment.convergence import FEWEST_DRAWS, Convergence, effective_sample_size, resampled
from fishery_core.assessment.posterior import Dynamics, Posterior
from fishery_core.assessment.priors import Curve, Priors
from fishery_core.assessment.tested.importance import Proposal, weighted_particles
from fishery_core.assessment.tested.kalman import B, E, F, filtered, histories
from fishery_core.assessment.tested.model import HELD_UNDER, INDEX_SD, PROCESS_CORRELATION, Model
from fishery_core.assessment.tested.model_error import has_two_readings, model_error
from fishery_core.equations.model import Array
from fishery_core.tables.records import Records

AIMED_DRAWS = 1000
_HISTORIES = 4  # for each effective particle
_WORK = 2_000_000  # particle-years for one attempt: a second or two
_RETRY = 5  # times that, for a second attempt
_BATCH = 60_000  # particle-years, whose record the smoother holds at once


def draw_posterior(
    records: Records, priors: Priors, shape: Curve, random: np.random.Generator, *, rough: bool = False
) -> Posterior:
    """The caller must heed `convergence`. If `rough`, the fewest draws will do."""
    model, wanted = Model(records, priors, shape), FEWEST_DRAWS if rough else AIMED_DRAWS
    with np.errstate(all="ignore"):
        particles, size = parameter_draws(model, random, wanted, _HISTORIES * wanted)
        parts = np.array_split(particles, -(-particles.shape[1] * len(records.years) // _BATCH), axis=1)
        states = np.concatenate([histories(model, model.parameters(part), random) for part in parts], axis=2)
        p = model.parameters(particles)
        following = p.expected_next(states[-1, B], states[-1, F]) + states[-1, E]
        depletion = np.exp(np.vstack([states[:, B], following]) + p.log_bmsy_over_k)
        capacity = np.exp(p.log_msy - p.log_bmsy_over_k) / p.f_msy
        two_readings = has_two_readings(records, end_is_answered=priors.end is not None)
        return Posterior(
            Dynamics(p.exponent, p.f_msy, capacity, p.sigma, states[-1, E], PROCESS_CORRELATION, HELD_UNDER),
            priors.r_over_fmsy * p.f_msy,
            depletion,
            np.exp(states[:, F]),
            p.index_sds,
            Convergence(1.0, size),
            model_error(records, np.exp(states[-1, B]), random, two_readings=two_readings),
        )


def parameter_draws(model: Model, random: np.random.Generator, wanted: int, count: int) -> tuple[Array, float]:
    """`count` particles of equal weight, and the effective size of the sample that they were taken from."""
    target, most = partial(_log_posterior, model), _WORK // max(len(model.log_catch), 40)
    particles, weights = weighted_particles(target, _first_proposal(model), random, wanted, most)
    if effective_sample_size(weights) < FEWEST_DRAWS:
        particles, weights = weighted_particles(target, _first_proposal(model), random, wanted, _RETRY * most)
    return particles[:, resampled(weights + 1e-300, count, random)], effective_sample_size(weights)


def _log_posterior(model: Model, particles: Array) -> Array:
    return model.log_prior(particles) + filtered(model, model.parameters(particles)).log_likelihood


def _first_proposal(model: Model) -> Proposal:
    """The priors, but for each index's contrast and error, which begin at their fit to one smooth trend."""
    centre, widths = np.zeros(model.size), np.ones(model.size)
    if (count := len(model.log_indices)) > 1:
        index, year = np.nonzero(np.isfinite(model.log_indices))
        values, counts, years = model.log_indices[index, year], np.bincount(index), len(model.log_catch)
        # Least squares of the trend and the contrasts together, with a penalty on the trend's yearly steps.
        design = np.hstack([np.eye(years)[year], np.eye(count)[index, 1:]])
        steps = np.pad(2 * np.diff(np.eye(years), axis=0), ((0, 0), (0, count - 1)))
        covariance = np.linalg.inv(design.T @ design + steps.T @ steps)
        fitted = covariance @ (design.T @ values)
        sds = np.sqrt(
            (np.bincount(index, (values - design @ fitted) ** 2) + 2 * np.exp(2 * INDEX_SD.mean)) / (counts + 1)
        )
        centre[4 : 4 + count] = (np.log(sds) - INDEX_SD.mean) / INDEX_SD.deviation
        widths[4 : 4 + count] = np.minimum(1.5 / np.sqrt(2 * counts) / INDEX_SD.deviation, 1.0)
        root = np.diag(widths)
        centre[1 - count :] = fitted[years:]
        root[1 - count :, 1 - count :] = 1.5 * sds.mean() * np.linalg.cholesky(covariance[years:, years:])
        return Proposal(centre, root)
    return Proposal(centre, np.diag(widths))
