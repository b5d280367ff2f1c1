"""Follows one stretch so that every trough and peak is among its rows, however long the stretch is.

The times are first made about as close as the solver's own steps, so that no swing fits between two. A turning
point is then an event: a zero of a state's rate, bracketed by two times and placed by false position.
"""

import numpy as np

from fishery_core.dynamics.paths.integrator import Flow, Solution
from fishery_core.equations.model import Array

_FIRST_INTERVALS = 8
_STEPS_BETWEEN = 4  # of the solver, between two times. A swing takes dozens
_STARTING_STEPS = 20  # the tiny ones with which LSODA begins, whatever the path does
_MISSED = 1e-7  # of a logarithm: how far a turning point may lie beyond the nearest row
_ROUNDS = 10
_FEWEST_UNCOUNTED = 2000  # times, where the solver had to be restarted and its steps are not known


def through_turning_points(flow: Flow, start: Array, years: float, tolerance: float) -> Solution:
    """From `start` at time 0. Raises when the flow's budget is spent."""
    times = np.linspace(0, years, _FIRST_INTERVALS + 1)
    for _ in range(_ROUNDS):
        solution = flow.advance(start, times, tolerance)
        if not solution.complete or not flow.alive.size:
            break
        further = _between_steps(solution)
        if not further.size:
            further = _zeros_of_rates(flow, solution)
        if not further.size:
            break
        times = np.union1d(times, further)
    return solution


def _between_steps(solution: Solution) -> Array:
    """Further times, in each interval that the solver needed many steps to cross."""
    times = solution.times
    if solution.steps is None:
        return np.linspace(0, times[-1], _FEWEST_UNCOUNTED) if len(times) < _FEWEST_UNCOUNTED else np.zeros(0)
    steps = np.concatenate([solution.steps[:1] - _STARTING_STEPS, solution.steps[1:]])
    busy = np.flatnonzero(steps > _STEPS_BETWEEN)
    return np.concatenate([np.zeros(0), *(np.linspace(times[i], times[i + 1], int(steps[i]) + 1)[1:-1] for i in busy)])


def _zeros_of_rates(flow: Flow, solution: Solution) -> Array:
    """The times of the turning points that no row is yet close enough to."""
    rates = np.array([flow.rates(row) for row in solution.values])[:, : len(flow.alive)]  # (times, states)
    interval, state = np.nonzero(rates[:-1] * rates[1:] < 0)
    before, after = np.abs(rates[interval, state]), np.abs(rates[interval + 1, state])
    length = np.diff(solution.times)[interval]
    # Where the rate changes evenly, the logarithm is a parabola, whose vertex lies this far beyond the nearer row.
    beyond = np.minimum(before, after) ** 2 * length / (2 * (before + after))
    zeros = solution.times[interval] + length * before / (before + after)
    return np.asarray(zeros[beyond > _MISSED])
