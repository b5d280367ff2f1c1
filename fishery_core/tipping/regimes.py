"""What the stable states allow at each setting, and the map of that over two parameters."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishery_core.dynamics.equilibria.parameter_sweep import Sweep, sweep
from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.equations.model import Array, Model
from fishery_core.scenario.scenario import Scenario

Prospect = Literal["persist", "start decides", "loss", "restless"]


@dataclass(frozen=True)
class Regime:
    """The states that are present in each stable equilibrium, the fullest first."""

    stable: tuple[tuple[str, ...], ...]
    prospect: Prospect


@dataclass(frozen=True)
class OutcomeMap:
    """`cells` has a row for each y and a column for each x, and holds indices into `regimes`."""

    x: Array
    y: Array
    cells: Indices
    regimes: list[Regime]


def regime_of(model: Model, stable_states: Array) -> Regime:
    """From the stable states of one setting, as rows."""
    present = [
        tuple(name for name, level in zip(model.state_names, row, strict=True) if level) for row in stable_states
    ]
    stable = tuple(sorted(present, key=lambda names: (-len(names), names)))
    if len(stable) != 1:
        return Regime(stable, "start decides" if stable else "restless")
    return Regime(stable, "persist" if all(stock.name in stable[0] for stock in model.stocks) else "loss")


def regimes_of(model: Model, found: Sweep) -> tuple[Indices, list[Regime]]:
    """The distinct regimes, and the index of each case's own."""
    _, examples, index = np.unique(found.signature(), return_index=True, return_inverse=True)
    stable = found[found.stable]
    return index, [regime_of(model, stable.of_case(case).states.T) for case in examples]


def outcome_map(scenario: Scenario, across: str, up: str, size: int = 100) -> OutcomeMap:
    """Over the sliders' ranges, at the centre of each cell."""
    shares = (np.arange(size) + 0.5) / size
    x, y = (scenario.reach(name).at(shares) for name in (across, up))
    found = sweep(scenario, {across: np.tile(x, size), up: np.repeat(y, size)})
    index, regimes = regimes_of(scenario.model, found)
    return OutcomeMap(x, y, index.reshape(size, size), regimes)
