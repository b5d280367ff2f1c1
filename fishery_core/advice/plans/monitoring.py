"""Which indices will go on being measured, and in which years."""

import numpy as np
from numpy.typing import NDArray

from fishery_core.advice.plans.plan import YEARS
from fishery_core.errors import Message
from fishery_core.tables.records import Records

_LAPSED = 3  # years past its turn, after which an index is taken to have been given up
NO_LOOP = Message(
    "Following the advice needs news of the stock each year, and catch alone brings none. Add five or more years of "
    "effort or CPUE, or a survey that is repeated."
)


def schedule_of(records: Records) -> NDArray[np.bool_]:
    """Whether each index is measured in each coming year, as (year, index). Each keeps its usual spacing."""
    coming, last = len(records.years) + np.arange(YEARS), len(records.years) - 1
    measured, overdue = np.zeros((YEARS, len(records.indices)), bool), np.full(len(records.indices), np.inf)
    for i, values in enumerate(records.indices.values()):
        if len(seen := np.flatnonzero(np.isfinite(values))) > 1:
            spacing = int(np.median(np.diff(seen[-5:])))
            measured[:, i], overdue[i] = (coming - seen[-1]) % spacing == 0, last - seen[-1] - spacing
    return measured & (overdue <= max(_LAPSED - 1, overdue.min(initial=np.inf)))


def has_loop(records: Records) -> bool:
    return bool(schedule_of(records).any())
