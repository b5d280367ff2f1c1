"""The unfished level of each stock, and the limits under which a stock counts as depleted."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from fishery_core.dynamics.equilibria.parameter_sweep import sweep
from fishery_core.equations.model import Array, Model
from fishery_core.models import model_named
from fishery_core.scenario.own_model import with_idle_boats
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.uncertainty import usual_uncertainty

DEPLETED = 0.2  # of the unfished level


def with_set_effort(scenario: Scenario) -> Scenario:
    """The base values, in the variant of the model in which a manager sets every effort."""
    managed = scenario.model.managed_as
    return scenario.as_model(model_named(managed)) if managed else scenario.base


def without_fishing(scenario: Scenario) -> Scenario:
    managed = with_set_effort(scenario)
    if managed.model.typed and managed.model.stocks != managed.model.states:
        return managed.as_model(with_idle_boats(managed.model))
    return managed.with_parameters({fleet.effort: 0.0 for fleet in managed.model.fleets})


def unfished_levels(scenario: Scenario) -> Mapping[str, float] | None:
    """The stable equilibrium with no fishing that has the most stocks present, if there is one."""
    managed = without_fishing(scenario)
    found = _fullest_stable_state(managed.model, tuple(managed.parameters.items()))
    return found and dict(found)


@lru_cache(32)  # a move of an effort leaves it as it was
def _fullest_stable_state(model: Model, parameters: tuple[tuple[str, float], ...]) -> Mapping[str, float] | None:
    managed = Scenario(model, dict(parameters), model.starts, 1.0, usual_uncertainty(model))
    found = sweep(managed, {fleet.effort: np.zeros(1) for fleet in managed.model.fleets})
    stable = found.states[:, found.stable].T
    return managed.model.named(max(stable, key=lambda x: (np.count_nonzero(x), x.sum()))) if len(stable) else None


def depletion_limits(scenario: Scenario) -> dict[str, float]:
    """Those that the scenario gives, and a fifth of the unfished level for each other stock that has one."""
    all_given = all(stock.name in scenario.limits for stock in scenario.model.stocks)
    return limits_from(scenario, None if all_given else unfished_levels(scenario))


def limits_from(scenario: Scenario, unfished: Mapping[str, float] | None) -> dict[str, float]:
    stocks = [stock.name for stock in scenario.model.stocks]
    usual = {name: DEPLETED * level for name, level in (unfished or {}).items() if level}
    return {name: limit for name in stocks if (limit := scenario.limits.get(name, usual.get(name))) is not None}


def swept_limits(scenario: Scenario, varied: Mapping[str, Array]) -> Array:
    """The limits in each case of a sweep, with a row for each state, and NaN where there is none."""
    managed, count = without_fishing(scenario), len(next(iter(varied.values())))
    efforts = {fleet.effort: np.zeros(count) for fleet in managed.model.fleets}
    settings = {name: values for name, values in varied.items() if name in managed.parameters} | efforts
    distinct, index = np.unique(np.array(list(settings.values())), axis=1, return_inverse=True)
    found = sweep(managed, dict(zip(settings, distinct, strict=True)))
    found = found[found.stable]
    fullest_last = found[np.lexsort((found.states.sum(axis=0), np.count_nonzero(found.states, axis=0), found.case))]
    fullest = fullest_last[np.flatnonzero(np.diff(fullest_last.case, append=-1))]
    levels = np.zeros((len(managed.model.states), distinct.shape[1]))
    levels[:, fullest.case] = fullest.states
    levels[levels == 0] = np.nan
    usual = dict(zip(managed.model.state_names, DEPLETED * levels[:, index.ravel()], strict=True))
    return np.array(
        [np.broadcast_to(scenario.limits.get(name, usual.get(name, 0.0)), count) for name in scenario.model.state_names]
    )
