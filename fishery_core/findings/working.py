"""The working behind an equilibrium's stability, and what moves it."""

from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.elasticities import Elasticities, elasticities
from fishery_core.dynamics.equilibria.equilibrium import Equilibria, Equilibrium, equilibrium_at
from fishery_core.dynamics.equilibria.hurwitz import RouthHurwitz, routh_hurwitz
from fishery_core.dynamics.equilibria.stability import INFINITE
from fishery_core.dynamics.fate.outcome import Outcome
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario


@dataclass(frozen=True)
class Working:
    scenario: Scenario
    equilibrium: Equilibrium
    test: RouthHurwitz
    elasticities: Elasticities

    @property
    def jacobian(self) -> Array:
        """With infinity for the vast number that stands in for the logarithm of zero."""
        matrix = self.equilibrium.jacobian
        return np.where(np.abs(matrix) >= INFINITE, np.copysign(np.inf, matrix), matrix + 0.0)


def working_of(scenario: Scenario, found: Equilibrium, equilibria: Equilibria) -> Working:
    """At the base values, to which the equilibria belong."""
    on_line = equilibria.has_line and found not in equilibria.isolated
    return Working(scenario, found, routh_hurwitz(found), elasticities(scenario, found.point, on_line=on_line))


def usual_equilibrium(scenario: Scenario, equilibria: Equilibria, outcome: Outcome) -> Equilibrium | None:
    """Where the start settles, even on a line of steady states. Failing that, the one with the most stocks present."""
    if outcome.state is not None:
        return outcome.equilibrium or equilibrium_at(scenario, np.array(list(outcome.state.values())))
    return max(
        equilibria.isolated,
        key=lambda found: (sum(found.state[stock.name] > 0 for stock in scenario.model.stocks), len(found.present)),
        default=None,
    )
