"""The setting of one fleet's measure that lands the most, among those that pass a test of the whole judged policy."""

from collections.abc import Callable
from dataclasses import replace

from fishery_core import jobs
from fishery_core.dynamics.equilibria.unfished import depletion_limits
from fishery_core.findings.judgement import judge
from fishery_core.findings.policy_comparison import JudgedPolicy
from fishery_core.management.risk import Risk, assess_risk
from fishery_core.management.tuning import rounded, scale_of_setting, searched, setting_of, with_setting
from fishery_core.scenario.policy import Quota
from fishery_core.scenario.scenario import Scenario

_CAPS = (1.0, 1.2, 0.8)  # times the best constant effort
_HALVINGS = 8
_PAST_THE_MEAN = 1.5  # times the catch at the cap: no quota so high is landed in half of the years

Test = Callable[[JudgedPolicy], bool]


def best_policy(scenario: Scenario, effort: str, passes: Test, *, choose_cap: bool) -> JudgedPolicy:
    """If none passes, it is that with the fleet closed. Nothing depends on the setting that `scenario` has now."""
    scenario = replace(scenario, limits=depletion_limits(scenario), compare=())

    def accepts(risk: Risk) -> bool:
        return bool(risk.precautionary) and passes(JudgedPolicy(risk, judge(risk.scenario)))

    def best_of(kind: Scenario) -> Risk:
        trials, best = searched(kind, effort, scale_of_setting(kind, effort), accepts)
        return trials[best or 0]

    if not (choose_cap and isinstance(scenario.rules.get(effort), Quota)):
        found = best_of(scenario)
        return JudgedPolicy(found, judge(found.scenario))
    # A quota's lean years are fished at its cap, so a good cap lies near the best constant effort.
    with jobs.part(0, 0.4):
        constant = best_of(
            replace(scenario, rules={name: rule for name, rule in scenario.rules.items() if name != effort})
        )
    level, candidates = setting_of(constant.scenario, effort), []
    for place, share in enumerate(_CAPS):
        capped = replace(scenario, rules={**scenario.rules, effort: Quota(0.0, rounded(share * level))})
        with jobs.part(0.4 + 0.2 * place, 0.6 + 0.2 * place):
            candidates += _greatest_quota(capped, effort, _PAST_THE_MEAN * _most_landed(constant, effort), accepts)
    found = max(candidates, key=lambda risk: risk.catch) if candidates else assess_risk(capped)
    return JudgedPolicy(found, judge(found.scenario))


def _most_landed(constant: Risk, effort: str) -> float:
    """The rate at which that constant effort lands fish in the middle run, when the horizon ends."""
    scenario = constant.scenario
    fleet = next(fleet for fleet in scenario.model.fleets if fleet.effort == effort)
    fan = constant.fans[fleet.stock]
    return float(scenario.parameters[fleet.catchability] * scenario.parameters[effort] * fan[len(fan) // 2, -1])


def _greatest_quota(capped: Scenario, effort: str, most: float, accepts: Callable[[Risk], bool]) -> list[Risk]:
    """Those that were accepted on the way to it, by bisection: under one cap, a greater quota lands more."""
    low, high, accepted = 0.0, most, []
    for step in range(_HALVINGS):
        trial = with_setting(capped, effort, value := rounded((low + high) / 2))
        with jobs.part(step / _HALVINGS, (step + 1) / _HALVINGS):
            is_accepted = judge(trial).safe and accepts(risk := assess_risk(trial))
        if is_accepted:
            accepted.append(risk)
        low, high = (value, high) if is_accepted else (low, value)
    return accepted
