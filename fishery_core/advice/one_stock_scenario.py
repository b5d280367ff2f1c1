"""An estimated stock as a scenario of the one-stock model, with its joint uncertainty."""

from dataclasses import replace

import numpy as np

from fishery_core.advice.outlook import YEARS
from fishery_core.dynamics.equilibria.unfished import DEPLETED
from fishery_core.equations.model import Array
from fishery_core.production.curve import (
    EXPONENTS,
    Shape,
    bmsy_over_k,
    next_depletion,
)
from fishery_core.scenario.assessed import PER_UNIT, Assessed
from fishery_core.scenario.policy import Quota
from fishery_core.scenario.scenario import Scenario
from fishery_core.tables.records import Records

DRAWS = 250
PER_CENT = 0.01
_STILL_LANDED = 0.25  # of its limit or its start: a cap that spared a low stock would flatter a steady catch
_HORIZON, _RUNS = 20, 2000


def representatives(shape: Shape, r: Array, capacity: Array, level: Array) -> list[int]:
    """The places of `DRAWS` draws that stand for all, in no order.

    Draws are ranked by the steady catch that leaves them at the MSY level in year 10, and taken at even steps. The
    chance that a catch is too much then differs from the whole sample's far less than a random pick's would.
    """
    low, high = np.zeros_like(r), level + r
    for _ in range(20):
        removed, ahead = (low + high) / 2, level
        for _ in range(YEARS - 1):
            ahead = next_depletion(EXPONENTS[shape], ahead, r, removed)
        bears = ahead >= bmsy_over_k(EXPONENTS[shape])
        low, high = np.where(bears, removed, low), np.where(bears, high, removed)
    ranked = np.argsort(np.where(low > 0, low * capacity, ahead - 1))
    places = ((np.arange(DRAWS) + 0.5) * len(r) / DRAWS).astype(int)
    return [int(place) for place in np.random.default_rng(0).permutation(ranked[places])]


def carried(
    scenario: Scenario,
    records: Records,
    shape: Shape,
    draws: Array,
    *,
    weak: bool,
    advice: float,
) -> Scenario:
    """`draws` has rows of r, K, the share of K after the record, and σ.

    The sliders get the draws' middle. Effort is the per cent of the stock caught in a year, and it takes the
    last catch. The cost of effort keeps its proportion to the takings from an unfished stock.
    """
    roles, (fleet,) = scenario.model.fitted, scenario.model.fleets
    assert roles is not None
    r, capacity, level, sigma = draws
    # The medians of MSY and of B/Bmsy are kept, for those of r, K and the stock need not agree with them.
    size = float(np.median(capacity))
    growth, stock = float(np.median(r * capacity)) / size, float(np.median(level)) * size
    p = scenario.parameters
    takings = p[fleet.catchability] * p[roles.capacity]
    values = {
        roles.growth: growth,
        roles.capacity: size,
        roles.shape: float(shape == "schaefer"),
        fleet.catchability: PER_CENT,
        fleet.effort: records.catch[-1] / stock / PER_CENT,
        fleet.stock: stock,
        fleet.cost: p[fleet.cost] * (PER_CENT * size / takings if takings else 1.0),
    }
    values = {name: float(f"{value:.6g}") for name, value in values.items()}
    rows = np.array([np.log(r / growth), np.log(capacity / size), np.log(level * capacity / stock), sigma])
    rows = np.round(PER_UNIT * rows[:, representatives(shape, r, capacity, level)].clip(-30, 30)).astype(int)
    by_r, by_capacity, by_start, sigmas = map(tuple, rows.tolist())
    about = records.name[:80], records.unit[:80], int(records.years[-1]) + 1
    assessed = Assessed(*about, weak, dict(values), by_r, by_capacity, by_start, sigmas, advice)
    start = {fleet.stock: values.pop(fleet.stock)}
    return replace(
        scenario.base.with_parameters(values),
        initial=start,
        uncertainty=replace(scenario.uncertainty, parameters={}, yearly={}, runs=_RUNS),
        limits={},
        compare=(),
        assessed=assessed,
    )


def under_quota(scenario: Scenario, catch: float) -> Scenario:
    """With a cap on effort that lets the quota be landed, over the years that a plan would cover."""
    (fleet,), roles, p = scenario.model.fleets, scenario.model.fitted, scenario.parameters
    assert roles is not None
    lowest = _STILL_LANDED * min(scenario.initial[fleet.stock], DEPLETED * p[roles.capacity])
    cap = float(f"{catch / (p[fleet.catchability] * lowest):.2g}") or p[fleet.effort]
    return replace(scenario, rules={fleet.effort: Quota(catch, cap)}, horizon=float(_HORIZON))
