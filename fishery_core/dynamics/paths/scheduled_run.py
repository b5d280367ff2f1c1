"""Follows one run through the stretches of its schedule, stopping at every edge."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.paths.integrator import Flow
from fishery_core.dynamics.paths.schedule import Schedule, Values
from fishery_core.equations.model import Array
from fishery_core.work import Budget

_RESTART_WORK = 60  # evaluations that take as long as setting up one stretch


@dataclass(frozen=True)
class ScheduledRun:
    """A row for each time that was reached, and the parameters in force at each."""

    logs: Array
    tallies: Array
    settings: Mapping[str, Array | float]


def scheduled_run(schedule: Schedule, logs: Array, times: Array, tolerance: float, budget: Budget) -> ScheduledRun:
    """From `logs` at `times[0]`, which under a hockey-stick rule must be the start of a year."""
    scenario, equations = schedule.scenario, schedule.equations()
    if not scenario.is_managed:
        flow = Flow(equations, scenario.constants, logs, budget)
        whole = flow.advance(flow.start, times, tolerance).values
        return ScheduledRun(flow.logs(whole), whole[:, len(flow.alive) :], scenario.parameters)
    totals, allowed = np.zeros(len(equations.tallies)), {}
    rows, settings = [], []
    # The last time belongs to the stretch that begins at it, if one does.
    for start, stop, changed in schedule.stretches(times[0], times[-1] + 1e-9 * max(times[-1], 1.0)):
        if start == round(start):
            allowed = schedule.yearly_efforts(_levels(schedule, logs, start))
        values = schedule.with_quotas(schedule.in_force(allowed, changed), changed)
        budget.charge(_RESTART_WORK)
        flow = Flow(equations, equations.constants_at(values), logs, budget)
        inside = times[np.searchsorted(times, start) : np.searchsorted(times, stop)]
        reached = flow.advance(flow.start, np.concatenate([[start], inside[inside > start], [stop]]), tolerance)
        first = 0 if inside.size and inside[0] == start else 1
        block = np.hstack([flow.logs(reached.values), totals + reached.values[:, len(flow.alive) :]])
        rows.append(block[first : first + len(inside)])
        settings.append(values)
        if not reached.complete:
            break
        logs, totals = np.split(block[-1], [len(logs)])
    table, counts = np.vstack(rows), [len(part) for part in rows]
    in_force = {name: np.repeat([float(one[name]) for one in settings], counts) for name in settings[0]}
    levels = dict(zip(scenario.model.state_names, np.exp(table[:, : len(logs)].T.clip(max=700)), strict=True))
    return ScheduledRun(
        table[:, : len(logs)], table[:, len(logs) :], in_force | schedule.efforts_made(in_force | levels)
    )


def _levels(schedule: Schedule, logs: Array, time: float) -> Values:
    """In year 0 exactly as given, since a start that equals a rule's limit is not below it."""
    scenario = schedule.scenario
    levels = np.exp(logs.clip(max=700)) if time else scenario.start
    return dict(zip(scenario.model.state_names, levels.tolist(), strict=True))
