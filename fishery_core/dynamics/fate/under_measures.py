"""The fate of a start with its changes and rules in force, whatever the horizon.

Once the last one-off change has passed, either the constants hold for ever, and the usual search
applies, or something recurs. Then the path is followed from period to period, leaping where it can,
until it repeats itself, swings within lasting bounds, or outgrows every scale.
"""

import math
from dataclasses import replace

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.fate.outcome import OUTCOME_WORK, Outcome, cycle_through, long_run, years_lost
from fishery_core.dynamics.fate.period_map import FADED, NOISE, Period, PeriodMap, longest_leap
from fishery_core.dynamics.fate.quasi_periodic import quasi_periodic_fate
from fishery_core.dynamics.paths.path import Path, drawing_grid, follow
from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

_TOLERANCE = 1e-10
_CLOSED = 1e-6  # of a logarithm: what is left to move, in all the periods to come
_BLURRED = 1e-3  # the same, once the drift is no more than the solver's error
_VAST, _FAR, _DEEP = 60.0, 14.0, -1e6  # a state has escaped if vast, or if far out while another is this deep
_LONGEST_ORBIT = 24  # periods
_SAMPLES = 400
_EDGE_WORK = 10  # evaluations: far fewer than any stretch takes
_LEAP_ERROR = 3e-3  # of a logarithm
_WORTH_LEAPING = 4  # periods
_FOR_EVER = 2.0**26  # periods
_LONGEST_BURST = 256
_ENOUGH = 256  # periods sampled, before swings are called lasting
_REBOUNDS = 3
_SETTLED_RANGE, _IRREGULAR_RANGE = 0.01, 0.15  # of a swing


def fate_under_measures(scenario: Scenario, work: int = OUTCOME_WORK) -> Outcome:
    schedule, budget = Schedule(scenario), Budget(work)
    try:
        with np.errstate(all="ignore"):
            if (final := lasting_values(scenario)) is not None:
                path = _opening(schedule, schedule.last_one_off + 1, budget)
                return long_run(replace(path, scenario=final), find_equilibria(final), work, from_rest=False)
            period = schedule.period or 1.0
            if math.isinf(period):
                return quasi_periodic_fate(schedule, _opening(schedule, math.ceil(schedule.last_one_off) + 1, budget))
            path = _opening(schedule, period * (math.ceil(schedule.last_one_off / period) + 1), budget)
            search = _Search(path, PeriodMap(schedule, float(path.times[-1]), path.logs[-1], budget, period))
            try:
                return search.run()
            except OutOfWorkError:
                return search.best_guess()
    except ComputationError:
        return Outcome("unresolved")


def lasting_values(scenario: Scenario) -> Scenario | None:
    """The scenario at the values that hold for ever after its last change, unless something recurs or rules."""
    if not scenario.is_managed:
        return scenario
    schedule = Schedule(scenario)
    if schedule.period is not None or scenario.rules:
        return None
    return scenario.base.with_parameters(schedule.changed_at(schedule.last_one_off * (1 + 1e-12)))


def _opening(schedule: Schedule, years: float, budget: Budget) -> Path:
    if schedule.count_edges(years) * _EDGE_WORK > budget.left:
        raise OutOfWorkError  # before the edges take any memory
    times = np.union1d(drawing_grid(years, min(_SAMPLES, int(8 * years) + 8)), schedule.edges(0, years))
    path = follow(schedule.scenario, times, _TOLERANCE, budget)
    if path.stopped:
        raise ComputationError(path.stopped)
    return path


def _rebounds(logs: Array, tops: Array) -> Array:
    """How often each state, having all but vanished, climbs back to its top."""
    sides = (logs >= tops).astype(int) - (logs < tops - FADED)
    return np.array([np.count_nonzero(np.diff(side[side != 0]) > 0) for side in sides.T])


class _Search:
    """The periods that have been followed in full, each with the year in which it began."""

    def __init__(self, opening: Path, one_period: PeriodMap) -> None:
        self.opening, self.one_period, self.scenario = opening, one_period, opening.scenario
        self.years, self.periods = [float(opening.times[-1])], [one_period(opening.logs[-1, one_period.alive])]
        self.peaks: Array = opening.logs.max(axis=0)[one_period.alive]
        self.scale = math.log(max(self.scenario.start.max(), 1.0))
        self.most = 64.0  # periods that the next leap may take
        self.creep, self.heading = 0.2, np.zeros(len(self.peaks))

    @property
    def logs(self) -> Array:
        return np.asarray(self.periods[-1].logs[0])

    @property
    def faded(self) -> Flags:
        return np.asarray(self.periods[-1].logs.max(axis=0) < self.peaks - FADED)

    def run(self) -> Outcome:
        """Ends with an outcome, or when the budget is spent."""
        burst, reviewed = 2, _ENOUGH // 2
        while self.logs.size:
            slopes = self.one_period.slopes(self.periods[-1], self.faded)
            if outcome := self._escaped() or self._periodic(slopes):
                return outcome
            if self._leapt(slopes):
                burst = max(2, burst // 2)
            else:
                for _ in range(burst):
                    self._step(1, self.one_period(self.periods[-1].logs[-1]))
                if outcome := self._orbit(burst):
                    return outcome
                self._carry_slow_states(burst)
                burst = min(2 * burst, _LONGEST_BURST)
            if len(self.periods) >= max(_ENOUGH, 1.3 * reviewed):
                reviewed = len(self.periods)
                if outcome := self._lasting_swings():
                    return outcome
        return self._repeating(self.periods, self.faded, None)

    def _step(self, periods: float, period: Period) -> None:
        self.years.append(self.years[-1] + periods * self.one_period.length)
        self.periods.append(period)
        self.peaks = np.maximum(self.peaks, period.logs.max(axis=0))

    def _leapt(self, slopes: Array) -> bool:
        """A state far below its peak affects little, so it may move further, and less exactly."""
        drift, depth = self.periods[-1].drift, np.maximum(self.peaks - self.logs - 8, 0.0)
        room, allowed = 1 + depth * np.where(drift < 0, 2.0, 0.5), _LEAP_ERROR + 0.05 * depth
        while (leap := longest_leap(slopes, drift, room, self.most)).periods >= _WORTH_LEAPING:
            landed = self.one_period(self.logs + leap.shift)
            miss = float(np.abs(leap.error(landed.drift) / allowed).max())
            self.most = leap.periods * (16 if miss < 0.01 else 2 if miss < 0.2 else 1 if miss <= 1 else 0.4)
            if miss <= 1:
                self._step(leap.periods, landed)
                return True
        self.most = max(self.most, 2 * _WORTH_LEAPING)
        return False

    def _carry_slow_states(self, burst: int) -> None:
        """A rule that opens and closes the fishery by turns has no smooth map. Slow states then leap by themselves."""
        drifts = np.array([period.drift for period in self.periods[-burst:]])
        total = drifts.sum(axis=0)
        slow = (np.abs(total) > 0.9 * np.abs(drifts).sum(axis=0)) & (np.abs(total) < self.creep / 2)
        if burst < 16 or not slow.any() or np.abs(drifts).max() < 30 * np.abs(drifts[:, slow]).max():
            return
        self.creep /= 2 if (total * self.heading)[slow].sum() < 0 else 1
        bursts = self.creep / float(np.abs(total[slow]).max())
        self.heading = np.where(slow, total, 0.0)
        self._step(1 + bursts * burst, self.one_period(self.periods[-1].logs[-1] + bursts * self.heading))

    def _escaped(self) -> Outcome | None:
        drift, height = self.periods[-1].drift, self.logs - self.scale
        growing = (drift > 0) & (height > (_FAR if self.logs.min() < _DEEP else _VAST))
        if not growing.any():
            return None
        names = tuple(self.scenario.model.state_names[i] for i in self.one_period.alive[growing])
        lost = self._lost(self.faded & (drift < 0))
        return Outcome("unbounded", lost=lost, growing=names, capped=self.periods[-1].capped)

    def _periodic(self, slopes: Array) -> Outcome | None:
        """Whether all the periods to come would leave every state where it is, but for those that are fading."""
        drift, faded = self.periods[-1].drift, self.faded
        # A tiny stock that persists would grow from a little lower down. One that is lost falls from there too.
        lower = drift - 0.2 * (slopes - np.eye(len(drift))) @ faded
        fading = faded & (drift < 0) & (lower < 0)
        room = _CLOSED if np.abs(drift[~fading]).max(initial=0.0) > NOISE else _BLURRED
        rest = longest_leap(slopes[np.ix_(~fading, ~fading)], drift[~fading], room, _FOR_EVER)
        if rest.periods < _FOR_EVER:
            return None
        logs = self.logs.copy()
        logs[~fading] += rest.shift
        return self._repeating([self.one_period(logs)], fading, self.one_period.length)

    def _orbit(self, burst: int) -> Outcome | None:
        """A state that takes several periods to repeat, found among the last that were followed one by one."""
        for count in range(2, min(burst, _LONGEST_ORBIT) + 1):
            periods = self.periods[-count:]
            drift = periods[-1].logs[-1] - periods[0].logs[0]
            fading = self.faded & (drift < -_CLOSED)
            swing = np.abs(periods[-1].drift[~fading]).max(initial=0.0)
            if swing > 1e3 * _CLOSED and np.abs(drift[~fading]).max() < _CLOSED / 10:
                return self._repeating(periods, fading, count * self.one_period.length)
        return None

    def _lasting_swings(self) -> Outcome | None:
        """Swings from period to period whose highs and lows are the same in the last two quarters of the search.

        Irregular swings never quite repeat their extremes, so the longer they last, the less is asked.
        """
        leeway = min(_SETTLED_RANGE * (len(self.periods) / _ENOUGH) ** 3, _IRREGULAR_RANGE)
        quarter = len(self.periods) // 4
        recent = self.periods[-quarter:]
        third, fourth = (np.vstack([p.logs for p in part]) for part in (self.periods[-2 * quarter : -quarter], recent))
        fading = (fourth.max(axis=0) < self.peaks - FADED) & (fourth.max(axis=0) < third.max(axis=0) - 1)
        swing = np.ptp([period.logs[0] for period in recent], axis=0)
        shift = np.abs([fourth.max(0) - third.max(0), fourth.min(0) - third.min(0)]).max(axis=0)
        steady = (shift <= leeway * swing + 100 * _CLOSED)[~fading].all()
        return self._repeating(recent, fading, None) if steady and swing[~fading].max(initial=0) > 1e-3 else None

    def best_guess(self) -> Outcome:
        """Out of work. Wide swings, in which every state keeps coming back, are an irregular cycle."""
        if len(self.periods) < _ENOUGH:
            return Outcome("unresolved")
        recent = self.periods[len(self.periods) // 3 :]
        logs = np.vstack([period.logs for period in recent])
        first, second = np.array_split(logs, 2)
        returning = np.abs(second.max(axis=0) - first.max(axis=0)) < 1
        wide = np.ptp([period.logs[0] for period in recent[len(recent) // 2 :]], axis=0) > 2
        # With nothing to damp them, seasons push the swings wider at random, and the peaks never settle.
        rebounding = _rebounds(second, self.opening.logs.max(axis=0)[self.one_period.alive]) >= _REBOUNDS
        if (returning & wide).all() or rebounding.all():
            return self._repeating(recent, np.zeros_like(wide), None)
        return Outcome("unresolved")

    def _with_turning_points(self, periods: list[Period], fading: Flags) -> list[Period]:
        """Each period followed again, through its troughs and peaks. Of very many, only the most extreme are."""
        if fading.all():
            return periods
        extremes = np.array([[*p.logs.min(axis=0)[~fading], *-p.logs.max(axis=0)[~fading]] for p in periods])
        ranks = extremes.argsort(axis=0).argsort(axis=0).min(axis=1)  # (periods,): the best place in any column
        chosen = set(ranks.argsort()[:_LONGEST_ORBIT].tolist())
        exact = self.one_period.within(Budget(OUTCOME_WORK))  # the search may have spent its own
        return [exact(period.logs[0], None) if i in chosen else period for i, period in enumerate(periods)]

    def _repeating(self, periods: list[Period], fading: Flags, length: float | None) -> Outcome:
        periods = self._with_turning_points(periods, fading)
        model, capped = self.scenario.model, frozenset[str]().union(*(period.capped for period in periods))
        logs = self.one_period.whole(np.where(fading, -np.inf, np.vstack([period.logs for period in periods])))
        levels = np.exp(logs)
        if (np.ptp(levels, axis=0) <= 10 * _CLOSED * levels.max(axis=0)).all():
            return Outcome("settles", model.named(levels[-1]), self._lost(fading), capped=capped)
        return Outcome("cycles", lost=self._lost(fading), cycle=cycle_through(model, logs, length), capped=capped)

    def _lost(self, fading: Flags) -> dict[str, float | None]:
        if not fading.any():
            return {}
        times = [year + period.times[:-1] for year, period in zip(self.years, self.periods, strict=True)]
        logs = self.one_period.whole(np.vstack([period.logs[:-1] for period in self.periods]))
        vanishing = self.one_period.whole(fading.astype(float)) > 0
        return years_lost(
            self.scenario, np.concatenate([self.opening.times, *times]), np.vstack([self.opening.logs, logs]), vanishing
        )
