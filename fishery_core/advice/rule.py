"""Next year's catch: ICES's rule for production models, held to MSY and to a cap on change."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, Context
from typing import Literal

import numpy as np

from fishery_core.assessment.posterior import Posterior
from fishery_core.errors import Message
from fishery_core.tables.records import Records

CLOSED_BELOW, FULL_FROM = 0.3, 0.5  # of Bmsy
_FRACTILE = 0.35
_NEAR = 0.02
_RISE, _STEEPEST_FALL = 1.2, 0.8


@dataclass(frozen=True)
class Advice:
    """`catch` is the least of `rule`, `msy` and `cap`, and `bound` names it.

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
        return float(Context(3, ROUND_DOWN).create_decimal(f"{self.catch:.12g}"))

    @property
    def closure_warning(self) -> Message | None:
        """If the stock is so near the rule's jump to 0 that chance could put it on either side."""
        if abs(self.b_over_bmsy - CLOSED_BELOW) > _NEAR:
            return None
        return Message(
            "The stock is at {b_over_bmsy:.2f} of its MSY level, and the rule closes the fishery below 0.3. "
            "A slight change in the records could move the advice to or from 0.",
            b_over_bmsy=self.b_over_bmsy,
        )


def trend_of(records: Records) -> float:
    """Each current index's last two values over the three before, as a geometric mean that is held to 0.8 to 1."""
    current = [values[np.isfinite(values)] for values in records.indices.values() if np.isfinite(values[-2:]).any()]
    logs = [np.log(values[-2:].mean() / values[-5:-2].mean()) for values in current if len(values) > 2]
    return float(np.clip(np.exp(np.mean(logs)), _STEEPEST_FALL, 1.0)) if logs else 1.0


def advice_from(records: Records, posterior: Posterior, *, weak: bool) -> Advice:
    b_over_bmsy = float(np.median(posterior.b_over_bmsy[-1]))
    cautious = float(np.quantile(posterior.f_msy * posterior.levels[-1] * posterior.capacity, _FRACTILE))
    rule = 0.0 if b_over_bmsy < CLOSED_BELOW else cautious * min(1.0, b_over_bmsy / FULL_FROM)
    recent, factor = float(records.catch[records.catch > 0][-3:].mean()), trend_of(records) if weak else _RISE
    msy, cap = float(np.median(posterior.msy)), recent * factor
    catch = min(rule, msy, cap)
    bound: Literal["rule", "msy", "cap"] = "rule" if catch == rule else "msy" if catch == msy else "cap"
    return Advice(int(records.years[-1]) + 1, catch, bound, rule, msy, cap, recent, factor, b_over_bmsy)
