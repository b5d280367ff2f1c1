"""What the fleets land and earn over each year, and the present value of their rent.

The rates are integrated along the path by Clenshaw and Curtis's rule, on panels that end at every new year and at
every edge of a measure. A panel is split until the rule agrees with the one on every other node. So a year's total has
the same relative accuracy however small it is, which the difference of two running totals would not.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.paths.path import PATH_WORK, budget_for, follow
from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

_NODES = (1 - np.cos(np.linspace(0, np.pi, 13))) / 2
_PIECES = 8
_MOST_SPLITS = 10
_MOST_PANELS = 100_000
_NOTHING = 1e-200  # the path promises no accuracy under this


def _weights(nodes: Array) -> Array:
    """Of the rule that is exact for polynomials through these nodes, on [0, 1]."""
    moments = np.zeros(len(nodes))
    moments[0] = 1.0
    return np.asarray(np.linalg.solve(np.polynomial.legendre.legvander(2 * nodes - 1, len(nodes) - 1).T, moments))


_FINE, _COARSE = _weights(_NODES), _weights(_NODES[::2])


@dataclass(frozen=True)
class YearlyTotals:
    """Totals over each whole year, by the name of a fleet's effort. Entry 0 runs from time 0 to time 1.

    `discounted_rent` is that of all fleets, valued at time 0. It has one more entry if the horizon ends within a year.
    """

    scenario: Scenario
    catch: Mapping[str, Array]
    rent: Mapping[str, Array]
    effort: Mapping[str, Array]
    discounted_rent: Array

    @property
    def total_catch(self) -> Array:
        return sum(self.catch.values(), np.zeros(int(self.scenario.horizon)))

    @property
    def total_rent(self) -> Array:
        return sum(self.rent.values(), np.zeros(int(self.scenario.horizon)))

    @property
    def present_value(self) -> float:
        return float(self.discounted_rent.sum())


def yearly_totals(scenario: Scenario, accuracy: float = 1e-7, work: int = 3 * PATH_WORK) -> YearlyTotals:
    """Raises `ComputationError` if the path cannot be followed to the horizon."""
    efforts, years = [fleet.effort for fleet in scenario.model.fleets], int(np.ceil(scenario.horizon))
    budget, edges = budget_for(scenario, work), Schedule(scenario).edges(0, scenario.horizon, yearly=True)
    starts, widths = edges[:-1], np.diff(edges)
    totals = np.zeros((5, len(efforts), years))  # catch, effort, rent, discounted rent and costs
    for splits in range(_MOST_SPLITS + 1 if efforts else 0):
        rates = _rates_on(scenario, starts, widths, max(1e-4 * accuracy, 1e-12), budget)
        fine, coarse = widths * (rates @ _FINE), widths * (rates[..., ::2] @ _COARSE)
        year = np.minimum((starts + widths / 2).astype(int), years - 1)
        whole = totals.copy()
        np.add.at(whole.T, year, fine.T)
        # Rent is a difference that may be zero, and it is as accurate as the catch and the effort are.
        rough = (np.abs(fine - coarse)[:2] > accuracy * whole[:2, :, year] + _NOTHING).any(axis=(0, 1))
        np.add.at(totals.T, year[~rough], fine.T[~rough])
        if not rough.any():
            break
        if splits == _MOST_SPLITS or rough.sum() * _PIECES > _MOST_PANELS:
            raise OutOfWorkError
        starts = (starts[rough, None] + widths[rough, None] * np.arange(_PIECES) / _PIECES).ravel()
        widths = np.repeat(widths[rough] / _PIECES, _PIECES)
    totals[2:4, np.abs(totals[2]) < accuracy * totals[4] / 100] = 0.0  # takings and costs that cancel
    catch, effort, rent = (dict(zip(efforts, kind[:, : int(scenario.horizon)], strict=True)) for kind in totals[:3])
    return YearlyTotals(scenario, catch, rent, effort, totals[3].sum(axis=0))


def _rates_on(scenario: Scenario, starts: Array, widths: Array, tolerance: float, budget: Budget) -> Array:
    """With the shape (kind, fleet, panel, node). The end nodes lie just inside, on the panel's own side of an edge."""
    inset = np.minimum(1e-12 * (starts + widths), widths / 4)[:, None]
    nodes = starts[:, None] + inset + (widths[:, None] - 2 * inset) * _NODES
    times, place = np.unique(np.append(0.0, nodes), return_inverse=True)
    path = follow(scenario, times, tolerance, budget)
    if path.stopped:
        raise ComputationError(path.stopped)
    costs = {fleet.effort: path.settings[fleet.cost] * path.effort[fleet.effort] for fleet in scenario.model.fleets}
    rates = np.array([list(kind.values()) for kind in (path.catch, path.effort, path.rent, path.rent, costs)])
    rates[3] *= np.exp(-scenario.discount * times)
    return np.asarray(rates[..., place[1:].reshape(nodes.shape)])
