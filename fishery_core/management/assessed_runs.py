"""Runs of an assessed stock: each takes one joint draw, and grows in the yearly steps that it was assessed in."""

import numpy as np

from fishery_core.dynamics.paths.schedule import Values
from fishery_core.equations.model import Array
from fishery_core.production.curve import (
    bmsy_over_k,
    growth_rate,
)
from fishery_core.scenario.assessed import PER_UNIT
from fishery_core.scenario.scenario import Scenario

_REMNANT = 1e-9  # of its capacity: what is left of a stock that a year's catch has emptied


def msy_level(scenario: Scenario) -> float | None:
    """The stock that gives MSY, if the scenario is of an assessed one."""
    if not (scenario.assessed and (roles := scenario.model.fitted)):
        return None
    shape = scenario.parameters[roles.shape]
    return float(scenario.parameters[roles.capacity] * bmsy_over_k(shape + 1))


class AssessedRuns:
    """`start` and `scale` are each run's shifts of the logarithms of its first stock and of its capacity.

    Records fix the catch that today's effort takes, and not the stock's size. So a run with twice the stock has half
    the catchability, and a harvest rule sees its stock as half of what it is. Levels and limits are on the scale of
    the scenario's own capacity: a run is depleted at the same share of its capacity as any other.
    """

    def __init__(self, scenario: Scenario, runs: range) -> None:
        assessed, roles, fleet = scenario.assessed, scenario.model.fitted, scenario.model.fleets[0]
        assert assessed is not None
        assert roles is not None
        draws = np.array([assessed.growth, assessed.capacity, assessed.start, assessed.sigma]) / PER_UNIT
        growth, self.scale, self.start, self._sigma = draws[:, np.array(runs) % draws.shape[1]]
        self.shifts = {roles.growth: growth, roles.capacity: self.scale, fleet.catchability: -self.start}
        self._roles = roles

    def surplus(self, values: Values, logs: Array) -> Array:
        """A year's growth from these stocks."""
        r, capacity, shape = (values[name] for name in (self._roles.growth, self._roles.capacity, self._roles.shape))
        with np.errstate(all="ignore"):
            stock = np.exp(logs)
            return np.where(stock > 0, r * stock * growth_rate(shape + 1, stock / capacity), 0.0)

    def year_end(self, values: Values, opening: Array, gain: Array, process_error: Array) -> Array:
        """The logarithms after a year in which growth less catch came to `gain`."""
        with np.errstate(all="ignore"):
            remnant = np.minimum(np.log(_REMNANT * values[self._roles.capacity]), opening)
            left = np.exp(opening) + gain
            return np.where(left <= 0, remnant, np.log(left) + self._sigma * process_error)
