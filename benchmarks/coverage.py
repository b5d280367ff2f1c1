"""How often an assessment's 95% intervals cover the truth, for stocks that are drawn from its priors."""

from collections.abc import Iterator

import numpy as np

from benchmarks.measuring import Figure
from fishery_core.advice.assessment import first_assessment
from fishery_core.assessment.priors import CLASSES, UNKNOWN, Answers
from fishery_core.assessment.question import SHAPES, Question
from fishery_core.assessment.simulated import stock_from_priors
from fishery_core.errors import ComputationError

_STOCKS = 900  # of 300, chance alone takes one of the five shares outside the target about one time in twenty


def figures() -> Iterator[Figure]:
    random, covered = np.random.default_rng(1), []
    for i in range(_STOCKS):
        indices, shape = (1, 1, 1, 2, 0)[i % 5], SHAPES[i % 2]
        resilience = random.choice([*CLASSES["resilience"], UNKNOWN])
        start = random.choice(["unfished", "healthy", "reduced", UNKNOWN])
        answers = Answers(resilience, start, UNKNOWN if indices else random.choice(["healthy", "reduced", "low"]))
        records, truth = stock_from_priors(random, answers, shape, int(random.integers(20, 41)), indices)
        try:
            found = first_assessment(Question(records, answers, shape)).estimates
        except ComputationError:
            continue
        covered.append([found[name].low <= true <= found[name].high for name, true in truth.items()])
    shares = np.mean(covered, axis=0)
    measured = ", ".join(f"{name} {share:.1%}" for name, share in zip(truth, shares, strict=True))
    yield Figure(
        f"Coverage of an assessment's 95% intervals, {_STOCKS} stocks",
        f"{measured}; {_STOCKS - len(covered)} gave no result",
        "92% to 98%",
        bool(((shares >= 0.92) & (shares <= 0.98)).all()),
    )
