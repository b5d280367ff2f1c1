"""What should be caught: everything that one survey of a scenario's efforts gives, with each option judged."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from fishery_core.dynamics.equilibria.unfished import depletion_limits, with_set_effort
from fishery_core.dynamics.fate.analysis import OPENING_YEARS
from fishery_core.dynamics.fate.standing import Rung, Standing, standing_at
from fishery_core.errors import ComputationError
from fishery_core.findings.judgement import Judgement, judge
from fishery_core.management.targets import DiscountedPoint, Harvest, ReferencePoint, Target, present_point
from fishery_core.management.trade_offs import (
    ReserveDesign,
    YieldSurface,
    price_of_impatience,
    price_of_protection,
    yield_surface,
)
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import time_limit

_SECONDS = 2.0  # for one option: on a threshold, a path settles very slowly


@dataclass(frozen=True)
class Option:
    """A reference point, how the stocks stand at it, and the `judgement` of fishing so with no measures.

    There is none where the point itself has lost a stock, or where none was reached in time. `with_measures` is that
    of the `applied` scenario, if it keeps any.
    """

    target: Target
    applied: Scenario | None = None
    standing: Standing | None = None
    judgement: Judgement | None = None
    with_measures: Judgement | None = None

    @property
    def rung(self) -> Rung:
        return max(
            self.standing.rung if self.standing else Rung.SAFE, self.judgement.rung if self.judgement else Rung.UNKNOWN
        )


@dataclass(frozen=True)
class Options:
    now: Option
    msy: Option
    mey: Option
    discounted: Option
    open_access: Option


@dataclass(frozen=True)
class HarvestOptions:
    """`protected` is the greatest rent that keeps every stock above the `floor`, a share of its unfished level."""

    judgement: Judgement
    options: Options
    surface: YieldSurface | None  # for one fleet or two
    floor: float
    protected: Option
    by_floor: Mapping[float, ReferencePoint]
    by_rate: Mapping[float, DiscountedPoint]


def harvest_options(scenario: Scenario, floor: float, survey: Harvest | None = None) -> HarvestOptions:
    """`survey` is the scenario's own, if one has been made."""
    survey, judgement = survey or Harvest(scenario), judge(scenario)
    options = judged_options(judgement, survey)
    points = [one.target.point for one in vars(options).values()]
    surface = yield_surface(survey, points) if len(scenario.model.fleets) in (1, 2) else None
    protected = option_of(scenario, survey.cautioned(survey.best("rent", floor)))
    by_floor, by_rate = price_of_protection(survey), price_of_impatience(survey)
    return HarvestOptions(judgement, options, surface, floor, protected, by_floor, by_rate)


def judged_options(judgement: Judgement, survey: Harvest) -> Options:
    scenario, targets = judgement.scenario, survey.targets()
    bare = judge(scenario.base) if scenario.is_managed else judgement
    present = present_point(bare.analysis)
    standing = standing_at(scenario.model, present.state, bare.limits, bare.analysis.absent) if present else None
    now = Option(Target(present), None, standing, bare, judgement if scenario.is_managed else None)
    others = (targets.msy, targets.mey, targets.discounted, targets.open_access)
    return Options(now, *(option_of(scenario, one) for one in others))


def option_of(scenario: Scenario, target: Target) -> Option:
    """Applying a point sets its efforts, and removes any harvest rule. The start and the changes stay."""
    if target.point is None:
        return Option(target)
    efforts = {name: float(f"{value:.9g}") for name, value in target.point.effort.items()}
    managed = with_set_effort(scenario) if scenario.model.managed_as else replace(scenario, rules={})
    applied = managed.with_parameters(efforts)
    standing = standing_at(applied.model, target.point.state, depletion_limits(applied))
    if standing.lost:  # with no effort left, applying the point would not lead to it
        return Option(target, applied if any(efforts.values()) else None, standing)
    if not applied.is_managed:
        return Option(target, applied, standing, _judged(applied))
    with_measures = _judged(applied)
    return Option(target, applied, standing, _judged(applied.base) if with_measures else None, with_measures)


def _judged(scenario: Scenario) -> Judgement | None:
    """The opening years are enough, unless a stock is still low at their end."""
    try:
        with time_limit(_SECONDS):
            opening = judge(scenario.until(min(scenario.horizon, OPENING_YEARS)))
            return judge(scenario) if opening.still_low and scenario.horizon > OPENING_YEARS else opening
    except ComputationError:
        return None


def reserve_option(scenario: Scenario, design: ReserveDesign) -> Option | None:
    """The best reserve, with the efforts that give its catch."""
    if design.best is None:
        return None
    return option_of(
        scenario.with_parameters(dict.fromkeys(scenario.model.reserve_levers, design.best)), Target(design.point)
    )
