"""Ready-made policies for any model, scaled to its own reference points."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from fishery_core.dynamics.equilibria.unfished import DEPLETED, depletion_limits
from fishery_core.errors import Message
from fishery_core.management.targets import Harvest
from fishery_core.scenario.policy import Change, HockeyStick, Policy, Quota
from fishery_core.scenario.scenario import Scenario

_QUICK_SURVEY = 150
_HARD = 1.4  # times the effort of MSY: enough overfishing for a measure to matter


@dataclass(frozen=True)
class Yardstick:
    """One fleet's effort, stock and catch at MSY, or rough stand-ins where there is no such point."""

    effort: float
    stock: float
    catch: float


def yardsticks(scenario: Scenario) -> Mapping[str, Yardstick]:
    """For each fleet whose effort a manager sets."""
    if scenario.model.managed_as:
        return {}
    harvest = Harvest(scenario, _QUICK_SURVEY)
    msy, found = harvest.best("catch", 0.2 if harvest.unfished else None).point, {}
    for fleet, natural in zip(scenario.model.fleets, harvest.natural.tolist(), strict=True):
        effort = (msy and msy.effort[fleet.effort]) or natural / 4
        stock = (msy and msy.state[fleet.stock]) or scenario.initial[fleet.stock]
        catch = scenario.parameters[fleet.catchability] * effort * stock
        found[fleet.effort] = Yardstick(_rounded(effort), _rounded(stock), _rounded(catch))
    return found


def example_policies(scenario: Scenario, scales: Mapping[str, Yardstick]) -> list[tuple[Message, Policy]]:
    growers = [p.name for p in scenario.model.parameters if p.yearly][:1]  # a typed model does not say which it is
    poor = [Change(10, 15, None, {name: _rounded(scenario.parameters[name] / 4)}) for name in growers]
    hard = {name: _rounded(_HARD * scale.effort) for name, scale in scales.items()}
    closed = dict.fromkeys(scales, 0.0)
    quotas = {name: Quota(_rounded(0.7 * s.catch), s.effort) for name, s in scales.items()}
    sticks = {name: HockeyStick(s.effort, s.stock, _rounded(0.4 * s.stock)) for name, s in scales.items()}
    fishing = [
        (Message("Hard fishing, with a moratorium"), Policy("", hard, (Change(10, 15, None, closed),))),
        (Message("Hard fishing, with a closed season"), Policy("", hard, (Change(0.25, 0.5, 1, closed),))),
        (Message("A cautious quota"), Policy("", rules=quotas)),
        (Message("A harvest rule"), Policy("", rules=sticks)),
    ]
    return [
        *(fishing if scales else []),
        *((Message("Five years of poor growth"), Policy("", changes=(one,))) for one in poor),
    ]


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def cap_to_land(scenario: Scenario, effort: str, quota: float) -> float:
    """A cap on effort that is high enough to land the quota from a stock at its limit."""
    fleet = next(fleet for fleet in scenario.model.fleets if fleet.effort == effort)
    level = depletion_limits(scenario).get(fleet.stock) or DEPLETED * scenario.initial[fleet.stock]
    reach = scenario.parameters[fleet.catchability] * level
    if not (reach > 0 and 0 < quota / reach < 1e300):
        return scenario.model.parameter(effort).span.high
    step = 10.0 ** (math.floor(math.log10(quota / reach)) - 2)
    return float(f"{math.ceil(quota / reach / step - 1e-9) * step:.3g}")
