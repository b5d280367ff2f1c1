"""Follows an oscillation from one turn to the next, to learn whether it lasts.

Swings that shrink by a millionth each turn would take too long to follow. So when the change from
turn to turn is steady, many turns are leapt at once (projective integration: Gear and Kevrekidis,
SIAM J. Sci. Comput. 24, 2003).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.paths.integrator import Flow
from fishery_core.equations.model import Array

TOLERANCE = 1e-11
FADED = 40.0  # a logarithm this far below a stock's peak no longer affects anything
LEAST_SWING = 1e-5  # of a logarithm: anything less may be the solver's own error

_SAMPLES = 160
_CLOSED = 2e-9  # of the swing, for a loop that neither draws in nor repels
_CONVERGED = 1e-4  # of the swing, for the distance that is left to a limit cycle
_LEAP = 0.25


@dataclass(frozen=True)
class Turn:
    """One turn, from time 0: a row of logarithms for each time."""

    times: Array
    logs: Array

    @property
    def drift(self) -> Array:
        return np.asarray(self.logs[-1] - self.logs[0])

    @property
    def swing(self) -> Array:
        return np.asarray(np.ptp(self.logs, axis=0))


@dataclass(frozen=True)
class Lap:
    """A turn, the years from the first turn to its end, and what it shows."""

    turn: Turn
    elapsed: float
    fading: Flags
    closed: bool


def laps(next_turn: Callable[[Array], Turn | None], logs: Array, peaks: Array) -> Iterator[Lap]:
    """Successive turns, for as long as `next_turn` finds one."""
    elapsed = 0.0
    drifts: list[Array] = []
    while (turn := next_turn(logs)) is not None:
        period = float(turn.times[-1])
        elapsed += period
        logs = turn.logs[-1]
        fading = (turn.logs.max(axis=0) < peaks - FADED) & (turn.drift < 0)
        swing = float(turn.swing[~fading].max(initial=0.0))
        drifts.append(np.where(fading, 0.0, turn.drift))
        ratio = _steady_ratio(drifts)
        gap = float(np.abs(drifts[-1]).max())
        near_limit = ratio is not None and abs(ratio) < 0.999 and gap < _CONVERGED * swing * (1 - abs(ratio))
        yield Lap(turn, elapsed, fading, closed=near_limit or gap <= _CLOSED * swing)
        if ratio is not None and ratio > 0.5:
            turns = _turns_to_leap(turn, ratio, fading)
            if turns >= 2:
                logs = logs + turns * turn.drift
                elapsed += turns * period
                drifts.clear()


def _steady_ratio(drifts: list[Array]) -> float | None:
    """The factor by which the drift changes each turn, once a single slow mode is all that is left."""
    if len(drifts) < 3:
        return None
    before, last = drifts[-2:]
    if not before.any():
        return None
    ratio = float(last @ before / (before @ before))
    return ratio if np.abs(last - ratio * before).max() <= 0.02 * np.abs(last).max() else None


def _turns_to_leap(turn: Turn, ratio: float, fading: Flags) -> float:
    """As far as the drift will carry in all, but no more than a part of any state's swing."""
    size = np.abs(turn.drift)
    # A state that hardly swings moves with the others, or drifts on its own by a factor at a time.
    room = np.where(turn.swing > 3 * size, _LEAP * turn.swing, 1.0)
    with np.errstate(divide="ignore"):
        limit = float((room / size)[~fading].min())
    return min(limit, ratio / (1 - ratio) if ratio < 1 else 1 / (ratio - 1 + 1e-12))


class PeakToPeak:
    """Turns of a flow, each from one peak of the chosen state to the next."""

    def __init__(self, flow: Flow, state: int, period: float) -> None:
        self._flow = flow
        self._state = state
        self._period = period
        self._tallies = np.zeros(len(flow.equations.tallies))

    def __call__(self, logs: Array) -> Turn | None:
        start = np.concatenate([logs, self._tallies])
        for stretch in (1.2, 3, 12):
            times = np.linspace(0, stretch * self._period, int(_SAMPLES * stretch))
            values = self._flow.advance(start, times, TOLERANCE).values
            rising = np.diff(values[:, self._state]) > 0
            # After a leap the start may lie just short of its own peak, which does not count.
            peaks = [i + 1 for i in np.flatnonzero(rising[:-1] & ~rising[1:]) if not rising[:i].all()]
            if peaks:
                return self._ending_near(int(peaks[0]), times, values)
        return None

    def _ending_near(self, row: int, times: Array, values: Array) -> Turn | None:
        def after(delay: float) -> Array:
            span = np.array([0.0, delay])
            before = values[row - 1]
            return np.asarray(self._flow.advance(before, span, TOLERANCE).values[-1] if delay else before)

        try:
            delay = brentq(lambda t: self._flow.rates(after(t))[self._state], 0, 2 * times[1], xtol=1e-9 * times[1])
        except ValueError:  # the peak is lost in rounding: the swings have died away
            return None
        self._period = times[row - 1] + delay
        logs = np.vstack([values[:row], after(delay)])[:, : len(self._flow.alive)]
        return Turn(np.append(times[:row], self._period), logs)


def oscillation(times: Array, logs: Array) -> tuple[int, float] | None:
    """The column that swings most and its rough period, if the rows show three peaks or more."""
    steps = np.diff(logs, axis=0)
    peaks = (steps[:-1] > 0) & (steps[1:] <= 0)
    late = steps[len(steps) // 2 :]
    swings = np.minimum(np.maximum(late, 0).sum(axis=0), np.maximum(-late, 0).sum(axis=0))
    swings[peaks.sum(axis=0) < 3] = 0.0
    state = int(swings.argmax())
    if swings[state] < LEAST_SWING + 1e-9 * abs(logs[-1, state]):
        return None
    when = times[1:-1][peaks[:, state]]
    return state, float(when[-1] - when[-2])
