"""Next year's catch: ICES's rule for production models, held to MSY and to a cap on change."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_DOWN, Context
from typing import Literal

import numpy as np

from fishery_core.assessment.posterior import Posterior
from fishery_core.assessment.priors import Method
from fishery_core.assessment.question import Question
from fishery_core.assessment.tested.model_error import recent_catch
from fishery_core.equations.model import Array
from fishery_core.errors import Message
from fishery_core.tables.records import Records

_NEAR = 0.02
_TREND_VALUES = 5


@dataclass(frozen=True)
class Rule:
    """The `fractile` of Fmsy × B, scaled down under `full_from` of Bmsy, and 0 under `closed_below`.

    The advice is held to a `share_of_msy`, since good and bad years yield less than steady ones, and to a cap.
    The cap is the recent catch times `rise` on good evidence. On weak evidence it follows the trend of the indices,
    down to `fall`; it rises only under a rule with a `probe`, by which it then exceeds the trend.
    """

    fractile: float
    probe: float | None = None
    share_of_msy: float = 1.0
    closed_below: float = 0.3
    full_from: float = 0.5
    rise: float = 1.2
    fall: float = 0.8

    def catch(self, b_over_bmsy: Array | float, at_fmsy: Array | float) -> Array:
        share = np.where(np.less(b_over_bmsy, self.closed_below), 0.0, np.minimum(1.0, b_over_bmsy / self.full_from))
        return np.asarray(share * at_fmsy)

    def weak_factor(self, indices: Iterable[Array]) -> Array:
        """Each index is (year,), or (year, future) with its values in the same years."""
        every = list(indices)
        if self.probe and (trend := _trend(every, _TREND_VALUES)) is not None:
            return np.clip(self.probe * trend, self.fall, self.rise)
        return np.asarray(1.0) if (trend := _trend(every, 3)) is None else np.clip(trend, self.fall, 1.0)


RULES: dict[Method, Rule] = {"standard": Rule(0.35), "tested": Rule(0.5, probe=1.2, share_of_msy=0.85)}


def rule_of(question: Question) -> Rule:
    return RULES[question.method_used]


def _trend(indices: list[Array], fewest: int) -> Array | None:
    """Each current index's last two values over the three before, as a geometric mean."""
    logs = []
    for values in indices:
        seen = np.isfinite(values.reshape(len(values), -1)[:, 0])
        if seen[-2:].any() and seen.sum() >= fewest:
            last = values[seen][-_TREND_VALUES:]
            logs.append(np.log(last[-2:].mean(axis=0) / last[:-2].mean(axis=0)))
    return np.exp(np.mean(logs, axis=0)) if logs else None


@dataclass(frozen=True)
class Advice:
    """`catch` is the least of `rule`, the rule's share of `msy`, and `cap`, and `bound` names it.

    `b_over_bmsy` is the median in `year`. `recent` is the mean of the last three catches above zero, and
    `cap` is that times `factor`.
    """

    year: int
    catch: float
    bound: Literal["rule", "msy", "cap"]
    rule: float
    msy: float
    cap: float
    recent: float
    factor: float
    b_over_bmsy: float

    @property
    def status(self) -> float:
        """The released name of `b_over_bmsy`."""
        return self.b_over_bmsy

    @property
    def rounded(self) -> float:
        """The catch to three figures, and never more than it."""
        return rounded_down(self.catch)

    @property
    def closure_warning(self) -> Message | None:
        """If the stock is so near the rule's jump to 0 that chance could put it on either side."""
        if abs(self.b_over_bmsy - Rule.closed_below) > _NEAR:
            return None
        return Message(
            "The stock is at {b_over_bmsy:.2f} of its MSY level, and the rule closes the fishery below 0.3. "
            "A slight change in the records could move the advice to or from 0.",
            b_over_bmsy=self.b_over_bmsy,
        )


def rounded_down(value: float, figures: int = 3) -> float:
    return float(Context(figures, ROUND_DOWN).create_decimal(f"{value:.12g}"))


def advice_from(records: Records, posterior: Posterior, rule: Rule, *, weak: bool) -> Advice:
    dynamics, b_over_bmsy = posterior.dynamics, float(np.median(posterior.fitted_b[-1]))
    at_fmsy = float(np.quantile(dynamics.f_msy * posterior.depletion[-1] * dynamics.capacity, rule.fractile))
    ruled, msy = float(rule.catch(b_over_bmsy, at_fmsy)), float(np.median(dynamics.msy))
    recent = recent_catch(records.catch)
    factor = float(rule.weak_factor(records.indices.values())) if weak else rule.rise
    catch = min(ruled, most := rule.share_of_msy * msy, cap := recent * factor)
    bound: Literal["rule", "msy", "cap"] = "rule" if catch == ruled else "msy" if catch == most else "cap"
    return Advice(int(records.years[-1]) + 1, catch, bound, ruled, msy, cap, recent, factor, b_over_bmsy)
