"""What a plan comes to, against carrying on, and whether it is sound."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from fishery_core.advice.plans.course import Course
from fishery_core.advice.plans.futures import Futures
from fishery_core.advice.plans.plan import Plan, Prices
from fishery_core.equations.model import Array
from fishery_core.management.risk import ACCEPTED_RISK

OVER_THE_ADVICE = 1.05
_JUDGED_YEARS = 10


@dataclass(frozen=True)
class PlanOutcome:
    """Arrays have a place for each year. `effort` is the fishing that takes place, in the office's unit.

    `risk` is the greatest share of futures under half of Bmsy in any of the last ten years. `shortfall` is the catch
    given up before `break_even`, and `depth` the greatest share of carrying on's catch given up in one year.
    """

    plan: Plan = field(repr=False)
    effort: Array
    licensed: Array
    jobs: Array | None
    catch: Array
    income: Array | None
    above_msy_level: Array
    fan: Array = field(repr=False)
    risk: float
    recovered: int | None
    break_even: int | None
    shortfall: float
    depth: float
    present_value: float | None
    within_advice: bool
    is_sure: bool = field(repr=False)

    @property
    def name(self) -> str:
        return self.plan.name

    @property
    def sound(self) -> bool:
        return self.risk <= ACCEPTED_RISK and self.within_advice

    @property
    def green(self) -> bool:
        return self.sound and self.is_sure


def outcome_of(futures: Futures, plan: Plan, course: Course, carried_on: Array, prices: Prices) -> PlanOutcome:
    """`carried_on` is the catch at today's effort, in the same futures."""
    now, years = futures.about.effort_now, futures.years
    licensed = now * (plan.licensed if plan.kind == "effort" else course.effort)
    income, present_value = None, None
    if prices.price is not None and prices.cost is not None:
        income = prices.price * course.catch - prices.cost * now * course.mean_effort
        present_value = float(income @ (1 + prices.discount) ** -np.arange(len(years), dtype=float))
    level, recovered = _holds_from(course.catch >= carried_on * (1 - 1e-9)), _holds_from(course.above_msy_level >= 0.5)
    given_up = np.maximum(carried_on - course.catch, 0)[:level]
    shortfall = float(given_up.sum())
    return PlanOutcome(
        plan,
        now * course.effort,
        licensed,
        None if prices.crew is None else prices.crew * licensed,
        course.catch,
        income,
        course.above_msy_level,
        course.fan,
        float(course.under_half[-_JUDGED_YEARS:].max()),
        None if recovered is None else years[recovered],
        None if level is None else years[level],
        shortfall,
        float((given_up / carried_on[:level].clip(1e-300)).max(initial=0.0)),
        present_value,
        bool(course.catch[0] <= OVER_THE_ADVICE * futures.about.advice),
        futures.about.is_sure,
    )


def _holds_from(holds: NDArray[np.bool_]) -> int | None:
    """The first place from which it holds to the end."""
    return int(np.flatnonzero(np.append(True, ~holds))[-1]) if holds[-1] else None
