"""The fate of a start with its changes and rules in force, whatever the horizon.

Once the last one-off change has passed, either the constants hold for ever, and the usual search
applies, or something recurs. Then the path is sampled once a period until the samples repeat.
"""

import math
from dataclasses import replace

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.fate.outcome import Cycle, Outcome, long_run, years_lost
from fishery_core.dynamics.paths.path import drawing_grid, follow
from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.dynamics.paths.scheduled_run import scheduled_run
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget

_WORK = 500_000
_TOLERANCE = 1e-10
_CLOSED = 1e-7  # change of a logarithm over a period
_FADED, _VAST = 18.0, 60.0  # logarithms below a stock's peak, and above its start
_LONGEST_ORBIT = 24  # periods
_SAMPLES = 400
_SETTLED_RANGE = 0.01
_MOST_ROUNDS = 40


def fate_under_measures(scenario: Scenario) -> Outcome:
    schedule = Schedule(scenario)
    try:
        with np.errstate(all="ignore"):
            if schedule.period is None and not scenario.rules:
                return _after_the_last_change(schedule)
            return _by_periods(schedule)
    except ComputationError:
        return Outcome("unresolved")


def _after_the_last_change(schedule: Schedule) -> Outcome:
    scenario, calm = schedule.scenario, schedule.last_one_off
    final = scenario.base.with_parameters(schedule.changed_at(calm * (1 + 1e-12)))
    times = np.union1d(drawing_grid(calm + 1, _SAMPLES), schedule.edges(0, calm + 1))
    path = follow(scenario, times, _TOLERANCE, Budget(_WORK))
    if path.stopped:
        return Outcome("unresolved")
    return long_run(replace(path, scenario=final), find_equilibria(final), from_rest=False)


def _by_periods(schedule: Schedule) -> Outcome:
    scenario, budget = schedule.scenario, Budget(_WORK)
    period = schedule.period or 1.0
    times, logs = [np.zeros(1)], [logs_of(scenario.start)[None]]
    periods = math.ceil(schedule.last_one_off / period) + 8
    irregular = None
    for _ in range(_MOST_ROUNDS):
        begin, end = times[-1][-1], times[-1][-1] + periods * period
        if 200 * schedule.count_edges(end - begin) > budget.left:
            break
        marks = end - period * np.arange(min(periods // 2, _LONGEST_ORBIT) + 1)
        grid = np.unique(np.concatenate([np.linspace(begin, end, _SAMPLES), marks, schedule.edges(begin, end)]))
        try:
            block = scheduled_run(schedule, logs[-1][-1], grid, _TOLERANCE, budget).logs
        except ComputationError:
            break
        times.append(grid[: len(block)])
        logs.append(block)
        history = _History(scenario, np.concatenate(times), np.concatenate(logs))
        if history.growing.any():
            return history.unbounded()
        if len(block) < len(grid):
            return Outcome("unresolved")
        if outcome := history.closed(marks, block[np.searchsorted(grid, marks)]):
            return outcome
        irregular = history.lasting_swings() if len(logs) > 4 else None
        if irregular and len(logs) > 6:
            break
        periods = round(end / period)
    return irregular or Outcome("unresolved")


class _History:
    def __init__(self, scenario: Scenario, times: Array, logs: Array) -> None:
        self.scenario, self.times, self.logs = scenario, times, logs
        self.growing: Flags = logs[-1] > math.log(max(scenario.start.max(), 1.0)) + _VAST
        self.faded: Flags = ~(logs[-1] > logs.max(axis=0) - _FADED)

    def unbounded(self) -> Outcome:
        names = tuple(np.compress(self.growing, self.scenario.model.state_names).tolist())
        return Outcome("unbounded", lost=self._lost(self.faded), growing=names)

    def closed(self, marks: Array, samples: Array) -> Outcome | None:
        """`samples` are one period apart, the latest first."""
        for mark, earlier in zip(marks[1:], samples[1:], strict=True):
            drift = np.nan_to_num(samples[0] - earlier)
            fading = self.faded & (drift < -_CLOSED)
            if np.abs(drift[~fading]).max(initial=0.0) < _CLOSED:
                return self._repeating(self.times >= mark, fading, float(marks[0] - mark))
        return None

    def lasting_swings(self) -> Outcome | None:
        """Swings whose highs and lows are the same in the last two quarters of the path."""
        quarter = np.ceil(4 * self.times / self.times[-1])
        third, fourth = (self.logs[quarter == q] for q in (3, 4))
        fading = self.faded & (fourth.max(axis=0) < third.max(axis=0) - 1)
        swing = np.nan_to_num(np.ptp(fourth, axis=0))
        shift = np.nan_to_num(np.abs([fourth.max(0) - third.max(0), fourth.min(0) - third.min(0)])).max(axis=0)
        steady = (shift <= _SETTLED_RANGE * swing + _CLOSED)[~fading].all() and swing[~fading].max(initial=0) > 1e-3
        return self._repeating(quarter == 4, fading, None) if steady else None

    def _repeating(self, rows: Flags, fading: Flags, period: float | None) -> Outcome:
        levels = np.where(fading, 0.0, np.exp(self.logs[rows]))
        low, high = (self.scenario.model.named(side) for side in (levels.min(axis=0), levels.max(axis=0)))
        if (np.ptp(levels, axis=0) <= 100 * _CLOSED * levels.max(axis=0)).all():
            return Outcome("settles", self.scenario.model.named(levels[-1]), self._lost(fading))
        return Outcome("cycles", lost=self._lost(fading), cycle=Cycle(low, high, period))

    def _lost(self, vanishing: Flags) -> dict[str, float | None]:
        return years_lost(self.scenario, self.times, self.logs, vanishing)
