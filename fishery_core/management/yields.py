"""Sustainable catch and rent: what each set of constant efforts gives at each stable equilibrium."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.dynamics.equilibria.parameter_sweep import sweep
from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.equilibria.unfished import without_fishing
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario

Goal = Literal["catch", "rent"]
FARTHEST = 3000.0  # times a fleet's natural effort


@dataclass(frozen=True)
class Yields:
    """Stable equilibria as columns, each with its efforts, a row for each fleet, and its index among them."""

    scenario: Scenario
    case: Indices
    efforts: Array
    states: Array

    def __getitem__(self, kept: Flags | Indices | np.bool_) -> "Yields":
        return Yields(self.scenario, self.case[kept], self.efforts[:, kept], self.states[:, kept])

    def total(self, goal: Goal) -> Array:
        return total(self.scenario, self.efforts, self.states, goal)

    def by_face(self) -> list["Yields"]:
        faces, index = np.unique(self.states > 0, axis=1, return_inverse=True)
        return [self[index == i] for i in range(faces.shape[1])]


def efforts_named(scenario: Scenario, efforts: Array) -> dict[str, Array]:
    return {fleet.effort: row for fleet, row in zip(scenario.model.fleets, efforts, strict=True)}


def total(scenario: Scenario, efforts: Array, states: Array, goal: Goal) -> Array:
    model = scenario.model
    values: Mapping[str, Array | float] = {
        **scenario.parameters,
        **efforts_named(scenario, efforts),
        **dict(zip(model.state_names, states, strict=True)),
    }
    return np.asarray(sum(fleet.catch(values) if goal == "catch" else fleet.rent(values) for fleet in model.fleets))


def yields_at(scenario: Scenario, efforts: Array) -> Yields:
    found = sweep(scenario, efforts_named(scenario, efforts))
    found = found[found.stable]
    return Yields(scenario, found.case, efforts[:, found.case], found.states)


def yields_over(scenario: Scenario, axes: list[Array]) -> Yields:
    """At every combination of the fleets' efforts, the first fleet's varying fastest."""
    return yields_at(scenario, np.array([row.ravel(order="F") for row in np.meshgrid(*axes, indexing="ij")]))


def natural_efforts(scenario: Scenario) -> Array:
    """For each fleet, the effort that kills fish as fast as its unfished stock ever grows or recovers."""
    model = scenario.model
    paces = np.abs([found.jacobian.diagonal() for found in find_equilibria(without_fishing(scenario)).isolated])
    paces = np.where(paces < 1e100, paces, 0.0).reshape(-1, len(model.states))
    efforts = []
    for fleet in model.fleets:
        pace = paces[:, model.state_names.index(fleet.stock)].max(initial=0.0) or paces.max(initial=0.0) or 1.0
        catchability = scenario.parameters[fleet.catchability]
        efforts.append(pace / catchability if catchability else 0.0)
    return np.array(efforts)


def survey(scenario: Scenario, natural: Array, points: int) -> Yields:
    """About `points` combinations: even steps up to the natural efforts, and even factors far to each side."""
    side = round(points ** (1 / len(natural)))
    wide = np.geomspace(1e-4, FARTHEST, side * 2 // 5)
    shares = np.union1d(np.linspace(0, 1.17, side - len(wide)), wide)
    return yields_over(scenario, [np.unique(shares * effort) for effort in natural])
