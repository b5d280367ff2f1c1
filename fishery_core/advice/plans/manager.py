"""The manager of a closed loop. It is told each future's catches and indices, and nothing else."""

import numpy as np

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.rule import RULES
from fishery_core.assessment.diagnostics.checks import WIDEST_F
from fishery_core.assessment.tested.model import Model
from fishery_core.assessment.tested.model_error import FALLEN, recent_catch
from fishery_core.assessment.tested.sampler import parameter_draws
from fishery_core.assessment.tested.tracker import Tracker
from fishery_core.equations.model import Array

PARTICLES = 300
_RULE = RULES["tested"]
_JUDGED_AGAIN = ("pressure", "fallen-catch")


class Method:
    """What the manager starts from: today's records, and the tested method's particles for them.

    Checks that need a refit are not made again, so one that fails today keeps the evidence weak.
    """

    def __init__(self, found: Assessment) -> None:
        question = found.question.by("tested")
        self.records = found.records
        self.model = Model(self.records, question.priors, question.curve)
        with np.errstate(all="ignore"):
            self.particles = parameter_draws(self.model, question.random(4), 4 * PARTICLES, PARTICLES)[0]
        self.stays_weak = any(check.result == "weak" and check.name not in _JUDGED_AGAIN for check in found.checks)
        self.minds_a_fall = question.priors.end is None and not self.records.surveys


class Manager:
    """Its series are (year, future)."""

    def __init__(self, method: Method, futures: int) -> None:
        self._method, self._tracker = method, Tracker(method.model, method.particles, futures)
        self._catch = np.repeat(method.records.catch[:, None], futures, axis=1)
        self._indices = np.repeat(np.array(list(method.records.indices.values()))[:, :, None], futures, axis=2)

    def add_year(self, catch: Array, indices: Array) -> None:
        """`indices` is (index, future), with NaN for one that is not measured this year."""
        self._tracker.add_year(catch, indices)
        self._catch = np.vstack([self._catch, catch])
        self._indices = np.concatenate([self._indices, indices[:, None]], axis=1)

    def advice(self) -> Array:
        method, largest = self._method, self._catch.max(axis=0)
        seen = self._tracker.summary(_RULE.fractile, largest)
        recent = np.array([recent_catch(own) for own in self._catch.T])
        has_fallen = method.minds_a_fall & (recent < FALLEN * largest)
        is_weak = method.stays_weak | has_fallen | (seen.f_span > WIDEST_F)
        cap = recent * np.where(is_weak, _RULE.weak_factor(self._indices), _RULE.rise)
        bounds = _RULE.catch(seen.b_over_bmsy, seen.catch_at_fmsy), _RULE.share_of_msy * seen.msy, cap
        return np.asarray(np.min(bounds, axis=0))
