"""The advice in the office's own unit of effort."""

from dataclasses import dataclass

import numpy as np

from fishery_core.advice.rule import rounded_down
from fishery_core.assessment.posterior import Posterior
from fishery_core.equations.model import Array
from fishery_core.tables.records import Records

PER_CENT = "%"
_RECENT = 3  # years with a catch


@dataclass(frozen=True)
class EffortAdvice:
    """`now` was counted in the `year`. Where the whole fishery's effort is not recorded, it is 100, in the unit %."""

    unit: str
    now: float
    advised: float
    year: int

    @property
    def is_counted(self) -> bool:
        return self.unit != PER_CENT

    @property
    def rounded(self) -> float:
        return in_round_figures(self.advised)


def _counted(records: Records) -> tuple[Array, Array] | None:
    """The years with a count, and the counts. A sample's effort is not the fleet's."""
    effort = records.effort
    if effort is None or not effort.is_whole or not (known := effort.values > 0).any():
        return None
    return records.years[known], effort.values[known]


def harvest_rate_now(records: Records, posterior: Posterior) -> Array:
    """q E₀ for each draw: the share of the stock that today's effort takes in a year."""
    years, counts = _counted(records) or (records.years[-1:], np.array([100.0]))
    recent = np.flatnonzero(records.catch > 0)[-_RECENT:]
    per_effort = records.catch[recent] / np.interp(records.years[recent], years, counts)
    stock = posterior.depletion[recent] * posterior.dynamics.capacity  # (year, draw)
    return np.asarray(counts[-1] * (per_effort[:, None] / stock).mean(axis=0))


def effort_advice(records: Records, posterior: Posterior, catch: float) -> EffortAdvice:
    """The effort whose median catch next year is `catch`."""
    next_stock = posterior.depletion[-1] * posterior.dynamics.capacity
    share = catch / float(np.median(harvest_rate_now(records, posterior) * next_stock)) if catch else 0.0
    if (counted := _counted(records)) is None or records.effort is None:
        return EffortAdvice(PER_CENT, 100.0, 100 * share, int(records.years[-1]))
    now = float(counted[1][-1])
    return EffortAdvice(records.effort.unit, now, now * share, int(counted[0][-1]))


def in_round_figures(effort: float) -> float:
    """Down to whole boats, or to three figures where there are many."""
    return rounded_down(effort, 2 if effort < 100 else 3)
