"""Policies side by side, each with its risk over the horizon and the judgement of its long run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from fishery_core import jobs
from fishery_core.findings.judgement import Judgement, judge
from fishery_core.management.risk import RISK_WORK, Risk, assess_risk, compare_policies
from fishery_core.scenario.policy import Policy
from fishery_core.scenario.scenario import Scenario


@dataclass(frozen=True)
class JudgedPolicy:
    risk: Risk
    judgement: Judgement

    @property
    def sound(self) -> bool:
        """A policy that gets through the horizon is not sound if its long run is in trouble."""
        return bool(self.risk.precautionary) and self.judgement.safe


@dataclass(frozen=True)
class PolicyComparison:
    """`rows` follow `compared`. `unfished` is the risk with no fishing, worked out where a stock is at risk now."""

    present: JudgedPolicy
    rows: list[JudgedPolicy]
    unfished: Risk | None


def compared(scenario: Scenario) -> list[Policy]:
    """The present policy, today's with no measures, and those that are kept. The first two have no name."""
    implied = [scenario.policy, *([] if scenario.today.policy.same_as(scenario.policy) else [scenario.today.policy])]
    kept = [scenario.under(policy).policy for policy in scenario.compare]
    unnamed = [replace(policy, name="") for policy in implied if not any(map(policy.same_as, kept))]
    return [*unnamed, *scenario.compare]


def policy_comparison(scenario: Scenario, work: int = RISK_WORK) -> PolicyComparison:
    with jobs.part(0, 0.85):
        found = compare_policies(replace(scenario, compare=tuple(compared(scenario))), work)
    rows = [JudgedPolicy(risk, judge(risk.scenario)) for risk in found.kept]
    present = next(row for row in rows if row.risk.stocks is found.present.stocks)
    with jobs.part(0.85, 1):
        unfished = assess_risk(_with_no_fishing(found.present.scenario), work=work) if present.risk.at_risk else None
    return PolicyComparison(present, rows, unfished)


def _with_no_fishing(scenario: Scenario) -> Scenario:
    """Shocks, the start and the draws stay as they are."""
    efforts = {fleet.effort for fleet in scenario.model.fleets}

    def idle(values: Mapping[str, float]) -> dict[str, float]:
        return {name: 0.0 if name in efforts else value for name, value in values.items()}

    changes = tuple(replace(change, parameters=idle(change.parameters)) for change in scenario.changes)
    parameters, initial = idle(scenario.parameters), idle(scenario.initial)
    return replace(scenario, parameters=parameters, initial=initial, changes=changes, rules={})
