"""The fate of a start under recurring measures that have no common period, or none short enough to follow.

No state repeats, so none can be solved for. The path is followed a window of years at a time, beside a twin that
starts a little way off. Once the two have met, the path has forgotten its start and moves with the measures alone:
that is the long run, which is watched until its range stops widening. A path that never forgets has no answer here.
"""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.fate.outcome import Outcome, cycle_through, years_lost
from fishery_core.dynamics.fate.period_map import FADED, PeriodMap
from fishery_core.dynamics.paths.path import Path
from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.equations.model import Array
from fishery_core.work import Budget

_WORK = 2_400_000  # without leaps, a scarce start takes as long as it takes
_NUDGE, _MET = 0.03, 1e-4  # of a logarithm: the twin's distance at first, and once the start is forgotten
_TRENDING = 0.02  # change of a logarithm in one window
_FEWEST_WINDOWS, _FEWEST_EDGES = 8, 1000  # to be watched
_WIDENING, _LEAST_WIDENING = 0.01, 1e-3  # of a swing, and of a logarithm
_HARMONICS = 4


def quasi_periodic_fate(schedule: Schedule, opening: Path) -> Outcome:
    """Follows on from the `opening`, which ends at a new year, past every one-off change. Raises if out of work."""
    run = _Run(schedule, opening)
    run.forget_the_start()
    logs, capped = run.watch()
    fading = run.fading()
    if not (fading | run.forgotten).all():
        return Outcome("unresolved")  # a stock that had all but vanished has turned round
    scenario, vanishing = schedule.scenario, np.zeros(opening.logs.shape[1], dtype=bool)
    vanishing[run.alive] = fading
    lost = years_lost(scenario, np.array(run.years), np.array(run.ends), vanishing)
    if fading.all():
        return Outcome("settles", scenario.model.named(np.zeros(len(vanishing))), lost, capped=capped)
    cycle = cycle_through(scenario.model, np.where(vanishing, -np.inf, logs), None)
    return Outcome("cycles", lost=lost, cycle=cycle, capped=capped)


def slowest_beat(periods: list[float]) -> float:
    """The years that two measures, nearly in step, take to pass through every phase of one another."""
    harmonics = list(itertools.product(range(1, _HARMONICS + 1), repeat=2))
    slips = [
        abs(p / one - q / other)
        for one, other in itertools.combinations(periods, 2)
        for p, q in harmonics
        if not math.isclose(p / one, q / other, rel_tol=Schedule.IN_STEP)
    ]
    return 1 / min(slips, default=math.inf)


class _Run:
    """`ends` has a row of all the model's logarithms for each of the `years`."""

    def __init__(self, schedule: Schedule, opening: Path) -> None:
        self._schedule, self._budget = schedule, Budget(_WORK)
        self._length = float(math.ceil(max(schedule.periods)))
        self.years: list[float] = opening.times.tolist()
        self.ends: list[Array] = list(opening.logs)
        self.alive = np.flatnonzero(opening.logs[-1] > -np.inf)
        self.forgotten = np.zeros(len(self.alive), dtype=bool)
        self._peaks = opening.logs.max(axis=0)[self.alive]
        self._opened = len(self.ends) - 1

    @property
    def _logs(self) -> Array:
        return np.asarray(self.ends[-1][self.alive])

    def _windows(self) -> Iterator[PeriodMap]:
        while True:
            yield PeriodMap(self._schedule, self.years[-1], self.ends[-1], self._budget, self._length)

    def _move(self, window: PeriodMap, logs: Array) -> None:
        self.years.append(self.years[-1] + self._length)
        self.ends.append(window.whole(logs[-1]))
        self._peaks = np.maximum(self._peaks, logs.max(axis=0))

    def fading(self) -> Flags:
        """The states that are far below their peaks, and have fallen over the last quarter of the windows."""
        earlier = self.ends[-2 - (len(self.ends) - self._opened) // 4][self.alive]
        return np.asarray((self._logs < self._peaks - FADED) & (self._logs < earlier) & ~self.forgotten)

    def forget_the_start(self) -> None:
        twin: Array | None = None
        for window in self._windows():
            passed = window(self._logs, samples=1)
            self._move(window, passed.logs)
            fading = self.fading()
            if twin is not None:
                twin = window(twin, samples=1).logs[-1]
                met = np.abs(twin - self._logs) < _MET
                if (met | fading).all():
                    self.forgotten = met
                    return
            elif (fading | (np.abs(passed.drift) < _TRENDING + np.ptp(passed.logs, axis=0) / 2)).all():
                twin = self._logs + _NUDGE  # no sooner, since a path that still trends is not worth following twice

    def watch(self) -> tuple[Array, frozenset[str]]:
        """Rows of logarithms (the lowest, the highest and the last), and the quotas that were held back."""
        least = max(
            _FEWEST_WINDOWS,
            _FEWEST_EDGES / self._schedule.count_edges(self._length),
            slowest_beat(self._schedule.periods) / self._length,
        )
        low, high, capped, widened = self._logs, self._logs, frozenset[str](), 0
        marked = np.zeros(len(self.alive))  # the swing when it last widened by much
        for count, window in enumerate(self._windows(), 1):
            passed = window(self._logs, samples=None)
            self._move(window, passed.logs)
            low, high = np.minimum(low, passed.logs.min(axis=0)), np.maximum(high, passed.logs.max(axis=0))
            capped |= passed.capped
            if (high - low > (1 + _WIDENING) * marked + _LEAST_WIDENING)[self.forgotten].any():
                marked, widened = high - low, count
            if count >= max(least, 2 * widened):
                break
        return window.whole(np.array([low, high, self._logs])), capped
