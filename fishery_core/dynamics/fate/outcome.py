"""The fate of a start in the long run, whatever the horizon.

The path is followed over ever longer stretches until there is evidence of one fate: an attracting
equilibrium has captured it, its turns close up, or it has outgrown every scale of the model.
Standing still is not evidence, since a slow passage does that too.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Equilibria, Equilibrium
from fishery_core.dynamics.equilibria.steady_states import ROUNDING, Flags, imbalance
from fishery_core.dynamics.fate.cycles import FADED, LEAST_SWING, Lap, PeakToPeak, Turn, laps, oscillation
from fishery_core.dynamics.fate.settling import Trap, traps_for
from fishery_core.dynamics.paths.integrator import Flow
from fishery_core.dynamics.paths.path import Path
from fishery_core.dynamics.paths.turning_points import through_turning_points
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array, Model
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

OUTCOME_WORK = 1_200_000
GONE = 0.01  # of its peak: the level at which a stock that tends to zero is said to be lost

_TOLERANCE = 1e-9
_SAMPLES = 240
_MOST_LAPS = 400
_BOUNDLESS = np.log(1e25)  # times the largest start or equilibrium
_EARLY, _LONG, _LONGEST = 200.0, 1e7, 1e13  # years
_UNDERFLOW = -750.0  # the logarithm below which a number is 0
_BLURRED = -1e9  # the logarithm below which rounding starts to hide the ratios between stocks
_PATIENCE = 250  # turns that are cheaper to follow straight through than one by one
_NUDGE = 1e-3
_DYING = 0.85  # of the last swing: shrinking this fast, swings need no leaps
_DECAYS = 16  # times that a swing must shrink by e to pass unnoticed
_TREND = 0.2  # change of a logarithm, over a stretch, that is a trend and not a remnant

Fate = Literal["settles", "cycles", "unbounded", "unresolved"]


@dataclass(frozen=True)
class Cycle:
    """The lowest and highest level of each state, the period where there is just one, and a point on the cycle."""

    low: Mapping[str, float]
    high: Mapping[str, float]
    period: float | None
    point: Mapping[str, float]


def cycle_through(model: Model, logs: Array, period: float | None) -> Cycle:
    """From a row of logarithms for each time."""
    levels = np.exp(logs)
    return Cycle(model.named(levels.min(axis=0)), model.named(levels.max(axis=0)), period, model.named(levels[-1]))


@dataclass(frozen=True)
class Outcome:
    """`lost` maps each stock that tends to zero to the year from which it stays under 1% of its peak.

    `capped` has the efforts of the fleets whose cap keeps them from landing their quota.
    """

    kind: Fate
    state: Mapping[str, float] | None = None
    lost: Mapping[str, float | None] = field(default_factory=dict)
    equilibrium: Equilibrium | None = None
    cycle: Cycle | None = None
    growing: tuple[str, ...] = ()
    capped: frozenset[str] = frozenset()


def long_run(path: Path, equilibria: Equilibria, work: int = OUTCOME_WORK, *, from_rest: bool = True) -> Outcome:
    """The outcome of the path's scenario, following on from where the path ends.

    `from_rest` allows that the start may itself be steady. It cannot be, if changes have moved it since.
    """
    scenario = path.scenario
    with np.errstate(all="ignore"):
        search = _Search(path, equilibria, Budget(work))
        restlessness = imbalance(scenario.model.equations, scenario.constants, scenario.start[:, None])[0]
        if from_rest and restlessness <= ROUNDING / 100:
            return search.settled(scenario.start)
        try:
            return search.run()
        except OutOfWorkError:
            return search.best_guess()


class _Search:
    """The path so far, which grows until it shows its fate."""

    def __init__(self, path: Path, equilibria: Equilibria, budget: Budget) -> None:
        self.scenario = path.scenario
        self.names = path.scenario.model.state_names
        self.equilibria = equilibria
        self.times, self.logs = [path.times], [path.logs]
        self.flow = Flow(self.scenario.model.equations, self.scenario.constants, path.logs[-1], budget)
        self.traps = traps_for(equilibria.isolated, self.flow) if self.flow.alive.size else []
        self.swinging = False
        self.stopped = path.stopped is not None

    @property
    def now(self) -> float:
        return float(self.times[-1][-1])

    @property
    def peaks(self) -> Array:
        return np.asarray(np.concatenate(self.logs).max(axis=0))

    def run(self) -> Outcome:
        if not self.flow.alive.size:
            return self.settled(self.scenario.start)
        values = self.flow.start
        outcome = self._captured() or (self._escaped(complete=False) if self.stopped else None)
        span = max(self.now, 10.0)
        while outcome is None and self.now < _LONGEST:
            swing = oscillation(self.times[-1], self.logs[-1][:, self.flow.alive])
            if swing and not self._may_soon_die_away(swing[1]):
                if outcome := self._by_turns(*swing):
                    break
                values = np.concatenate([self.logs[-1][-1, self.flow.alive], values[len(self.flow.alive) :]])
            self.swinging = swing is not None
            advance = self.flow.advance if self.swinging or self.now < _EARLY else self.flow.coast
            stretch = advance(values, np.linspace(0, span, _SAMPLES), _TOLERANCE)
            self.times.append(self.now + stretch.times)
            self.logs.append(self.flow.logs(stretch.values))
            values = stretch.values[-1]
            outcome = self._escaped(stretch.complete) or self._captured() or self._emptied() or self._by_trend()
            if not stretch.complete:
                break
            if len(stretch.times) < _SAMPLES:
                span /= 32
            elif not outcome and (stirred := self._stirred(values, span)):
                values, span = stirred
            else:
                span *= 2 if self.swinging or self.now < 1e4 else 8
        return outcome or Outcome("unresolved")

    def _stirred(self, values: Array, span: float) -> tuple[Array, float] | None:
        """A nudge and a shorter span, if the path rests where it should be spiralling outwards.

        A stiff solver's long steps damp a swing that is too small for it to notice, even one that grows.
        """
        if self.swinging or self.now < _EARLY or not np.isfinite(slopes := self.flow.slopes(values)).all():
            return None
        rates, modes = np.linalg.eig(slopes)
        growing = (rates.imag > 0) & (rates.real * span > _DECAYS) & (rates.real > 1e-6 * rates.imag)
        if not growing.any():
            return None
        rate, mode = rates[growing][0], modes[: len(self.flow.alive), growing][:, 0]
        state = np.abs(mode).argmax()
        if np.ptp(self.logs[-1][-_SAMPLES // 8 :, self.flow.alive[state]]) > _TREND:
            return None
        nudge = np.zeros_like(values)
        nudge[: len(mode)] = _NUDGE * (mode / mode[state]).real
        return values + nudge, 10 * 2 * np.pi / float(rate.imag)

    def _captured(self) -> Outcome | None:
        trap = next((trap for trap in self.traps if trap.holds(self.logs[-1][-1])), None)
        return self.settled(trap.equilibrium.point) if trap else None

    def _may_soon_die_away(self, period: float) -> bool:
        rates = (trap.swing_damping for trap in self.traps)
        return any(self.now * rate < _DECAYS < _PATIENCE * period * rate for rate in rates)

    def _emptied(self) -> Outcome | None:
        """States too small for any number no longer hold each other back, so if all fall, none recovers."""
        logs = self.logs[-1][-2:, self.flow.alive]
        if len(logs) == 2 and (logs[1] < _UNDERFLOW).all() and (logs[1] <= logs[0] + 1e-6).all():
            return self.settled(np.zeros(len(self.names)))
        return None

    def _escaped(self, complete: bool) -> Outcome | None:
        """A solver that fails while a state is far out and rising has met the end of the numbers."""
        logs = self.logs[-1] if complete else np.concatenate(self.logs[-2:])
        scale = max([1.0, self.scenario.start.max(), *(e.point.max() for e in self.equilibria.isolated)])
        can_go_on = complete and logs[-1, self.flow.alive].min() > _BLURRED
        far = logs > np.log(scale) + (_BOUNDLESS if can_go_on else _BOUNDLESS / 4)
        if not far[-1].any():
            return None
        row = int(np.flatnonzero(~far.any(axis=1)).max(initial=0))
        row = min(row + 1, len(logs) - 1)
        change = logs[-1] - logs[row // 2]
        if not (change[far[-1]] > 0).any():
            return None
        return self._unbounded(change > _TREND, (change < -_TREND) & (logs[-1] < self.peaks + np.log(GONE)))

    def _by_trend(self) -> Outcome | None:
        """For limits that attract too weakly to capture: thresholds, lines, and undefined points."""
        if self.now < _LONG or self.swinging:
            return None
        logs = np.concatenate(self.logs)
        earlier = np.flatnonzero(np.concatenate(self.times) <= self.now / 8)[-1]
        change = np.nan_to_num(logs[-1] - logs[earlier])
        last = self.now >= _LONGEST
        falling = (change < -_TREND) | (logs[-1] < -600) & (change <= 1e-6)
        rising = change > _TREND
        for trap in self.traps:
            if trap.damping == 0 and not rising.any() and trap.drains(logs[-1], falling):
                return self.settled(trap.equilibrium.point)
        limit = np.where(falling, 0.0, np.exp(logs[-1]))
        drift = np.abs(change[~falling & ~rising]).max(initial=0.0)
        if drift > 1e-3:
            return None
        if rising.any():
            return self._unbounded(rising, falling) if last else None
        if any(trap.damping == 0 and _same(trap.equilibrium.point, limit) for trap in self.traps):
            return self.settled(limit)
        undefined = any(not limit[list(group)].any() for group in self.flow.equations.divisors)
        if (self.equilibria.has_line or undefined) and (last or drift < 1e-8):
            return self.settled(limit)
        return None

    def _by_turns(self, state: int, period: float) -> Outcome | None:
        self.swinging = True
        alive, begun = self.flow.alive, self.now
        turns = laps(PeakToPeak(self.flow, state, period), self.logs[-1][-1, alive], self.peaks[alive])
        swings = []
        for lap, _ in zip(turns, range(_MOST_LAPS), strict=False):
            self.times.append(begun + lap.elapsed - lap.turn.times[-1] + lap.turn.times)
            self.logs.append(self.flow.logs(lap.turn.logs))
            if outcome := self._captured() or self._escaped(complete=True):
                return outcome
            if lap.turn.swing[state] < LEAST_SWING:
                break
            if outcome := self._by_creep(lap):
                return outcome
            if lap.closed:
                if any(_faintly_damped(trap, lap.turn) for trap in self.traps):
                    return Outcome("unresolved")
                fading = np.zeros(len(self.names), dtype=bool)
                fading[alive] = lap.fading
                return self._cycling(self._with_turning_points(lap.turn), fading, float(lap.turn.times[-1]))
            swings.append(lap.turn.swing[state])
            if len(swings) >= 3 and swings[-1] < _DYING * swings[-2] < _DYING**2 * swings[-3]:
                break
        return None

    def _with_turning_points(self, turn: Turn) -> Array:
        """The logarithms of every state: the rows of a run through the turn's troughs and peaks, and then its own."""
        flow = Flow(self.flow.equations, self.flow.constants, self.flow.logs(turn.logs[0]), Budget(OUTCOME_WORK))
        exact = through_turning_points(flow, flow.start, float(turn.times[-1]), _TOLERANCE)
        return np.vstack([flow.logs(exact.values), self.flow.logs(turn.logs)])

    def _by_creep(self, lap: Lap) -> Outcome | None:
        """For a lasting swing beside a stock on a threshold, which moves only as a power of time."""
        if self.now < _LONG:
            return None
        period = float(lap.turn.times[-1])
        power = np.where(lap.fading, 0.0, lap.turn.drift * self.now / period)
        creeping = np.abs(power) > _TREND
        if not creeping.any() or (lap.turn.swing[creeping] > LEAST_SWING).any():
            return None
        rising, falling = np.zeros((2, len(self.names)), dtype=bool)
        rising[self.flow.alive], falling[self.flow.alive] = power > _TREND, (power < -_TREND) | lap.fading
        return self._unbounded(rising, falling) if rising.any() else self._cycling(self.logs[-1], falling, period)

    def best_guess(self) -> Outcome:
        """Out of work. Lasting swings with no equilibrium to end at are a cycle, if not a simple one."""
        recent = np.concatenate(self.logs[len(self.logs) // 2 :])
        if len(recent) < 2:
            return Outcome("unresolved")
        first, second = np.array_split(recent, 2)
        fading = second.max(axis=0) < self.peaks - FADED
        level = np.nan_to_num(np.abs(second.max(axis=0) - first.max(axis=0)))[~fading] < _TREND
        if self.swinging and level.all() and not any(t.damping > 0 or t.swing_damping > 0 for t in self.traps):
            return self._cycling(second, fading, None)
        return Outcome("unresolved")

    def settled(self, point: Array) -> Outcome:
        equilibrium = next((found for found in self.equilibria.isolated if _same(found.point, point)), None)
        state = equilibrium.state if equilibrium else self.scenario.model.named(point)
        return Outcome("settles", state, self._lost(point == 0), equilibrium)

    def _cycling(self, logs: Array, fading: Flags, period: float | None) -> Outcome:
        cycle = cycle_through(self.scenario.model, np.where(fading, -np.inf, logs), period)
        return Outcome("cycles", lost=self._lost(fading), cycle=cycle)

    def _unbounded(self, rising: Flags, falling: Flags) -> Outcome:
        growing = tuple(name for name, rises in zip(self.names, rising, strict=True) if rises)
        return Outcome("unbounded", lost=self._lost(falling), growing=growing)

    def _lost(self, vanishing: Flags) -> dict[str, float | None]:
        if not vanishing.any():
            return {}
        return years_lost(self.scenario, np.concatenate(self.times), np.concatenate(self.logs), vanishing)


def years_lost(scenario: Scenario, times: Array, logs: Array, vanishing: Flags) -> dict[str, float | None]:
    return {
        state.name: _year_lost(times, logs[:, i])
        for i, state in enumerate(scenario.model.states)
        if vanishing[i] and state.is_fish and scenario.initial[state.name] > 0
    }


def _year_lost(times: Array, logs: Array) -> float | None:
    level = logs.max() + logs_of(np.array(GONE))
    row = min(int(np.flatnonzero(logs >= level)[-1]), len(logs) - 2)
    if row < 0 or not logs[row + 1] < logs[row]:
        return None
    # Between two samples, or beyond the last, the logarithm falls in a straight line.
    return float(times[row] + (times[row + 1] - times[row]) * (logs[row] - level) / (logs[row] - logs[row + 1]))


def _same(point: Array, other: Array) -> bool:
    return bool((np.abs(point - other) <= 1e-3 * point).all())


def _faintly_damped(trap: Trap, turn: Turn) -> bool:
    """Whether an equilibrium draws in so slowly that a closed turn could be a spiral after all."""
    return 0 < trap.damping * float(turn.times[-1]) < 1e-7
