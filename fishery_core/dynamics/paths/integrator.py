"""Advances one run with LSODA, in logarithms, within a budget of work."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.integrate import ODEintWarning, Radau, odeint

from fishery_core.equations.log_form import log_form, primed
from fishery_core.equations.model import Array
from fishery_core.equations.rates import Equations
from fishery_core.work import Budget, OutOfWorkError

# Failures are read from odeint's report. A filter set here is safe under threads; catch_warnings is not.
warnings.filterwarnings("ignore", category=ODEintWarning)

_RELATIVE_TO_LOG = 1e-13  # lets a logarithm of -1e9 be less exact than one of 5
_STEPS_PER_INTERVAL = 200_000
_RESTARTS = 12
_CALM_WORK = 6_000  # evaluations within which LSODA crosses a calm stretch, unless it is stuck
_FEW_INTERVALS = 8
_STRIDES = 300
_STRIDE_WORK = 150  # evaluations that take as long as one step of Radau
_STRIDE_TOLERANCE = 1e-6  # for an estimate of third order, where the method is of fifth


@dataclass(frozen=True)
class Solution:
    """A row for each time that was reached: the logarithms that are alive, then the tallies.

    `steps` counts the solver's own in each interval, if one unbroken run crossed them all.
    """

    times: Array
    values: Array
    complete: bool
    steps: Array | None = None


class Flow:
    """A model's motion at fixed constants, for the states that are alive at `logs`."""

    def __init__(self, equations: Equations, constants: Array, logs: Array, budget: Budget) -> None:
        self.equations = equations
        self.constants = constants
        self.budget = budget
        logs = primed(equations, constants, logs[:, None])[:, 0]
        self.alive = np.flatnonzero(logs > -np.inf)
        self.start = np.concatenate([logs[self.alive], np.zeros(len(equations.tallies))])
        form = log_form(equations, tuple(self.alive.tolist()))
        self._rates, self._slopes = form.bind(constants[:, 0].tolist(), budget.spend)
        self._striding = False

    def rates(self, values: Array) -> Array:
        try:
            return np.array(self._rates(values), float)
        except StopIteration:
            raise OutOfWorkError from None

    def slopes(self, values: Array) -> Array:
        try:
            return np.asarray(self._slopes(values))
        except StopIteration:
            raise OutOfWorkError from None

    def logs(self, values: Array) -> Array:
        """The logarithms of all the model's states, from one row of values or from many."""
        logs = np.full((*values.shape[:-1], len(self.equations.states)), -np.inf)
        logs[..., self.alive] = values[..., : len(self.alive)]
        return logs

    def advance(self, start: Array, times: Array, tolerance: float) -> Solution:
        """From `start` at `times[0]`, as far as the solver can get. Raises when the budget is spent."""
        if not start.size:
            return Solution(times, np.zeros((len(times), 0)), complete=True)
        values, steps_so_far = self._counted_attempt(start, times, tolerance, 0.0)
        if len(values) == len(times):
            steps = steps_so_far.copy()
            steps[1:] -= steps_so_far[:-1]
            return Solution(times, values, complete=True, steps=steps)
        for restart in range(_RESTARTS):
            reached = len(values)
            if reached == len(times):
                break
            # LSODA gives up when a long calm ends abruptly. From close by, with short steps, it does not.
            longest = (times[reached] - times[reached - 1]) / 4 ** (restart + 1)
            across = self._attempt(values[-1], times[reached - 1 : reached + 1], tolerance, longest)
            if len(across) == 2:
                values = np.concatenate([values, self._attempt(across[1], times[reached:], tolerance, 0.0)])
            elif restart >= 3:
                break
        return Solution(times[: len(values)], values, complete=len(values) == len(times))

    def coast(self, start: Array, times: Array, tolerance: float) -> Solution:
        """As `advance`, for a long stretch that is expected to be calm. It may end early, where the calm does.

        LSODA can stick at short steps there: it may miss stiffness when nothing moves, and its stiff
        formulas are unstable beside a lightly damped spiral. Radau is slower by the step, but A-stable.
        """
        if not self._striding:
            trial = Flow(self.equations, self.constants, self.logs(start), Budget(_CALM_WORK))
            try:
                values = trial._attempt(start, times, tolerance, 0.0)
            except OutOfWorkError:
                values = start[None]
            self.budget.charge(trial.budget.spent)
            if len(values) == len(times):
                return Solution(times, values, complete=True)
        values = self._stride(start, times)
        self._striding = len(values) == len(times)
        if len(values) == 1:
            return self.advance(start, times[:_FEW_INTERVALS], tolerance)
        return Solution(times[: len(values)], values, complete=True)

    def _stride(self, start: Array, times: Array) -> Array:
        """The rows that Radau reaches in a limited number of steps. It keeps no check on the tallies."""
        rows = [start]
        try:
            solver = Radau(
                lambda _, values: self.rates(values),
                times[0],
                start,
                times[-1],
                jac=lambda _, values: self.slopes(values),
                rtol=_RELATIVE_TO_LOG,
                atol=np.where(np.arange(len(start)) < len(self.alive), _STRIDE_TOLERANCE, np.inf),
            )
            for _ in range(_STRIDES):
                self.budget.charge(_STRIDE_WORK)
                solver.step()
                if solver.status == "failed":
                    break
                rows.extend(solver.dense_output()(times[len(rows) : np.searchsorted(times, solver.t, "right")]).T)
                if solver.status == "finished":
                    break
        except (ArithmeticError, ValueError):  # the rates or their slopes are no longer finite
            pass
        return np.array(rows)

    def _attempt(self, start: Array, times: Array, tolerance: float, longest_step: float) -> Array:
        return self._counted_attempt(start, times, tolerance, longest_step)[0]

    def _counted_attempt(
        self, start: Array, times: Array, tolerance: float, longest_step: float
    ) -> tuple[Array, Array]:
        """The rows that are reached, and the number of steps taken by each time after the first."""
        if len(times) == 1:
            return start[None], np.zeros(0)
        relative = np.full(len(start), _RELATIVE_TO_LOG)
        relative[len(self.alive) :] = tolerance
        try:
            values, report = odeint(
                self._rates,
                start,
                times - times[0],
                Dfun=self._slopes,
                rtol=relative,
                atol=tolerance,
                hmax=longest_step,
                mxstep=_STEPS_PER_INTERVAL,
                full_output=True,
            )
        except StopIteration:
            raise OutOfWorkError from None
        except ArithmeticError:
            return start[None], np.zeros(0)
        good = np.isfinite(values[1:]).all(axis=1)
        if report["message"] != "Integration successful.":
            good &= report["tcur"] >= times[1:] - times[0]
            good[-1] = False
        return np.asarray(values if good.all() else values[: 1 + good.argmin()]), report["nst"]
