"""Hamiltonian Monte Carlo (Neal, 2011), with the chains as the columns of one array.

Work is counted, not timed, so that one seed always gives one result.
"""

import math

import numpy as np

from fishery_core import jobs
from fishery_core.assessment.convergence import FEWEST_DRAWS, MOST_R_HAT, ROUGH_R_HAT, Convergence, convergence_of
from fishery_core.assessment.standard.coordinates import Coordinates
from fishery_core.assessment.standard.density import SINGLE, Columns, Density
from fishery_core.assessment.standard.importance import surviving_paths
from fishery_core.work import check_time

_WINDOWS = (12, 12, 16, 20)  # iterations of warm-up, after each of which the coordinates are fitted anew
_FIRST_LOOK = 60  # iterations before convergence is first judged
# The acceptance aimed at, the length of a trajectory, its most steps, and the share of the work for a trial.
_ATTEMPTS = ((0.8, 2.2, 24, 0.35), (0.92, 4.0, 96, 1.0))
_WORK = 12e9  # in units of about a nanosecond
_CHEAP_WARM_UP = 0.12  # of the work: after a dearer one, too little is left for another attempt
_MOST_KEPT = 16_000


class _Chains:
    def __init__(self, density: Density, random: np.random.Generator, draws: Columns) -> None:
        self.density, self.random, self.draws = density, random, draws
        self.step, self.spent = 0.1, 0.0
        self._cost = 90_000 + draws.size * (12 + density.size / 8)
        self.refit(Coordinates(density, draws))

    def refit(self, coordinates: Coordinates) -> None:
        self._coordinates, self._positions = coordinates, coordinates.of(self.draws)
        self._gradient, self.log_density, _ = coordinates.at(self._positions, value=True)

    def move(self, length: float, most_steps: int) -> Columns:
        """One trajectory of each chain, by leapfrog steps. Gives the probability of accepting each, (chain,)."""
        check_time()
        random, count = self.random, self.draws.shape[1]
        steps = min(math.ceil(length / self.step), most_steps)
        # Steps of many sizes avoid resonance, and a short one frees a chain from a tight corner.
        sizes = self.step * random.uniform(0.5, 1.2, count) * np.where(random.random(count) < 0.1, 0.25, 1)
        sizes = sizes.astype(SINGLE)
        momenta = random.standard_normal(self._positions.shape, SINGLE)
        before = self.log_density - 0.5 * (momenta**2).sum(axis=0)
        positions, gradient = self._positions.copy(), self._gradient / 2
        for leap in range(1, steps + 1):
            momenta += sizes * gradient
            positions += sizes * momenta
            gradient, log_density, draws = self._coordinates.at(positions, value=leap == steps)
        momenta += sizes * gradient / 2
        log_ratio = log_density - 0.5 * (momenta**2).sum(axis=0) - before
        acceptance_probability = np.where(log_ratio < np.inf, np.exp(log_ratio.clip(max=0)), 0.0)
        taken = random.random(count) < acceptance_probability
        self._positions, self._gradient = (
            np.where(taken, positions, self._positions),
            np.where(taken, gradient, self._gradient),
        )
        self.log_density, self.draws = (
            np.where(taken, log_density, self.log_density),
            np.where(taken, draws, self.draws),
        )
        self.spent += (steps + 2) * self._cost
        return acceptance_probability

    def warm_up(self, acceptance: float, length: float, most_steps: int) -> None:
        for window, iterations in enumerate(_WINDOWS, 1):
            seen, accepted = [], np.zeros(self.draws.shape[1])
            for _ in range(iterations):
                acceptance_probability = self.move(length, most_steps if window > 1 else most_steps // 2)
                self.step = min(max(self.step * math.exp(acceptance_probability.mean() - acceptance), 1e-4), 1.0)
                seen.append(self.draws)
                accepted += acceptance_probability / iterations
            if window < len(_WINDOWS):
                sound = self._replace_strays(accepted)
                recent = np.hstack([draws[:, sound] for draws in seen[iterations // 2 :]])
                self.refit(Coordinates(self.density, recent, recent.shape[1] // 2))

    def _replace_strays(self, accepted: Columns) -> Columns:
        """A chain that is stuck, or far below the others, starts again from one of them. Gives the others' places."""
        log_density = np.nan_to_num(self.log_density, nan=-np.inf)
        floor = np.median(log_density) - 10 - 3 * math.sqrt(self.density.size)
        is_sound = (log_density >= floor) & (accepted >= 0.2 * np.median(accepted))
        sound = np.flatnonzero(is_sound if is_sound.any() else ~is_sound)
        self.draws = np.where(is_sound, self.draws, self.draws[:, self.random.choice(sound, len(log_density))])
        return sound


def by_hamiltonian(
    density: Density, random: np.random.Generator, wanted: int, chains: int, effort: float = 1.0
) -> tuple[Columns, Convergence]:
    """Draws until their effective sample size is `wanted`, or the work is spent. The caller must heed convergence."""
    starts = surviving_paths(density, random.standard_normal((len(density.leading), 40 * chains)), None)[0]
    if not starts.size:
        return starts, Convergence(math.inf, 0.0)
    sampler = _Chains(density, random, starts[:, np.arange(chains) % starts.shape[1]])
    best, work = None, effort * _WORK
    for acceptance, length, most_steps, share in _ATTEMPTS:
        sampler.warm_up(acceptance, length, most_steps)
        can_retry = sampler.spent < _CHEAP_WARM_UP * work
        draws, found = _sampled(sampler, length, most_steps, wanted, work, share * work if can_retry else work)
        if best is None or (found.reached, found.effective_draws) > (best[1].reached, best[1].effective_draws):
            best = draws, found
        if (found.reached and found.effective_draws >= wanted / 2) or sampler.spent >= work:
            break
    assert best is not None
    return best


def _sampled(
    sampler: _Chains, length: float, most_steps: int, wanted: int, work: float, trial: float
) -> tuple[Columns, Convergence]:
    """Gives up once `trial` is spent, unless at that pace all of the `work` would do."""
    first, chains = sampler.density.sd_count, sampler.draws.shape[1]
    watched, kept, stride, goal = list[Columns](), list[Columns](), 1, _FIRST_LOOK
    while True:
        while len(watched) < goal and (sampler.spent < trial or len(watched) < _FIRST_LOOK // 2):
            sampler.move(length, most_steps)
            if len(watched) % stride == 0:
                kept.append(sampler.draws)
            if len(kept) * chains > 2 * _MOST_KEPT:
                kept, stride = kept[::2], 2 * stride
            watched.append(sampler.draws[[0, first, first + 1, -1]])
        found = convergence_of(np.stack(watched, axis=1), MOST_R_HAT if wanted > FEWEST_DRAWS else ROUGH_R_HAT)
        share = found.effective_draws / wanted
        if sampler.spent >= trial and share * work / trial >= 1:
            trial = work
        if (found.reached and share >= 1) or sampler.spent >= trial:
            return np.hstack(kept), found
        jobs.progress(max(min(share, 0.95), sampler.spent / _WORK))
        goal = int(len(watched) * min(max(1.1 / max(share, 0.01), 1.2), 1.6))
