"""The scenery of a phase portrait: neighbouring paths, the direction field and the nullclines."""

from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Equilibria
from fishery_core.dynamics.paths.integrator import Flow
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

_TOLERANCE = 1e-3  # of a logarithm: under a pixel
_WORK = 1500
_DIRECT = np.append(0, np.geomspace(3e-4, 1, 36))  # shares of the time, for paths that do not wind
_WINDING = np.linspace(0, 1, 90) ** 1.5
_LOW, _HIGH = 0.12, 1.0
_CORNERS = np.array([[_LOW, _LOW, _HIGH], [_HIGH, _LOW, _LOW], [_LOW, _HIGH, _LOW]])
_TURNS = 2.5
_ARROWS, _CELLS = 12, 48


@dataclass(frozen=True)
class Neighbour:
    times: Array
    states: Array  # a row for each state


def extent(path: Path, equilibria: Equilibria) -> Array:
    """For each state, a level a little above the path and the equilibria that are near its scale."""
    top = np.exp(path.logs.max(axis=0))
    for found in equilibria.isolated:
        point = found.point
        if found.stability != "unstable" or ((point <= 3 * top) | (top == 0)).all():
            top = np.where((point <= 30 * top) | (top == 0), np.maximum(top, point), top)
    return np.asarray(1.15 * np.where(top > 0, top, 1.0))


def neighbours(scenario: Scenario, equilibria: Equilibria, top: Array) -> list[Neighbour]:
    """Paths from the corners of the portrait, for long enough to show where they go.

    They are scenery, so one that would take much work is left out.
    """
    count = len(scenario.model.states)
    pace = max((abs(value.imag) for found in equilibria.isolated for value in found.eigenvalues), default=0.0)
    span = min(scenario.horizon, _TURNS * 2 * np.pi / pace if pace else np.inf)
    times = span * (_WINDING if pace else _DIRECT)
    starts = np.log(_CORNERS[:, np.arange(count) % 3] * top)
    found = []
    for start in starts:
        flow = Flow(scenario.model.equations, scenario.constants, start, Budget(_WORK))
        try:
            stretch = flow.advance(flow.start, times, _TOLERANCE)
        except OutOfWorkError:
            continue
        found.append(Neighbour(stretch.times, np.exp(stretch.values[:, :count].T.clip(max=700))))
    return found


def rates_at(scenario: Scenario, states: Array) -> Array:
    """The rates at states of any shape, whose first axis runs over the model's states."""
    flat = states.reshape(len(states), -1)
    return np.asarray(scenario.model.equations.balance(scenario.constants, flat)[0].reshape(states.shape))


def direction_field(scenario: Scenario, top: Array) -> tuple[Array, Array]:
    """The tails and heads of arrows of one length on the screen, for a model of two states."""
    ticks = (np.arange(_ARROWS) + 0.5) / _ARROWS
    tails = np.array(np.meshgrid(ticks, ticks)).reshape(2, -1) * top[:, None]
    rates = rates_at(scenario, tails)
    with np.errstate(all="ignore"):
        return tails, tails + rates / np.hypot(*(rates / top[:, None])) * 0.45 / _ARROWS


def nullclines(scenario: Scenario, top: Array) -> list[Array]:
    """For each of two states, segments on which it is steady, as (axis, segment, end). Marching squares."""
    ticks = np.linspace(1e-6, 1, _CELLS + 1)
    states = np.array(np.meshgrid(ticks * top[0], ticks * top[1]))
    growth = rates_at(scenario, states) / states
    low, high = slice(None, -1), slice(1, None)
    corners = [(low, low), (low, high), (high, high), (high, low)]
    places = np.array([states[:, rows, columns].reshape(2, -1) for rows, columns in corners]).transpose(1, 2, 0)
    lines = []
    for field in growth:
        here = np.array([field[corner].ravel() for corner in corners]).T
        there = np.roll(here, -1, axis=1)
        cell, edge = np.nonzero((here > 0) != (there > 0))
        share = here[cell, edge] / (here[cell, edge] - there[cell, edge])
        crossings = places[:, cell, edge] * (1 - share) + places[:, cell, (edge + 1) % 4] * share
        lines.append(crossings.reshape(2, -1, 2))
    return lines
