"""Where other starts end, under the same values and measures.

Stable equilibria are all known, unless they came from a search. A cycle or a runaway beside them is not,
nor is anything under a rule or a season, so those are sought from the corners: each stock in turn scarce,
among plenty of the others.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Equilibria, find_equilibria
from fishery_core.dynamics.fate.outcome import Outcome, long_run
from fishery_core.dynamics.fate.under_measures import fate_under_measures, lasting_values
from fishery_core.dynamics.paths.integrator import Flow
from fishery_core.dynamics.paths.path import follow
from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

TRIAL_WORK = 150_000
_SCARCE = 1e-6  # of plenty
_GLANCE_WORK, _GLANCE_TOLERANCE = 2500, 1e-3
_RECOVERIES = 30  # recovery times, in which a scarce stock grows back and settles
_ARRIVED = 0.02
_MOST_TURNS = 150  # that a path may take to settle, if it is to be worth following
_OPENING = np.linspace(0, 50, 200)


def fate_from(scenario: Scenario, start: Mapping[str, float], equilibria: Equilibria | None = None) -> Outcome:
    """The outcome of another start, within a small budget."""
    trial = replace(scenario, initial=start)
    try:
        if trial.is_managed:
            return fate_under_measures(trial, TRIAL_WORK)
        opening = follow(trial, _OPENING, 1e-8, Budget(TRIAL_WORK))
        return long_run(opening, equilibria or find_equilibria(trial), TRIAL_WORK, from_rest=False)
    except ComputationError:
        return Outcome("unresolved")


def other_fates(scenario: Scenario, equilibria: Equilibria) -> Iterator[Outcome]:
    """The fates of starts with every stock present, the cheapest to find first. `equilibria` are the base ones.

    A start that is unresolved is passed over, unless it may have gone to a state that a search missed, or the measures
    have no common period.
    """
    lasting, model = lasting_values(scenario), scenario.model
    if lasting is None:
        found = (fate_from(scenario, model.named(start)) for start in _corners(scenario, equilibria))
        wary = equilibria.searched or Schedule(scenario).period == math.inf
        yield from (outcome for outcome in found if wary or outcome.kind != "unresolved")
        return
    equilibria = equilibria if lasting is scenario else find_equilibria(lasting)
    for one in equilibria.stable:
        lost = {stock.name: None for stock in model.stocks if not one.state[stock.name]}
        yield Outcome("settles", one.state, lost, one)
    yield from unsteady_fates(lasting, equilibria)


def unsteady_fates(scenario: Scenario, equilibria: Equilibria) -> Iterator[Outcome]:
    """The fates of those corners that reach no stable equilibrium, at constant values."""
    swings = [value for one in equilibria.stable for value in one.eigenvalues]
    slow = any(_RECOVERIES * abs(value.imag) > -2 * np.pi * _MOST_TURNS * value.real for value in swings)
    if slow and not equilibria.searched:
        return
    points = np.array([one.point for one in equilibria.stable])
    years = _RECOVERIES * max((one.recovery_time or 0.0 for one in equilibria.stable), default=0.0)
    for start in _corners(scenario, equilibria):
        if not years or soon_settles(scenario, points, start, years) is None:
            outcome = fate_from(scenario, scenario.model.named(start), equilibria)
            if (equilibria.searched or outcome.kind != "unresolved") and outcome.equilibrium not in equilibria.stable:
                yield outcome


def _corners(scenario: Scenario, equilibria: Equilibria) -> list[Array]:
    states, own = scenario.model.states, scenario.start
    tops = np.array([state.span.high for state in states])
    plenty = np.max([tops, own, *(2 * one.point for one in equilibria.stable)], axis=0)
    is_fish = np.array([state.is_fish for state in states])
    plenty = np.where(is_fish, plenty, np.where(own > 0, own, 1.0))
    # Plenty may be the slider's, and the fishery far smaller.
    scarce = _SCARCE * np.min([plenty, *(np.where(e.point > 0, e.point, np.inf) for e in equilibria.isolated)], axis=0)
    corners = [np.where(np.arange(len(states)) == i, scarce, plenty) for i in np.flatnonzero(is_fish)]
    return corners if len(corners) > 1 else [*corners, plenty]


def soon_settles(scenario: Scenario, stable: Array, start: Array, years: float, within: float = _ARRIVED) -> int | None:
    """The row of the stable state on which a rough run ends, if any. It spares the full search."""
    flow = Flow(scenario.model.equations, scenario.constants, logs_of(start), Budget(_GLANCE_WORK))
    try:
        values = flow.advance(flow.start, np.array([0.0, years]), _GLANCE_TOLERANCE).values
    except OutOfWorkError:
        return None
    levels = np.exp(flow.logs(values)[-1].clip(max=700))
    arrived = np.where(stable > 0, np.abs(levels - stable) < within * stable, levels <= 1e-3 * start).all(axis=1)
    return int(arrived.argmax()) if arrived.any() else None
