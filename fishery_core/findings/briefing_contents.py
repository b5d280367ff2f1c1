"""Everything worth taking to a meeting about one scenario: what the briefing and the workbook are made from."""

from dataclasses import dataclass

from fishery_core.assessment.advice import Projection, projection
from fishery_core.assessment.calibration import Calibration
from fishery_core.assessment.fitting import Fit
from fishery_core.dynamics.fate.analysis import Analysis, analyse, analyse_base
from fishery_core.errors import FisheryError, Message
from fishery_core.management.risk import RISK_WORK, Risk, compare_policies
from fishery_core.management.targets import ReferencePoint, Targets, present_point, reference_points
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.margins import Margins, find_margins


@dataclass(frozen=True)
class BriefingContents:
    """If the risks could not be worked out, there are none, and `no_risks` says why. A message in place of
    the `fit` says why the records were refused.
    """

    analysis: Analysis
    margins: Margins
    present: ReferencePoint | None
    targets: Targets
    risks: list[Risk]
    no_risks: Message | None
    fit: Fit | Calibration | Message | None
    advice: Projection | None


def briefing_contents(scenario: Scenario, fit: Fit | Calibration | Message | None = None) -> BriefingContents:
    analysis = analyse(scenario)
    base = analyse_base(scenario) if scenario.is_managed else analysis
    try:
        risks, no_risks = compare_policies(scenario, RISK_WORK * 2 // 3).rows, None
    except FisheryError as error:
        risks, no_risks = [], error.message
    advice = projection(fit) if isinstance(fit, Fit) and fit.reliable else None
    targets = reference_points(scenario)
    return BriefingContents(analysis, find_margins(base), present_point(base), targets, risks, no_risks, fit, advice)
