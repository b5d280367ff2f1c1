"""Which of a scenario's equilibria is the one that was chosen at other values of the parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from fishery_core.dynamics.equilibria.equilibrium import Equilibria, Equilibrium, find_equilibria
from fishery_core.dynamics.equilibria.steady_states import steady_states
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario

_SHARES = np.linspace(0, 1, 33)[1:-1]  # of the way from the old values to the new


@dataclass(frozen=True)
class Place:
    """An equilibrium at given values: its face, and its rank among those on that face, from the highest."""

    present: tuple[str, ...]
    rank: int


def place_of(found: Equilibrium, equilibria: Equilibria) -> Place:
    return Place(found.present, _on_face(equilibria, found.present).index(found))


def continued(place: Place, then: Scenario, now: Scenario, equilibria: Equilibria) -> Equilibrium | None:
    """The one among the `equilibria` of `now` that lies on the branch through `place` in `then`.

    None if that branch has ended at a fold, or left its face. A face that never holds two has a single branch.
    """
    last = _on_face(equilibria, place.present)
    if then.parameters == now.parameters or not last:
        return last[place.rank] if place.rank < len(last) else None
    face = np.isin(now.model.state_names, place.present)
    first = _on_face(find_equilibria(then), place.present)
    between = steady_states(now.model, _way(then.parameters, now.parameters))
    between = between[~between.on_line & ((between.states > 0) == face[:, None]).all(axis=0)]
    stages = [
        _points(first, len(face)),
        *(between.states[:, between.case == case].T for case in range(len(_SHARES))),
        _points(last, len(face)),
    ]
    if place.rank >= len(first):
        return None
    if max(map(len, stages)) == 1:
        return last[0]
    index, before = place.rank, stages[0]
    for stage in stages[1:]:
        kept, successors = linear_sum_assignment(cdist(np.log(before[:, face]), np.log(stage[:, face]), "sqeuclidean"))
        if index not in kept:
            return None
        index, before = int(successors[kept == index][0]), stage
    return last[index]


def _on_face(equilibria: Equilibria, present: Sequence[str]) -> list[Equilibrium]:
    alike = [found for found in equilibria.isolated if set(found.present) == set(present)]
    return sorted(alike, key=lambda found: found.point.tolist(), reverse=True)


def _points(equilibria: Sequence[Equilibrium], states: int) -> Array:
    return np.array([found.point for found in equilibria]).reshape(-1, states)


def _way(old: Mapping[str, float], new: Mapping[str, float]) -> dict[str, Array]:
    """By equal ratios, since a slider may span decades, or by equal steps from or to zero."""
    return {
        name: start * (new[name] / start) ** _SHARES if start * new[name] > 0 else start + (new[name] - start) * _SHARES
        for name, start in old.items()
    }
