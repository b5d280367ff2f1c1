"""The equilibria of one scenario, each with its eigenvalues, type and stability."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from fishery_core.dynamics.equilibria.stability import linearised, linearised_at
from fishery_core.dynamics.equilibria.steady_states import steady_states
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError, Message
from fishery_core.scenario.scenario import Scenario

Stability = Literal["stable", "unstable", "neutral"]
Kind = Literal["node", "spiral", "saddle", "degenerate node", "centre", "borderline"]

_REPEATED = 1e-7  # rounding splits a repeated eigenvalue by about this share
_WIDEST_CONSTANT = 1e40  # products of up to seven constants must stay within floating point


@dataclass(frozen=True)
class Equilibrium:
    state: Mapping[str, float]
    eigenvalues: tuple[complex, ...]  # in rising order of real part
    stability: Stability
    kind: Kind
    jacobian: Array = field(repr=False, compare=False)

    @property
    def point(self) -> Array:
        return np.array(list(self.state.values()))

    @cached_property
    def present(self) -> tuple[str, ...]:
        return tuple(name for name, level in self.state.items() if level > 0)

    @property
    def recovery_time(self) -> float | None:
        """The years in which a small disturbance shrinks to 1/e of its size, if it does."""
        return -1 / self.eigenvalues[-1].real if self.stability == "stable" else None


@dataclass(frozen=True)
class Equilibria:
    """The isolated equilibria, stable and fuller ones first, and whether lines of them exist too.

    A list that was `searched` for may lack one. Any other is complete.
    """

    isolated: tuple[Equilibrium, ...]
    has_line: bool
    searched: bool = False

    @property
    def warnings(self) -> list[Message]:
        return [Message("The list of equilibria came from a search, which may miss some.")] * self.searched

    @property
    def stable(self) -> tuple[Equilibrium, ...]:
        return tuple(found for found in self.isolated if found.stability == "stable")


def find_equilibria(scenario: Scenario) -> Equilibria:
    model = scenario.model
    _check_range(scenario.constants)
    found = steady_states(model, scenario.parameters)
    lines = found.states[:, found.on_line].T > 0
    found = found[~found.on_line]
    linear = linearised(model.equations, found)
    equilibria = []
    for point, jacobian, row in zip(found.states.T, linear.jacobians, linear.eigenvalues().tolist(), strict=True):
        if not any(_ends_line(point, jacobian, line) for line in lines):
            equilibria.append(_classified(model.named(point), jacobian, row))
    order = ("stable", "neutral", "unstable")
    equilibria.sort(key=lambda e: (order.index(e.stability), -len(e.present), [-x for x in e.state.values()]))
    return Equilibria(tuple(equilibria), has_line=len(lines) > 0, searched=found.searched)


def equilibrium_at(scenario: Scenario, point: Array) -> Equilibrium:
    """For a steady state that no list holds, such as one on a line."""
    linear = linearised_at(scenario.model.equations, scenario.constants, point)
    return _classified(scenario.model.named(point), linear.jacobians[0], linear.eigenvalues()[0].tolist())


def _classified(state: Mapping[str, float], jacobian: Array, eigenvalues: list[complex]) -> Equilibrium:
    values = sorted(eigenvalues, key=lambda value: (value.real, value.imag))
    top = values[-1].real
    stability: Stability = "stable" if top < 0 else "unstable" if top > 0 else "neutral"
    return Equilibrium(state, tuple(_merged(values)), stability, _kind(values, jacobian), jacobian)


def _check_range(constants: Array) -> None:
    sizes = np.abs(constants[constants != 0])
    if not ((sizes < _WIDEST_CONSTANT) & (sizes > 1 / _WIDEST_CONSTANT)).all():
        raise ComputationError(
            Message(
                "The values differ too much in size for the equilibria to be found reliably. "
                "Keep rates and capacities between about 1e-20 and 1e20, or use 0."
            )
        )


def _ends_line(point: Array, jacobian: Array, line: Array) -> bool:
    """Whether the point is where a line, with the marked states present, meets a smaller face."""
    return bool(line[point > 0].all() and (jacobian.diagonal()[(point == 0) & (line > 0)] == 0).any())


def _merged(values: list[complex]) -> list[complex]:
    """Without the imaginary parts that rounding gives to a repeated real eigenvalue."""
    return [complex(v.real) if abs(v.imag) <= _REPEATED * abs(v.real) else v for v in values]


def _kind(values: list[complex], jacobian: Array) -> Kind:
    values = _merged(values)
    if values[0].real < 0 < values[-1].real:
        return "saddle"
    if undecided := [value for value in values if value.real == 0]:
        return "centre" if all(value.imag for value in undecided) else "borderline"
    if any(value.imag for value in values):
        return "spiral"
    for value in values[:-1]:
        tolerance = _REPEATED * abs(value)
        repeats = sum(abs(other - value) <= 2 * tolerance for other in values)
        if repeats > 1:
            rank = np.linalg.matrix_rank(jacobian - value.real * np.eye(len(values)), tol=4 * tolerance)
            if len(values) - rank < repeats:
                return "degenerate node"
    return "node"
