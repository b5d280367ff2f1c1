"""The setting of one fleet's measure that lands the most, among those that are precautionary.

Every trial meets the scenario's own draws, so catch and risk vary with the setting alone. A coarse
survey finds the best neighbourhood, which is then narrowed on whichever side is still in doubt.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from fishery_core import jobs
from fishery_core.dynamics.equilibria.unfished import depletion_limits, unfished_levels
from fishery_core.errors import Message, unknown_name
from fishery_core.management.risk import ACCEPTED_RISK, RISK_WORK, Risk, assess_risk, risks_of
from fishery_core.management.yields import natural_efforts
from fishery_core.scenario.policy import HockeyStick, Quota
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.validation import refuse_free_effort

_SURVEY = (0.0, 0.06, 0.2, 0.4, 0.6, 0.8, 1.1)  # shares of the fleet's own scale
_PRECISION = 0.005  # of the setting
_FIGURES = 4
_EQUAL = 1e-6  # of the catch
_FARTHEST = 300.0  # times the scale
_USUAL_TRIALS, _MOST_TRIALS = 15, 40
_SEARCH_FOR_ANY = 6  # trials spent around the least risk, before it is said that no setting will do


@dataclass(frozen=True)
class Tuning:
    """`risk` is that of the best `value`. Where no setting is precautionary, `value` is None and it is that of 0."""

    value: float | None
    risk: Risk
    warnings: tuple[Message, ...]

    @property
    def precautionary(self) -> bool | None:
        return self.risk.precautionary


def setting_of(scenario: Scenario, effort: str) -> float:
    """A quota's catch, a hockey stick's effort, or with no rule the effort itself."""
    rule = scenario.rules.get(effort)
    return scenario.parameters[effort] if rule is None else rule.catch if isinstance(rule, Quota) else rule.effort


def with_setting(scenario: Scenario, effort: str, value: float) -> Scenario:
    match scenario.rules.get(effort):
        case Quota() as quota:
            return replace(scenario, rules={**scenario.rules, effort: replace(quota, catch=value)})
        case HockeyStick() as stick:
            return replace(scenario, rules={**scenario.rules, effort: replace(stick, effort=value)})
    return scenario.with_parameters({effort: value})


def tune(scenario: Scenario, effort: str, progress: Callable[[float], None] | None = None) -> Tuning:
    """`effort` names the fleet. `progress` is told the share that is done."""
    refuse_free_effort(scenario.model, effort, "effort")
    if effort not in (efforts := [fleet.effort for fleet in scenario.model.fleets]):
        raise unknown_name(effort, "effort", efforts, "effort")
    scenario, scale = replace(scenario, limits=depletion_limits(scenario)), scale_of_setting(scenario, effort)
    with jobs.reporting(progress):
        trials, best = searched(scenario, effort, scale, lambda risk: bool(risk.precautionary))
    if best is None:
        return Tuning(None, trials[0], (_why_none(trials[0], effort), *trials[0].warnings))
    endless = Message("Catch was still rising at {value:g}, the highest setting that was tried.", value=best)
    return Tuning(best, trials[best], (*([endless] if 0 < best == max(trials) else []), *trials[best].warnings))


def searched(
    scenario: Scenario, effort: str, scale: float, accepts: Callable[[Risk], bool]
) -> tuple[dict[float, Risk], float | None]:
    """Every trial, and the best setting that is accepted.

    The survey's trials run side by side. They have their share of the limit, and so stand for the whole search.
    """
    survey = list(dict.fromkeys(rounded(share * scale) for share in _SURVEY))
    with jobs.part(0, _share_done(len(survey))):
        settings = [with_setting(scenario, effort, value) for value in survey]
        trials = dict(zip(survey, risks_of(settings, RISK_WORK * len(survey) // _USUAL_TRIALS), strict=True))
    catches = {value: risk.catch for value, risk in trials.items() if accepts(risk)}
    while len(trials) < _MOST_TRIALS and trials[0].precautionary is not None:
        value = next(
            (one for one in map(rounded, _next_trials(trials, _best(catches), scale)) if one not in trials), None
        )
        if value is None:
            break
        with jobs.part(_share_done(len(trials)), _share_done(len(trials) + 1)):
            trials[value] = assess_risk(with_setting(scenario, effort, value))
        if accepts(trials[value]):
            catches[value] = trials[value].catch
    return trials, _best(catches)


def _share_done(trials: int) -> float:
    return trials / max(_USUAL_TRIALS, trials + 1)


def scale_of_setting(scenario: Scenario, effort: str) -> float:
    """About the setting that would empty the stock: its natural effort, or twice the quota of a logistic MSY."""
    place = [fleet.effort for fleet in scenario.model.fleets].index(effort)
    fleet, natural = scenario.model.fleets[place], float(natural_efforts(scenario)[place])
    if not isinstance(scenario.rules.get(effort), Quota):
        return natural
    level = (unfished_levels(scenario) or {}).get(fleet.stock) or scenario.initial[fleet.stock]
    return natural * scenario.parameters[fleet.catchability] * level / 2


def _best(catches: Mapping[float, float]) -> float | None:
    most = max(catches.values(), default=0.0)
    return min((value for value, catch in catches.items() if catch >= most * (1 - _EQUAL)), default=None)


def _next_trials(trials: Mapping[float, Risk], best: float | None, scale: float) -> list[float]:
    """Settings that would narrow the search, the most telling first. None are left when it is done."""
    values = sorted(trials)
    centre = min(values, key=lambda value: trials[value].judged or 0.0) if best is None else best
    place = values.index(centre)
    if best is not None and place == len(values) - 1 and best < _FARTHEST * scale:
        return [2 * best]
    sides = sorted(values[max(place - 1, 0) : place] + values[place + 1 : place + 2], key=lambda v: -abs(v - centre))
    if best is None:  # thinning a predator can make safe what no fishing leaves at risk
        hopeful = centre > 0 and len(trials) < len(_SURVEY) + _SEARCH_FOR_ANY
        return [(centre + side) / 2 for side in sides if hopeful]
    open_sides = [side for side in sides if abs(side - best) > _PRECISION * max(best, 0.01 * scale)]
    # Catch that rises right through the best trial is held back by risk, and only that edge is in doubt.
    barred = [side for side in sides if trials[side].catch > trials[best].catch * (1 + _EQUAL)]
    if barred:
        return [_towards_the_edge(best, side, trials) for side in barred if side in open_sides]
    return [best + 0.382 * (side - best) for side in open_sides]  # the golden section


def _towards_the_edge(safe: float, risky: float, trials: Mapping[float, Risk]) -> float:
    """Where the risk would reach what is accepted, were its probit a straight line; kept away from both ends."""
    risks = np.array([trials[safe].judged or 0.0, trials[risky].judged or 0.0])
    if not 0 < risks[0] <= ACCEPTED_RISK < risks[1] < 1:
        return (safe + risky) / 2
    return safe + (risky - safe) * float(np.clip(np.interp(ndtri(ACCEPTED_RISK), ndtri(risks), [0, 1]), 0.15, 0.85))


def _why_none(closed: Risk, effort: str) -> Message:
    model = closed.scenario.model
    if closed.at_risk:
        return Message(
            "No setting of {effort} is precautionary. Even at 0, {stock} ({name}) have a risk of {share:.1%}, "
            "so this fleet is not the cause.",
            effort=effort,
            stock=Message(model.state(closed.at_risk[0]).label),
            name=closed.at_risk[0],
            share=closed.judged,
        )
    if closed.quotas_missed:
        return Message(
            "No setting of {effort} is precautionary, because the quota of {other} is missed whatever it is.",
            effort=effort,
            other=closed.quotas_missed[0],
        )
    return Message(
        "No setting of {effort} can be called precautionary, because {stock} ({name}) have no limit to be judged by.",
        effort=effort,
        stock=Message(model.state(closed.unjudged[0]).label),
        name=closed.unjudged[0],
    )


def rounded(value: float) -> float:
    """So that the setting that is reported, and put in the address, is the very one that was tried."""
    return float(f"{value:.{_FIGURES}g}")
