"""What one period of a recurring schedule does to the stocks, and leaps over many such periods.

Where a slow stock drifts under a yearly measure, its fate lies thousands of periods ahead. The map from
one period's start to the next is then linearised, and the linear map is applied 2^k times by repeated
squaring. That is the exponential Rosenbrock–Euler method (Hochbruck, Ostermann and Schweitzer, SIAM J.
Numer. Anal. 47, 2009) for a map. Beside a periodic state, a long leap is a step of Newton's method.
"""

from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.paths.integrator import Flow
from fishery_core.dynamics.paths.schedule import Schedule, Values
from fishery_core.dynamics.paths.turning_points import through_turning_points
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError, Message
from fishery_core.work import Budget

NOISE = 1e-9  # of a logarithm: the solver's own error over a period
FADED = 18.0  # logarithms below a stock's peak

_TOLERANCE = 1e-10
_RESTART_WORK = 40  # evaluations that take as long as starting the solver
_NUDGE = 1e-4  # of a logarithm, for differences
_ROUNDING = 1e-12  # of a logarithm's size


@dataclass(frozen=True)
class Period:
    """One period, from time 0: a row of logarithms for each time, and the quotas that their caps held back."""

    times: Array
    logs: Array
    capped: frozenset[str]

    @property
    def drift(self) -> Array:
        return np.asarray(self.logs[-1] - self.logs[0])


class PeriodMap:
    """For the states that are alive at `logs`, over `length` years from `begin`, past every one-off change."""

    def __init__(self, schedule: Schedule, begin: float, logs: Array, budget: Budget, length: float) -> None:
        budget.charge(int(min(schedule.count_edges(length), budget.left + 1)))  # before they take any memory
        self.length = length
        self.alive = np.flatnonzero(logs > -np.inf)
        self._schedule, self._begin, self._budget = schedule, begin, budget
        self._equations = schedule.equations()
        self._stretches = list(schedule.stretches(begin, begin + self.length))
        self._flows: dict[tuple[object, ...], tuple[Values, Values, Flow]] = {}
        self._present = np.where(logs > -np.inf, 1.0, -np.inf)

    def whole(self, logs: Array) -> Array:
        """One row or many, with a column for each of the model's states."""
        found = np.full((*logs.shape[:-1], len(self._present)), -np.inf)
        found[..., self.alive] = logs
        return found

    def within(self, budget: Budget) -> "PeriodMap":
        """The same map, drawing on another budget."""
        return PeriodMap(self._schedule, self._begin, self._present, budget, self.length)

    def __call__(self, logs: Array, samples: int | None = 6) -> Period:
        """`samples` are taken in each stretch, the last at its end. With None, every trough and peak is one."""
        schedule, names = self._schedule, self._schedule.scenario.model.state_names
        shares, tallies = np.linspace(0, 1, (samples or 1) + 1), np.zeros(len(self._equations.tallies))
        times, rows, capped = [np.zeros(1)], [logs[None]], set[str]()
        allowed: Values = {}
        for start, stop, changed in self._stretches:
            if schedule.sticks and start == round(start):
                levels = np.exp(self.whole(rows[-1][-1]).clip(max=700))
                allowed = schedule.yearly_efforts(dict(zip(names, levels, strict=True)))
            values, flow = self._flow(allowed, changed)
            self._budget.charge(_RESTART_WORK)
            first = np.concatenate([rows[-1][-1], tallies])
            if samples is None:
                stretch = through_turning_points(flow, first, stop - start, _TOLERANCE)
            else:
                stretch = flow.advance(first, (stop - start) * shares, _TOLERANCE)
            if not stretch.complete:
                raise ComputationError(Message("The path changes too abruptly to be followed."))
            block = stretch.values[:, : len(logs)]
            times.append(start - self._begin + stretch.times[1:])
            rows.append(block[1:])
            if schedule.scenario.rules:
                held = schedule.capped(values, changed, self.whole(block.min(axis=0)))
                capped |= {effort for effort, binds in held.items() if binds}
        return Period(np.concatenate(times), np.concatenate(rows), frozenset(capped))

    def _flow(self, allowed: Values, changed: Values) -> tuple[Values, Flow]:
        key = tuple(changed.items())
        if key not in self._flows or self._flows[key][0] != allowed:
            values = self._schedule.with_quotas(self._schedule.in_force(allowed, changed), changed)
            flow = Flow(self._equations, self._equations.constants_at(values), self._present, self._budget)
            self._flows[key] = allowed, values, flow
        return self._flows[key][1:]

    def slopes(self, period: Period, faded: Flags) -> Array:
        """How the end of the period moves with its start, by differences.

        What rounding could explain is dropped. A `faded` state leaps far, and would magnify it.
        """
        start = period.logs[0]
        nudges = np.maximum(_NUDGE, 1e3 * _ROUNDING * np.abs(start))
        changes = np.array([self(start + nudge).drift - period.drift for nudge in np.diag(nudges)]).T
        changes[np.abs(changes) < _ROUNDING * np.abs(start * (np.abs(start) > 100))[:, None]] = 0.0
        changes[(np.abs(changes) < NOISE) & faded] = 0.0
        return np.asarray(np.eye(len(start)) + changes / nudges)


@dataclass(frozen=True)
class Leap:
    """So many periods of the linear map: their `shift`, the `drift` expected after them, and the sum of its powers."""

    periods: int
    shift: Array
    drift: Array
    summed: Array

    def error(self, drift: Array) -> Array:
        """From the drift that is really found there. What the linear map leaves out grows as the square of time."""
        return np.asarray(self.summed @ (drift - self.drift) / 3)


def longest_leap(slopes: Array, drift: Array, room: Array | float, most: float) -> Leap:
    """Doubles the number of periods, up to `most`, while no state moves by more than its `room`."""
    periods, power, summed = 1, slopes, np.eye(len(drift))
    while 2 * periods <= most:
        longer = summed + power @ summed
        if not (np.abs(longer @ drift) <= room).all():
            break
        periods, power, summed = 2 * periods, power @ power, longer
    return Leap(periods, summed @ drift, power @ drift, summed)
