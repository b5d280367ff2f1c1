"""The one way to a posterior, by either method."""

from contextlib import AbstractContextManager
from functools import cache
from typing import cast

import numpy as np
from threadpoolctl import ThreadpoolController

from fishery_core.assessment.posterior import Posterior
from fishery_core.assessment.priors import Priors
from fishery_core.assessment.question import Question
from fishery_core.assessment.standard import sampler as standard
from fishery_core.assessment.tested import sampler as tested
from fishery_core.tables.records import Records

_libraries = cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[object]:
    """BLAS sums in another order on more threads, and a sampler makes much of the last digit."""
    return cast(AbstractContextManager[object], _libraries().limit(limits=1))


def posterior_of(
    question: Question, records: Records, priors: Priors, random: np.random.Generator, *, rough: float | None = None
) -> Posterior:
    """The caller must heed `convergence`. With `rough`, a share of the usual work, the fewest draws will do."""
    with one_thread():
        if question.is_tested:
            return tested.draw_posterior(records, priors, question.curve, random, rough=rough is not None)
        return standard.draw_posterior(records, priors, question.shape or "schaefer", random, rough=rough)
