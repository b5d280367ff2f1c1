"""Paths drawn forward from the priors: starts for the chains and, by importance, the posterior with no index."""

import numpy as np

from fishery_core import jobs
from fishery_core.assessment.convergence import effective_sample_size, resampled
from fishery_core.assessment.standard.density import SINGLE, Columns, Density
from fishery_core.production.curve import (
    growth_rate,
)
from fishery_core.work import check_time

_BATCH = 20_000
_MOST_YEARS = 400_000_000  # simulated, over all paths: some seconds
_PILOTS, _PILOT_DRAWS = 4, 100
_FROM_PRIORS = 0.1  # the share of proposals that are not steered, which bounds every weight (Hesterberg, 1995)
_WIDER = 1.5  # a proposal's variance, over that of the pilot's draws


@np.errstate(all="ignore")  # an emptied stock turns to NaN
def surviving_paths(density: Density, scores: Columns, random: np.random.Generator | None) -> tuple[Columns, Columns]:
    """The paths that bear every catch, and their places among `scores`. With no `random`, there is no process error.

    `scores` are in standard deviations of the priors, for the rows as far as the first year's x.
    """
    first, alive = len(scores) - 1, np.arange(scores.shape[1])
    draws = np.empty((density.size, len(alive)), SINGLE)
    draws[: first + 1] = density.from_scores(scores)
    sigma, r, capacity = np.exp(draws[[0, first - 2, first - 1]])
    logs = draws[first]
    for year, catch in enumerate(density.catch[:, 0]):
        draws[first + year] = logs
        levels = np.exp(logs)
        logs = np.log(levels * (1 + r * growth_rate(density.exponent, levels, logs)) - catch / capacity)
        if random is not None:
            logs += sigma * random.standard_normal(len(alive), SINGLE)
    alive = alive[np.isfinite(logs)]
    return draws[:, alive], alive


class _Proposal:
    """A normal law for the scores of σ, r, K and the start, mixed with the priors themselves."""

    def __init__(self, density: Density, random: np.random.Generator) -> None:
        self._density, self._random = density, random
        self._mean, self._root = np.zeros((len(density.leading), 1)), np.eye(len(density.leading))

    def batch(self) -> tuple[Columns, Columns, Columns]:
        """The surviving paths, their scores, and the priors' density over the proposal's."""
        check_time()
        scores, steered = self._random.standard_normal((len(self._mean), _BATCH)), int(_FROM_PRIORS * _BATCH)
        scores[:, steered:] = self._mean + self._root @ scores[:, steered:]
        draws, alive = surviving_paths(self._density, scores, self._random)
        scores = scores[:, alive]
        own = np.linalg.inv(self._root) @ (scores - self._mean)
        ratio = np.exp((scores**2 - own**2).sum(axis=0) / 2) / np.linalg.det(self._root)
        return draws, scores, 1 / (_FROM_PRIORS + (1 - _FROM_PRIORS) * ratio)

    def steer(self, scores: Columns, weights: Columns) -> None:
        self._mean = np.average(scores, axis=1, weights=weights)[:, None]
        self._root = np.linalg.cholesky(_WIDER * np.cov(scores, aweights=weights) + 1e-4 * np.eye(len(scores)))


def by_importance(density: Density, random: np.random.Generator, wanted: int) -> tuple[Columns, float]:
    """Draws of a posterior with no index, and their effective sample size.

    Plain rejection starves when the stock must end very low, so pilot batches steer the proposal there.
    """
    end, proposal = density.priors.end, _Proposal(density, random)
    assert end is not None

    def closeness(draws: Columns, slack: float = 1.0) -> Columns:
        misses: Columns = (draws[-1].astype(float) - end.mean) / (slack * end.deviation)
        return np.asarray(np.exp(-(misses**2) / 2))

    for _ in range(_PILOTS):
        draws, scores, ratios = proposal.batch()
        loosened = (ratios * closeness(draws, 1.3**power) for power in range(30))
        if (weights := next((one for one in loosened if effective_sample_size(one) >= _PILOT_DRAWS), None)) is not None:
            proposal.steer(scores, weights)

    kept, weights, floor, batches = list[Columns](), np.empty(0), 0.0, _MOST_YEARS // (_BATCH * max(density.years, 40))
    for batch in range(1, batches + 1):
        draws, _, ratios = proposal.batch()
        own = ratios * closeness(draws)
        # Rejection control (Liu, Chen and Wong, 1998) drops most light draws, and weights the rest up.
        floor = floor or 0.1 * float((own**2).sum() / (own.sum() or np.inf))
        is_kept = own > floor * random.random(len(own))
        kept.append(draws[:, is_kept])
        weights = np.append(weights, np.maximum(own[is_kept], floor))
        jobs.progress(max(effective_sample_size(weights) / wanted, batch / batches))
        if effective_sample_size(weights) >= wanted:
            break
    if not (size := effective_sample_size(weights)):
        return kept[0], 0.0
    return np.hstack(kept)[:, resampled(weights, int(3 * min(size, wanted)), random)], size
