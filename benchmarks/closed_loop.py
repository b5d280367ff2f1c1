"""The tested method's advice, followed for twenty years on stocks with ages. Each is assessed every second year."""

from collections.abc import Iterator
from contextlib import closing

import numpy as np

from benchmarks.aged_stock import stocks
from benchmarks.measuring import Figure
from fishery_core import jobs
from fishery_core.advice.assessment import first_assessment
from fishery_core.assessment.question import Question

_EACH, _ASSESSMENTS, _JUDGED = 4, 10, 10


def _advice(question: Question) -> float:
    return first_assessment(question).advice.catch


def figures() -> Iterator[Figure]:
    for creep in (0.0, 0.02):
        followed = stocks(_EACH, creep)
        with closing(jobs.workers_for(None)) as workers, jobs.using(workers):
            for _ in range(_ASSESSMENTS):
                catches = jobs.each(_advice, [one.question("tested") for one in followed])
                for one, catch in [*zip(followed, catches, strict=True)] * 2:
                    one.take(catch)
        risk = np.mean([np.less(one.biomass[-_JUDGED:], one.b_msy / 2) for one in followed])
        landed = np.mean([np.mean(one.catch[-_JUDGED:]) / one.msy for one in followed])
        name = f"{len(followed)} stocks, the last ten years; the index creeps {creep:.0%} a year"
        measured = f"{landed:.0%} of MSY; under half of Bmsy in {risk:.1%} of years"
        yield Figure(name, measured, "60% or more; 10% or less", bool(landed >= 0.6 and risk <= 0.1))
