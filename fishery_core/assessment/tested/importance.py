"""Adaptive multiple importance sampling (Cornuet, Marin, Mira and Robert, 2012), with Student's t as the proposal.

Each round's proposal is fitted to all the weighted particles so far, and all are weighted against the mixture of every
round's. Work is counted, not timed, so that one seed always gives one result.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from fishery_core import jobs
from fishery_core.assessment.convergence import effective_sample_size
from fishery_core.equations.model import Array

_MOST_ROUNDS, _LARGEST_ROUND = 40, 4000
_LEAST_FREEDOM = 8  # tails heavy enough for a stock that may be huge
_SUPPORT = 10  # effective particles for each dimension, that a proposal is fitted to


@dataclass(frozen=True)
class Proposal:
    """`centre` is (dimension,), and `root` the lower Cholesky factor of the scale."""

    centre: Array
    root: Array

    @property
    def _freedom(self) -> int:
        return max(_LEAST_FREEDOM, len(self.centre))

    def draw(self, count: int, random: np.random.Generator) -> Array:
        stretch = np.sqrt(self._freedom / random.chisquare(self._freedom, count))
        return np.asarray(
            self.centre[:, None] + self.root @ random.standard_normal((len(self.centre), count)) * stretch
        )

    def log_density(self, particles: Array) -> Array:
        """Up to a constant that all proposals share."""
        distance = (solve_triangular(self.root, particles - self.centre[:, None], lower=True) ** 2).sum(axis=0)
        power = (self._freedom + len(self.centre)) / 2
        return np.asarray(-np.log(np.diag(self.root)).sum() - power * np.log1p(distance / self._freedom))

    def refitted(self, particles: Array, log_weights: Array) -> "Proposal":
        """The weights are flattened until enough particles count, and the old scale still counts for a few."""
        size, power = len(self.centre), 1.0
        while effective_sample_size(weights := np.exp(power * log_weights)) < _SUPPORT * size and power > 1e-6:
            power *= 0.75
        centre = particles @ weights / weights.sum()
        spread = (particles - centre[:, None]) * np.sqrt(weights / weights.sum())
        old = size / (size + effective_sample_size(weights))
        return Proposal(centre, np.linalg.cholesky((1 - old) * spread @ spread.T + old * self.root @ self.root.T))


def weighted_particles(
    log_target: Callable[[Array], Array], first: Proposal, random: np.random.Generator, wanted: int, most: int
) -> tuple[Array, Array]:
    """Particles (dimension, particle) and weights, until their effective size is `wanted` or there are `most`."""
    smallest = 40 * len(first.centre) + 200
    rounds, count, proposal = list[tuple[int, Proposal]](), smallest, first
    particles, target, mixture = np.empty((len(first.centre), 0)), np.empty(0), np.empty(0)
    while True:
        new = proposal.draw(count, random)
        rounds.append((count, proposal))
        own = np.logaddexp.reduce([math.log(size) + one.log_density(new) for size, one in rounds])
        mixture = np.append(np.logaddexp(mixture, math.log(count) + proposal.log_density(particles)), own)
        particles = np.hstack([particles, new])
        target = np.append(target, np.nan_to_num(log_target(new), nan=-1e300, neginf=-1e300, posinf=-1e300))
        log_weights = target - mixture
        log_weights -= log_weights.max()
        weights = np.exp(log_weights) * (target > -1e300)
        reached = effective_sample_size(weights)
        if reached >= wanted or len(target) >= most or len(rounds) >= _MOST_ROUNDS:
            return particles, weights
        jobs.progress(max(reached / wanted, len(target) / most))
        proposal = proposal.refitted(particles, log_weights)
        # The better that the proposal is known, the more it is trusted with.
        count = int(np.clip(min(8 * reached, 2.5 * (wanted - reached)), smallest, max(smallest, _LARGEST_ROUND)))
