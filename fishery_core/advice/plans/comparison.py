"""Plans side by side, against carrying on. They rest on the assessment's own draws, so the two cannot disagree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fishery_core import jobs
from fishery_core.advice.assessment import Assessment, assess
from fishery_core.advice.effort import EffortAdvice
from fishery_core.advice.plans.closed_loop import Loop, closed_loop
from fishery_core.advice.plans.course import course_of
from fishery_core.advice.plans.futures import Futures, futures_of
from fishery_core.advice.plans.gentlest import sound_effort
from fishery_core.advice.plans.outcome import PlanOutcome, outcome_of
from fishery_core.advice.plans.plan import CARRY_ON, Plan, Prices, plan_from
from fishery_core.advice.plans.settings import Settings, every_text, prices_of
from fishery_core.errors import InputError, Message
from fishery_core.scenario.scenario import USUAL_DISCOUNT
from fishery_core.tables.records import Records

if TYPE_CHECKING:
    import pandas as pd

MAX_PLANS = 20


@dataclass(frozen=True)
class Plans:
    """The first of `plans` is carrying on. `advice` is next year's catch, in the `unit`.

    `sound_effort` is the most that is sound with no closed months, if any is.
    """

    years: list[int]
    effort: EffortAdvice
    plans: tuple[PlanOutcome, ...]
    advice: float
    unit: str
    prices: Prices
    sound_effort: float | None


def compared(futures: Futures, plans: Sequence[Plan], prices: Prices, loops: Mapping[Plan, Loop]) -> Plans:
    """Each plan that follows the advice has its place in `loops`."""
    usual = course_of(futures, carry_on := Plan(CARRY_ON))
    outcomes = [outcome_of(futures, carry_on, usual, usual.catch, prices)]
    for one in plans:
        loop = loops[one] if one.kind == "advice" else Loop(course_of(futures, one), usual.catch)
        outcomes.append(outcome_of(futures, one, loop.course, loop.carried_on, prices))
    return Plans(
        futures.years,
        futures.effort,
        tuple(outcomes),
        futures.about.advice,
        futures.about.unit,
        prices,
        sound_effort(futures),
    )


def plans_for(found: Assessment, texts: Sequence[str], prices: Prices) -> Plans:
    if len(texts) > MAX_PLANS:
        raise InputError(Message("There are {count} plans. Give {limit} at most.", count=len(texts), limit=MAX_PLANS))
    futures, loops = futures_of(found), {}
    plans = [plan_from(text, found.effort) for text in texts if text.strip().lower() != CARRY_ON]
    looped = list(dict.fromkeys(one for one in plans if one.kind == "advice"))
    for place, one in enumerate(looped):
        with jobs.part(place / len(looped), (place + 1) / len(looped)):
            loops[one] = closed_loop(found, futures, one)
    return compared(futures, plans, prices, loops)


def her_plans(found: Assessment, settings: Settings) -> Plans:
    return plans_for(found, every_text(settings, futures_of(found)), prices_of(settings))


def plan(
    stock: "Assessment | Records | pd.DataFrame",
    plans: str | Sequence[str] = (),
    *,
    price: float | None = None,
    cost: float | None = None,
    crew: float | None = None,
    discount: float = USUAL_DISCOUNT,
    **options: Any,
) -> Plans:
    """Twenty years under each plan, such as `effort=60%,over=3`, `closed=3`, `catch=2500` or `advice`.

    Records are first assessed with the `options` of `assess`, by the tested method unless they name the other.
    """
    prices = Prices(price, cost, crew, discount)
    if isinstance(stock, Assessment) and options:
        raise InputError(
            Message("{names} belong to assess, and this stock is assessed already.", names=", ".join(options))
        )
    options.setdefault("method", "tested")
    found = stock if isinstance(stock, Assessment) else assess(stock, **options)
    return plans_for(found, [plans] if isinstance(plans, str) else plans, prices)
