"""Advances thousands of runs together in NumPy, each with its own steps and its own error control.

The method is Dormand and Prince's 5(4) pair, in logarithms. No run's steps depend on another's, so
a member gets the answer that it would get alone. A stiff one is handed to LSODA, and one that has
provably come to rest is no longer stepped.
"""

from collections.abc import Iterable

import numpy as np
from scipy.integrate import RK45

from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.dynamics.paths.integrator import Flow
from fishery_core.equations.array_form import array_form
from fishery_core.equations.functions import LOG_LIMIT
from fishery_core.equations.log_form import log_form, primed
from fishery_core.equations.model import Array
from fishery_core.equations.rates import Equations
from fishery_core.work import Budget, OutOfWorkError

TOLERANCE = 2e-6  # of a logarithm, in each step
BATCH = 10_000  # runs: enough to spread the cost of each NumPy call, and few enough to bound memory

_STAGES = [RK45.A[stage, :stage] for stage in range(1, 6)] + [RK45.B]
_FIRST_STEP = 0.05
_LONE_WORK = 60_000  # evaluations for one stiff run over one stretch
_PASS_WORK = 50  # single evaluations that cost as much as one pass over an empty batch,
_RUNS_PER_EVALUATION = 30  # and the steps of one state of one run that cost as much as one evaluation
_MOST_PASSES = 4000
_ORDINARY = -300.0  # the logarithm above which states can safely be divided by one another


class Ensemble:
    """Runs as columns. `logs` has a row for each state; a run that could not be followed turns to NaN."""

    def __init__(
        self, equations: Equations, logs: Array, budget: Budget, *, tallies: bool = False, tolerance: float = TOLERANCE
    ) -> None:
        self.logs = logs.copy()
        self._equations = equations
        self._budget = budget
        self._tolerance = tolerance
        self._with_tallies = tallies
        self._steps = np.full(logs.shape[1], _FIRST_STEP)
        self._constants = np.zeros((0, 0))

    def use(self, constants: Array) -> None:
        """Sets the constants from now on: one column for each run, or one for all."""
        if np.array_equal(constants, self._constants):
            return
        self._constants = constants
        with np.errstate(all="ignore"):
            if np.isneginf(self.logs).any():
                self.logs = primed(self._equations, constants, self.logs)
        self._alive = np.flatnonzero((self.logs > -np.inf).any(axis=1))
        self._form = array_form(log_form(self._equations, tuple(self._alive.tolist())), self._with_tallies)
        self._shared = (constants == constants[:, :1]).all(axis=1)
        self._moving = np.flatnonzero(~np.isnan(self.logs).any(axis=0))
        self._rates = np.zeros((self._form.rows, self.logs.shape[1]))
        self._fresh = True

    def jump_to(self, logs: Array) -> None:
        """Puts the runs somewhere else. `use` must follow."""
        self.logs, self._constants = logs.copy(), np.zeros((0, 0))

    def advance(self, years: float) -> Array:
        """Moves every run on, and returns what each tally gained, with a row for each."""
        count, runs = len(self._alive), self._moving
        start = self.logs.take(runs, axis=1)[self._alive]
        # Runs at rest keep their rates. What this gives the others is replaced below.
        gains = self._rates[count:] * years
        for state, rate in zip(self._alive, self._rates, strict=False):
            self.logs[state] += rate * years
        if runs.size and count:
            with np.errstate(all="ignore"):
                before, constants = self._rates.take(runs, axis=1), self._constants_of(runs)
                if self._fresh:
                    self._form.rates(constants, start, before, np.empty((self._form.scratch, runs.size)))
                ends, after = self._stepped(runs, constants, start, before, years)
                _put([*(self.logs[state] for state in self._alive), *gains], runs, ends)
                _put(self._rates, runs, after)
                if not self._fresh:
                    self._retire(np.abs(after[:count] - before[:count]).max(axis=0))
        self._fresh = False
        return np.asarray(gains)

    def _constants_of(self, runs: Indices) -> list[Array | float]:
        rows = zip(self._constants, self._shared, strict=True)
        return [float(row[0]) if shared else row.take(runs) for row, shared in rows]

    def _stepped(
        self, runs: Indices, constants: list[Array | float], start: Array, rates: Array, years: float
    ) -> tuple[Array, Array]:
        """The logarithms and the tallies at the end of the stretch, and their rates there."""
        rows, passes = len(rates), 0
        values = np.vstack([start, np.zeros((rows - len(start), len(runs)))])
        places, left, steps = np.arange(len(runs)), np.full(len(runs), float(years)), self._steps[runs]
        ends, end_rates = np.empty((2, rows, len(runs)))
        while size := places.size:
            scratch, slopes, trial = (np.empty((*n, size)) for n in ((self._form.scratch,), (7, rows), (rows,)))
            slopes[0] = rates
            going, stiff = left > 0, False
            # Finished runs take steps of no length until there are enough to be worth removing.
            while not stiff and (busy := int(np.count_nonzero(going))) and size - busy < 150 + size // 6:
                passes += 1
                stiff = passes > min(60 + 3 * busy, _MOST_PASSES)
                self._budget.charge(_PASS_WORK + size * rows // _RUNS_PER_EVALUATION)
                step = left / np.maximum(np.ceil(left / steps), 1.0)
                error = self._attempt(constants, values, step, slopes, trial, scratch)
                failed = np.flatnonzero(~(error <= self._tolerance))
                trial[:, failed], slopes[6][:, failed] = values[:, failed], slopes[0][:, failed]
                values, trial, slopes[0] = trial, values, slopes[6]
                growth = np.fmax(np.minimum(0.9 * (self._tolerance / error).astype("f4") ** 0.2, 5.0), 0.2)
                np.multiply(step, growth, out=steps, where=going)
                step[failed] = 0.0
                left -= step
                going = left > 0
            rates = slopes[0]
            for i in np.flatnonzero(going) if stiff else ():
                values[:, i], rates[:, i] = self._alone(runs[places[i]], values[:, i], left[i])
                steps[i], going[i] = _FIRST_STEP, False
            if size == len(runs):
                ends, end_rates = values, rates
            else:
                _put([*ends, *end_rates], places, [*values, *rates])
            self._steps[runs[places]] = steps
            kept = np.flatnonzero(going)
            places, left, steps = places[kept], left[kept], steps[kept]
            values, rates = values.take(kept, axis=1), rates.take(kept, axis=1)
            constants = [row.take(kept) if isinstance(row, np.ndarray) else row for row in constants]
        return ends, end_rates

    def _attempt(
        self, constants: list[Array | float], values: Array, step: Array, slopes: Array, trial: Array, scratch: Array
    ) -> Array:
        """One step of every run, into `trial`. Returns each run's largest error in a logarithm."""
        count = len(self._alive)
        flat, flat_trial = slopes.reshape(7, -1), trial.reshape(-1)
        rates = self._form.quick_rates if values[:count].min() > _ORDINARY else self._form.rates
        for stage, weights in enumerate(_STAGES, 1):
            np.dot(weights, flat[:stage], out=flat_trial)
            trial *= step
            trial += values
            rates(constants, trial[:count], slopes[stage], scratch)
        errors = np.dot(RK45.E, flat).reshape(trial.shape)[:count]
        return np.asarray(np.abs(errors, out=errors).max(axis=0) * step)

    def _alone(self, run: int, values: Array, years: float) -> tuple[Array, Array]:
        """The rest of the stretch for one stiff run, and its rates at the end."""
        count, rows = len(self._alive), len(values)
        logs = np.full(len(self.logs), -np.inf)
        logs[self._alive] = values[:count]
        budget = Budget(_LONE_WORK)
        flow = Flow(self._equations, self._constants[:, [run if self._constants.shape[1] > 1 else 0]], logs, budget)
        failed = np.full(rows, np.nan)
        try:
            stretch = flow.advance(flow.start, np.array([0.0, years]), self._tolerance / 1000)
            end, rates = stretch.values[-1], flow.rates(stretch.values[-1])
        except OutOfWorkError:
            return failed, failed
        finally:
            self._budget.charge(budget.spent + 4 * _PASS_WORK)
        if not stretch.complete or len(flow.alive) != count or end[:count].max() > LOG_LIMIT:
            return failed, failed
        return np.concatenate([end[:count], values[count:] + end[count:rows]]), rates[:rows]

    def _retire(self, change_of_rate: Array) -> None:
        """Stops stepping the runs that have failed, and those that can no longer move by the tolerance.

        Where each diagonal entry of the Jacobian outweighs the rest of its row by m, a run stays
        within rate/m of where it is (the logarithmic norm: Dahlquist, 1958). A dwindling stock
        that no longer affects anything is left out of that test, and keeps its rate of decline.
        """
        count = len(self._alive)
        done = np.isnan(change_of_rate)
        calm = np.flatnonzero(change_of_rate < 30 * self._tolerance)
        if calm.size:
            runs = self._moving[calm]
            matrix = np.empty((count * count, len(runs)))
            entries = self._form.slopes(self._constants_of(runs), self.logs.take(runs, axis=1)[self._alive])
            for row, entry in zip(matrix, entries, strict=True):
                row[:] = entry
            diagonal, sizes = matrix[:: count + 1], np.abs(matrix).reshape(count, count, -1)
            rates = self._rates[:count].take(runs, axis=1)
            fading = (rates < 0) & (sizes.max(axis=0) < self._tolerance / 100)
            margin = np.where(fading, np.inf, -2 * diagonal - sizes.sum(axis=1)).min(axis=0)
            # What is left to move would shift a dwindling stock's rate, year after year.
            allowed = np.where(fading.any(axis=0), 0.02, 1.0) * self._tolerance
            resting = (margin > 0) & (np.where(fading, 0.0, np.abs(rates)).max(axis=0) < margin * allowed)
            _put(self._rates[:count], runs[resting], (rates * fading).compress(resting, axis=1))
            done[calm[resting]] = True
        self._moving = self._moving[~done]


def _put(table: Iterable[Array], columns: Indices, values: Iterable[Array]) -> None:
    """`table[:, columns] = values`, a row at a time, which NumPy does several times faster."""
    for row, new in zip(table, values, strict=True):
        row[columns] = new
