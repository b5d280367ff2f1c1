"""The unfished level of each stock, and the limits under which a stock counts as depleted."""

from collections.abc import Mapping

import numpy as np

from fishery_core.dynamics.equilibria.parameter_sweep import sweep
from fishery_core.models import model_named
from fishery_core.scenario.scenario import Scenario

DEPLETED = 0.2  # of the unfished level


def with_set_effort(scenario: Scenario) -> Scenario:
    """The base values, in the variant of the model in which a manager sets every effort."""
    managed = scenario.model.managed_as
    return scenario.as_model(model_named(managed)) if managed else scenario.base


def without_fishing(scenario: Scenario) -> Scenario:
    managed = with_set_effort(scenario)
    return managed.with_parameters({fleet.effort: 0.0 for fleet in managed.model.fleets})


def unfished_levels(scenario: Scenario) -> Mapping[str, float] | None:
    """The stable equilibrium with no fishing that has the most stocks present, if there is one."""
    managed = with_set_effort(scenario)
    found = sweep(managed, {fleet.effort: np.zeros(1) for fleet in managed.model.fleets})
    stable = found.states[:, found.stable].T
    return managed.model.named(max(stable, key=lambda x: (np.count_nonzero(x), x.sum()))) if len(stable) else None


def depletion_limits(scenario: Scenario) -> dict[str, float]:
    """Those that the scenario gives, and a fifth of the unfished level for each other stock that has one."""
    stocks = [stock.name for stock in scenario.model.stocks]
    unfished = None if set(stocks) <= set(scenario.limits) else unfished_levels(scenario)
    usual = {name: DEPLETED * level for name, level in (unfished or {}).items() if level}
    return {name: limit for name in stocks if (limit := scenario.limits.get(name, usual.get(name))) is not None}
