"""Refines a point of the survey into an exact optimum, or an exact open-access state.

The unknowns are the efforts and the stocks together, with the steady state as a constraint. In
those terms a fold is as smooth as any other point, and floors are simple bounds.
"""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import least_squares, minimize

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.equations.model import Array
from fishery_core.management.yields import FARTHEST, Goal, Yields, efforts_named, total, yields_at

_MARGINS = (1e-7, 1e-5, 1e-3)  # of stability, as shares of the fastest rate, tried in turn
_VANISHING = 1e-5  # of the level that the search began at
_STEP = 1e-6
_FACTORS = np.exp(np.outer([-1, 1], np.geomspace(3e-4, 1, 12)).ravel())
_MOST_CLIMBS = 30
_STANDSTILL = 1e-10  # of the scaled unknowns


class _StandstillError(Exception):
    """At a corner SLSQP can miss its own test of convergence, and go on searching where it stands."""


class _Problem:
    """Scaled unknowns as a column: the efforts, then the states that are present."""

    def __init__(self, start: Yields, natural: Array) -> None:
        self.scenario = start.scenario
        self.fleets = len(natural)
        self.present: Flags = start.states[:, 0] > 0
        effort_scale = np.maximum(start.efforts[:, 0], 0.2 * natural)
        self.scale = np.concatenate([np.where(natural > 0, effort_scale, 1.0), start.states[self.present, 0]])
        self.guess = np.concatenate([start.efforts[:, 0], start.states[self.present, 0]]) / self.scale
        self.upper = np.concatenate([FARTHEST * natural, np.full(self.present.sum(), np.inf)]) / self.scale
        constants, states = self._at(self.guess[:, None])
        self.sizes = self.scenario.model.equations.balance(constants, states)[1] / np.where(states > 0, states, 1.0)
        self.sizes[self.sizes == 0] = 1.0

    def split(self, unknowns: Array) -> tuple[Array, Array]:
        values = unknowns * self.scale[:, None]
        states = np.zeros((len(self.present), unknowns.shape[1]))
        states[self.present] = values[self.fleets :]
        return values[: self.fleets], states

    def _at(self, unknowns: Array) -> tuple[Array, Array]:
        efforts, states = self.split(unknowns)
        parameters: dict[str, Array | float] = {**self.scenario.parameters, **efforts_named(self.scenario, efforts)}
        return self.scenario.model.equations.constants_at(parameters), states

    def growth(self, unknowns: Array) -> Array:
        """The rate per head of each state that is present, which is zero at a steady state."""
        constants, states = self._at(unknowns)
        rates = self.scenario.model.equations.balance(constants, states)[0] / self.sizes
        return np.asarray(rates[self.present] / states[self.present])

    def damping(self, unknowns: Array) -> Array:
        jacobians = np.nan_to_num(self.scenario.model.equations.jacobian(*self._at(unknowns)))
        return np.asarray(-np.linalg.eigvals(jacobians.clip(-1e100, 1e100)).real.max(axis=1) / self.sizes.max())

    def confirmed(self, unknowns: Array) -> Yields | None:
        """The stable equilibrium at these efforts, found afresh, if it is the one that the unknowns hold."""
        efforts, states = self.split(unknowns[:, None])
        efforts[unknowns[: self.fleets] < 1e-9] = 0.0
        found = yields_at(self.scenario, efforts)
        same = (np.abs(found.states - states) <= 1e-3 * states).all(axis=0)
        return found[np.flatnonzero(same)[:1]] if same.any() else None


def optimum(start: Yields, goal: Goal, floors: Array, natural: Array) -> Yields | None:
    """The best point with the same stocks present as `start`; None if it lies where one of them vanishes."""
    problem = _Problem(start, natural)
    if not problem.present.any():
        return start
    size = float(np.abs(start.total(goal)).max()) or float(start.states.max()) * float(problem.sizes.max())
    lower = np.concatenate([np.zeros(problem.fleets), floors[problem.present] * (1 + 1e-10)]) / problem.scale
    lower[problem.fleets :] = lower[problem.fleets :].clip(_VANISHING / 10)
    memory: dict[bytes, Array] = {}

    def table(unknowns: Array) -> Array:
        """Rows for the loss, the damping and the growth; columns for the value and central differences."""
        if (key := unknowns.tobytes()) not in memory:
            steps = _STEP * np.concatenate([np.ones(problem.fleets), unknowns[problem.fleets :]])
            around = unknowns[:, None] + np.hstack([np.zeros((len(steps), 1)), np.diag(steps), -np.diag(steps)])
            loss = -total(problem.scenario, *problem.split(around), goal) / size
            rows = np.vstack([loss, problem.damping(around), problem.growth(around)])
            ahead, behind = np.split(rows[:, 1:], 2, axis=1)
            memory[key] = np.hstack([rows[:, :1], (ahead - behind) / (2 * steps)])
        return memory[key]

    visited: list[Array] = []

    def watch(unknowns: Array) -> None:
        visited.append(unknowns.copy())
        if len(visited) > 2 and np.ptp(visited[-3:], axis=0).max() < _STANDSTILL:
            raise _StandstillError

    def searched(margin: float) -> Array:
        visited.clear()
        result = minimize(
            lambda u: table(u)[0, 0],
            problem.guess.clip(lower, problem.upper),
            jac=lambda u: table(u)[0, 1:].copy(),
            method="SLSQP",
            bounds=list(zip(lower, problem.upper, strict=True)),
            constraints=[
                {"type": "eq", "fun": lambda u: table(u)[2:, 0], "jac": lambda u: table(u)[2:, 1:]},
                {"type": "ineq", "fun": lambda u: table(u)[1:2, 0] - margin, "jac": lambda u: table(u)[1:2, 1:]},
            ],
            options={"ftol": 1e-14, "maxiter": 80},
            callback=watch,
        )
        return np.asarray(result.x)

    for margin in _MARGINS:
        try:
            best = searched(margin)
        except _StandstillError:
            best = visited[-1]
        if best[problem.fleets :].min() < _VANISHING:
            return None
        found = problem.confirmed(best) if np.isfinite(best).all() else None
        if found and (found.states[:, 0] >= floors * (1 - 1e-7)).all() and found.total(goal) >= start.total(goal):
            return found
    return start


def along_the_ridge(point: Yields, goal: Goal, floors: Array) -> Yields:
    """Climbs on by comparing exact steady states, one effort at a time.

    Where one fleet adds a millionth of the total, its slope is lost in the optimiser's tolerance.
    """
    for _ in range(_MOST_CLIMBS):
        found = each_effort_scaled(point, _FACTORS)
        found = found[(found.states >= floors[:, None]).all(axis=0)]
        values, best = found.total(goal), float(point.total(goal)[0])
        if not (values > best + 1e-14 * abs(best)).any():
            break
        point = found[np.array([values.argmax()])]
    return point


def each_effort_scaled(point: Yields, factors: Array) -> Yields:
    """The stable states with the same stocks, as each fleet that lands anything has its effort multiplied."""
    model = point.scenario.model
    stocks = point.states[[model.state_names.index(fleet.stock) for fleet in model.fleets], 0]
    landing = np.eye(len(stocks))[(stocks > 0) & (point.efforts[:, 0] > 0)]
    if not len(landing):
        return point[np.array([], int)]
    found = yields_at(point.scenario, np.hstack([point.efforts * factors ** row[:, None] for row in landing]))
    return found[((found.states > 0) == (point.states > 0)).all(axis=0)]


def break_even(start: Yields, natural: Array, levels: Sequence[float | None]) -> Yields | None:
    """The stable state in which each fleet with a level holds its stock there. The others keep their effort."""
    problem, model = _Problem(start, natural), start.scenario.model
    active = [i for i, level in enumerate(levels) if level is not None]
    rows = [model.state_names.index(model.fleets[i].stock) for i in active]
    targets = np.array([[levels[i]] for i in active], float).reshape(-1, 1)
    free = np.array([*active, *range(problem.fleets, len(problem.guess))], int)

    def filled(values: Array) -> Array:
        unknowns: Array = problem.guess.copy()
        unknowns[free] = values
        return unknowns

    def residuals(values: Array) -> Array:
        unknowns = filled(values)[:, None]
        return np.append(problem.growth(unknowns), problem.split(unknowns)[1][rows] / targets - 1)

    if not active:
        return start
    lower = np.where(free < problem.fleets, 0.0, 1e-12)
    tight = {"xtol": 1e-15, "ftol": 1e-15, "gtol": 1e-15, "max_nfev": 60}
    result = least_squares(residuals, problem.guess[free].clip(1e-6), bounds=(lower, np.inf), x_scale="jac", **tight)
    return problem.confirmed(filled(result.x)) if np.abs(result.fun).max() < 1e-9 else None


def with_least_effort(point: Yields) -> Yields:
    """A fleet whose stock is gone fishes only as hard as it takes to keep it gone."""
    model = point.scenario.model
    for i, fleet in enumerate(model.fleets):
        low = 0.0
        for _ in range(7 if point.states[model.state_names.index(fleet.stock), 0] == 0 else 0):
            efforts = np.repeat(point.efforts, 21, axis=1)
            efforts[i] = np.linspace(low, point.efforts[i, 0], 21)
            found = yields_at(point.scenario, efforts)
            same = np.flatnonzero((np.abs(found.states - point.states) <= 1e-6 * point.states).all(axis=0))
            if not same.size:
                break
            point = found[same[:1]]
            low = efforts[i, max(point.case[0] - 1, 0)]
    return point
