"""Everything worth taking to a meeting about one scenario: what the briefing and the workbook are made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fishery_core.assessment.calibration.least_squares import Calibration
from fishery_core.assessment.likelihood_fit.fit import Fit
from fishery_core.assessment.likelihood_fit.projection import Projection, projection
from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.dynamics.paths.yearly import YearlyTotals
from fishery_core.errors import FisheryError, Message
from fishery_core.findings.harvest_options import Options, judged_options
from fishery_core.findings.judgement import Judgement, judge
from fishery_core.findings.payoff import Payoff, payoffs, totals_if_followed
from fishery_core.findings.policy_comparison import PolicyComparison, policy_comparison
from fishery_core.management.risk import RISK_WORK
from fishery_core.management.targets import Harvest
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.margins import Ladder

_MARGIN_SECONDS = 8.0


@dataclass(frozen=True)
class BriefingContents:
    """If the risks could not be worked out, there are no `policies`, and `no_risks` says why. A message in place of
    the `fit` says why the records were refused.
    """

    judgement: Judgement
    margins: Mapping[str, Ladder]
    options: Options
    policies: PolicyComparison | None
    no_risks: Message | None
    fit: Fit | Calibration | Message | None
    advice: Projection | None
    totals: YearlyTotals | None
    payoffs: Sequence[Payoff | None]

    @property
    def analysis(self) -> Analysis:
        return self.judgement.analysis


def briefing_contents(scenario: Scenario, fit: Fit | Calibration | Message | None = None) -> BriefingContents:
    judgement = judge(scenario)
    try:
        policies, no_risks = policy_comparison(scenario, RISK_WORK * 2 // 3), None
    except FisheryError as error:
        policies, no_risks = None, error.message
    advice = projection(fit) if isinstance(fit, Fit) and fit.reliable else None
    margins = judgement.ladders(scenario.model.levers, _MARGIN_SECONDS)
    options = judged_options(judgement, Harvest(scenario))
    totals, paid = totals_if_followed(scenario), payoffs(scenario) if scenario.model.fleets else []
    return BriefingContents(judgement, margins, options, policies, no_risks, fit, advice, totals, paid)
