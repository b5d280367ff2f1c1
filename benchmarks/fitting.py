"""How long a fit takes, and how often its 95% intervals cover the truth."""

from collections.abc import Iterator

import numpy as np

from benchmarks.measuring import Figure, median_seconds
from fishery_core.assessment.likelihood_fit.fit import fit_stock
from fishery_core.assessment.likelihood_fit.likelihood import Likelihood
from fishery_core.assessment.likelihood_fit.search import best_fits, profile_intervals
from fishery_core.assessment.simulated import simulated_stock
from fishery_core.production.curve import EXPONENTS, bmsy_over_k

_STOCKS = 400


def figures() -> Iterator[Figure]:
    random = np.random.default_rng(1)
    records = simulated_stock(random, 0.3, 1e4, 50, 0.2)[0]
    taken = median_seconds(lambda: fit_stock(records, start="free"), repeats=3)
    yield Figure("A fit of 50 years, with intervals and checks", f"{taken:.1f} s", "a few seconds", taken < 4)
    covered = []
    for i in range(_STOCKS):
        shape, start = ("schaefer", "fox")[i % 2], ("unfished", "free")[i // 2 % 2]
        r, sigma, years = random.uniform(0.15, 0.6), random.uniform(0.05, 0.3), int(random.integers(20, 45))
        records, stock = simulated_stock(random, r, 1e4, years, sigma, shape)
        truth = [
            r,
            1e4,
            r * 1e4 / (4 if shape == "schaefer" else np.e),
            stock[-1] / 1e4 / bmsy_over_k(EXPONENTS[shape]),
        ]
        with np.errstate(all="ignore"):
            model = Likelihood(records, shape, start)
            intervals = profile_intervals(model, best_fits(model))[0]
        covered.append([one.low <= true <= one.high for one, true in zip(intervals.values(), truth, strict=True)])
    shares = np.mean(covered, axis=0)
    measured = ", ".join(f"{name} {share:.1%}" for name, share in zip(intervals, shares, strict=True))
    holds = bool((np.abs(shares - 0.95) < 0.03).all())
    yield Figure(f"Coverage of the 95% intervals, {_STOCKS} simulated stocks", measured, "95% ± 3", holds)
