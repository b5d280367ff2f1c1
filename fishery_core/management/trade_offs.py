"""Behind the reference points: yield against effort, the prices of protection and impatience, the reserve."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import minimize_scalar

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.equilibria.unfished import limits_from
from fishery_core.dynamics.fate.standing import AT_THE_LIMIT
from fishery_core.equations.model import Array
from fishery_core.management.targets import DiscountedPoint, Harvest, ReferencePoint
from fishery_core.management.yields import yields_over
from fishery_core.scenario.scenario import Scenario

_FLOORS = np.linspace(0, 1, 11)
_DESIGNS = np.linspace(0, 1, 11)
_QUICK_SURVEY = 150
_RATES = [*range(20), *range(20, 101, 2)]  # per cent


@dataclass(frozen=True)
class YieldSurface:
    """At the fullest stable state of each combination of efforts, or NaN where none is stable.

    The arrays have one axis for each fleet, the last fleet's first.
    """

    efforts: list[Array]
    catch: Array
    rent: Array
    collapsed: Flags
    depleted: Flags


@dataclass(frozen=True)
class ReserveDesign:
    """The greatest sustainable catch that loses no stock, for each setting of the reserve; NaN where none."""

    values: Array
    catch: Array
    best: float | None
    best_catch: float
    point: ReferencePoint | None = None


def yield_surface(harvest: Harvest, shown: Sequence[ReferencePoint | None]) -> YieldSurface:
    """Far enough to take in the points that are to be shown on it, and the collapse beyond them."""
    efforts = [list(point.effort.values()) for point in shown if point]
    reach = np.max([1.15 * harvest.natural, *(1.2 * np.array(efforts))], axis=0)
    reach[reach == 0] = 1.0
    side = 161 if len(reach) == 1 else 49
    axes = [np.linspace(0, high, side) for high in reach]
    found = yields_over(harvest.scenario, axes)
    found = found[np.lexsort((found.total("catch"), np.count_nonzero(found.states, axis=0), found.case))]
    found = found[np.flatnonzero(np.diff(found.case, append=-1))]
    catch, rent = np.full((2, side ** len(reach)), np.nan)
    catch[found.case], rent[found.case] = found.total("catch"), found.total("rent")
    expected = np.array([bool(level) for level in harvest.unfished.values()]) if harvest.unfished else slice(None)
    collapsed = np.zeros(len(catch), dtype=bool)
    collapsed[found.case] = (found.states[expected] == 0).any(axis=0)
    limits, depleted = limits_from(harvest.scenario, harvest.unfished), np.zeros_like(collapsed)
    floors = AT_THE_LIMIT * np.array([[limits.get(name, 0.0)] for name in harvest.model.state_names])
    depleted[found.case] = (found.states < floors).any(axis=0)
    shape = (side,) * len(reach)
    return YieldSurface(
        axes, catch.reshape(shape), rent.reshape(shape), collapsed.reshape(shape), depleted.reshape(shape)
    )


def price_of_protection(harvest: Harvest) -> dict[float, ReferencePoint]:
    """The MEY under each floor, in steps of a tenth, where it exists."""
    found = {round(float(floor), 1): harvest.best("rent", float(floor)).point for floor in _FLOORS}
    return {floor: point for floor, point in found.items() if point is not None}


def price_of_impatience(harvest: Harvest) -> dict[float, DiscountedPoint]:
    """The discounted optimum at rates from 0 to 1, the scenario's own among them, as far as it exists."""
    return harvest.discounted_at(sorted({harvest.scenario.discount, *(rate / 100 for rate in _RATES)}))


def reserve_design(scenario: Scenario) -> ReserveDesign:
    """Varies the model's `reserve_levers` together, and fishes each design for its greatest catch."""
    levers = scenario.model.reserve_levers

    @cache
    def fished(value: float) -> ReferencePoint | None:
        point = Harvest(scenario.with_parameters(dict.fromkeys(levers, value)), _QUICK_SURVEY).best("catch", 1e-3).point
        return point if point and all(point.state.values()) else None

    def catch(value: float) -> float:
        return point.catch if (point := fished(value)) else np.nan

    values = scenario.model.parameter(levers[0]).span.at(_DESIGNS)
    catches = np.array([catch(value) for value in values.tolist()])
    if np.isnan(catches).all():
        return ReserveDesign(values, catches, None, np.nan)
    top = int(np.nanargmax(catches))
    bounds = values[max(top - 1, 0)], values[min(top + 1, len(values) - 1)]
    tolerance = {"xatol": 1e-3 * np.ptp(values), "maxiter": 10}
    peak = minimize_scalar(lambda v: -np.nan_to_num(catch(v)), bounds=bounds, method="bounded", options=tolerance)
    rounded = float(f"{peak.x:.3g}")  # so that the value that is shown is the one that was fished
    best_catch, best = max((float(np.nan_to_num(catch(rounded))), rounded), (float(catches[top]), float(values[top])))
    return ReserveDesign(values, catches, best, best_catch, fished(best))
