"""The convergence of chains (Vehtari and others, 2021), and the effective size and resampling of weighted draws."""

from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtri

from fishery_core.equations.model import Array

MOST_R_HAT, FEWEST_DRAWS = 1.05, 400
ROUGH_R_HAT = 1.1  # for a refit: its chains are short, so 400 draws of sound ones still give about 1.08


@dataclass(frozen=True)
class Convergence:
    """The worst of each among the quantities that are watched."""

    r_hat: float
    effective_draws: float
    most_r_hat: float = field(default=MOST_R_HAT, repr=False)

    @property
    def reached(self) -> bool:
        return self.r_hat <= self.most_r_hat and self.effective_draws >= FEWEST_DRAWS


def convergence_of(quantities: Array, most_r_hat: float = MOST_R_HAT) -> Convergence:
    """`quantities` is (quantity, iteration, chain)."""
    half, r_hats, sizes = quantities.shape[1] // 2, [], []
    for chains in quantities:
        split = np.hstack([chains[:half], chains[-half:]])
        bulk = _normal_scores(split)
        r_hats += [_r_hat(bulk), _r_hat(_normal_scores(np.abs(split - np.median(split))))]
        sizes.append(_bulk_effective_sample_size(bulk))
    return Convergence(max(r_hats), min(sizes), most_r_hat)


def _normal_scores(values: Array) -> Array:
    from scipy.stats import rankdata  # slow to import, and most commands never need it

    ranks = rankdata(values, axis=None).reshape(values.shape)
    return np.asarray(ndtri((ranks - 3 / 8) / (values.size + 1 / 4)))


def _variances(chains: Array) -> tuple[float, float]:
    """Within a chain, and over all."""
    within = float(chains.var(axis=0, ddof=1).mean())
    return within, within * (1 - 1 / len(chains)) + float(chains.mean(axis=0).var(ddof=1))


def _r_hat(chains: Array) -> float:
    within, overall = _variances(chains)
    return (overall / within) ** 0.5 if within else float("inf")


def _bulk_effective_sample_size(chains: Array) -> float:
    """Autocorrelations are summed by Geyer's initial monotone sequence."""
    length, (within, overall) = len(chains), _variances(chains)
    if not within:
        return 0.0
    power = (np.abs(np.fft.rfft(chains - chains.mean(axis=0), 2 * length, axis=0)) ** 2).mean(axis=1)
    correlations = 1 - (within - np.fft.irfft(power)[:length] / length) / overall
    correlations[0] = 1
    pairs = correlations[: length // 2 * 2].reshape(-1, 2).sum(axis=1)
    return float(chains.size / max(2 * np.minimum.accumulate(pairs).clip(min=0).sum() - 1, 1.0))


def effective_sample_size(weights: Array) -> float:
    """Of weighted draws, by Kish's formula."""
    return float(weights.sum() ** 2 / ((weights**2).sum() or np.inf))


def resampled(weights: Array, count: int, random: np.random.Generator) -> np.ndarray:
    """The places of `count` particles, by systematic resampling, in no order."""
    places = np.searchsorted(np.cumsum(weights / weights.sum())[:-1], (np.arange(count) + random.random()) / count)
    return random.permutation(places)
