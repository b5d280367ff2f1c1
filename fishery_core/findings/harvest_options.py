"""What should be caught: everything that one survey of a scenario's efforts gives."""

from collections.abc import Mapping
from dataclasses import dataclass

from fishery_core.dynamics.fate.analysis import analyse_base
from fishery_core.dynamics.paths.path import Path, sketch
from fishery_core.management.targets import Harvest, ReferencePoint, Target, Targets, present_point
from fishery_core.management.trade_offs import YieldSurface, price_of_protection, yield_surface
from fishery_core.scenario.scenario import Scenario


@dataclass(frozen=True)
class HarvestOptions:
    """`protected` is the greatest rent that keeps every stock above the `floor`, a share of its unfished level."""

    path: Path
    present: ReferencePoint | None
    targets: Targets
    surface: YieldSurface
    floor: float
    protected: Target
    by_floor: Mapping[float, ReferencePoint]


def harvest_options(scenario: Scenario, floor: float) -> HarvestOptions:
    survey, present = Harvest(scenario), present_point(analyse_base(scenario))
    targets = survey.targets()
    surface = yield_surface(survey, [present, targets.msy.point, targets.mey.point, targets.open_access.point])
    protected = survey.cautioned(survey.best("rent", floor))
    return HarvestOptions(sketch(scenario), present, targets, surface, floor, protected, price_of_protection(survey))
