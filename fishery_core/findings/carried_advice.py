"""Whether a stock that was carried to the one-stock model is fished above its own advice."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import trapezoid

from fishery_core.advice.plans.outcome import OVER_THE_ADVICE
from fishery_core.advice.rule import RULES
from fishery_core.dynamics.paths.path import sketch
from fishery_core.production.curve import bmsy_over_k, fmsy_over_r
from fishery_core.scenario.assessed import PER_UNIT
from fishery_core.scenario.scenario import Scenario


@dataclass(frozen=True)
class Excess:
    catch: float
    advice: float


def advice_of(scenario: Scenario) -> float | None:
    """A released file has no `advice`, so it is worked out from the draws, with the last catch as the recent one."""
    stock, roles, rule = scenario.assessed, scenario.model.fitted, RULES["standard"]
    if stock is None or roles is None:
        return None
    if stock.advice is not None:
        return stock.advice
    fleet, assessed = scenario.model.fleets[0], {**scenario.parameters, **scenario.initial, **stock.values}
    shifts = np.exp(np.array([stock.growth, stock.capacity, stock.start]) / PER_UNIT)
    r, capacity, biomass = shifts * [[assessed[name]] for name in (roles.growth, roles.capacity, fleet.stock)]
    n = assessed[roles.shape] + 1
    f_msy, b_msy = r * fmsy_over_r(n), capacity * bmsy_over_k(n)
    ruled = rule.catch(float(np.median(biomass / b_msy)), float(np.quantile(f_msy * biomass, rule.fractile)))
    last_catch = assessed[fleet.catchability] * assessed[fleet.effort] * assessed[fleet.stock]
    return min(float(ruled), float(np.median(f_msy * b_msy)), last_catch * (1.0 if stock.weak else rule.rise))


def excess_of(scenario: Scenario) -> Excess | None:
    """The first year's catch and the advice, if the one is above the other."""
    if (advice := advice_of(scenario)) is None:
        return None
    path = sketch(scenario.until(1.0))
    catch = float(trapezoid(sum(path.catch.values()), path.times))
    return Excess(catch, advice) if catch > OVER_THE_ADVICE * advice else None
