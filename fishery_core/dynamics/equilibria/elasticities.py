"""By how many per cent an equilibrium, its catch and its rent move for one per cent of each parameter.

By the implicit function theorem, J dx = −(∂f/∂p) dp among the states that are present. The absent ones stay so.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.stability import Linearisation, linearised_at
from fishery_core.dynamics.equilibria.steady_states import ROUNDING
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario

_STEPS = np.geomspace(1e-2, 1e-8, 7)  # shares of a parameter
_STENCIL = np.array([-2, -1, 1, 2])
_BREAKS_EVEN = 1e-9  # a rent this small beside revenue and cost is zero, as under open access


@dataclass(frozen=True)
class Elasticities:
    """Each array has an entry for every parameter, in the model's order.

    An entry is not a number if the parameter or the quantity is zero, or if the equilibrium is `singular`:
    at a fold, or on a line of steady states.
    """

    states: Mapping[str, Array]
    catch: Array
    rent: Array
    singular: bool
    at_a_loss: bool  # the rent is negative, so a positive elasticity is a greater loss


def elasticities(scenario: Scenario, point: Array, *, on_line: bool = False) -> Elasticities:
    model, present = scenario.model, point > 0
    names = list(model.defaults)
    meaningful = np.where([scenario.parameters[name] != 0 for name in names], 1.0, np.nan)
    moves, singular = np.zeros((len(point), len(names))), False
    if present.any() and names:
        moves[present], singular = _responses(scenario, point, on_line)

    values = {**scenario.parameters, **model.named(point)}
    shares = dict(zip([*names, *model.state_names], [*np.eye(len(names)), *moves], strict=True))

    def total(terms: list[tuple[float, tuple[str, ...]]]) -> tuple[float, Array]:
        """A sum of signed products, and its elasticities. That of a product is the sum of its factors'."""
        sizes = np.array([sign * np.prod([values[name] for name in factors]) for sign, factors in terms])
        if abs(sizes.sum()) <= _BREAKS_EVEN * np.abs(sizes).sum():
            return 0.0, meaningful * np.nan
        own = np.array([sum(shares[name] for name in factors) for _, factors in terms])[sizes != 0]
        return float(sizes.sum()), meaningful * _product(sizes[sizes != 0], own) / sizes.sum() + 0.0

    landed = [(fleet.catchability, fleet.effort, fleet.stock) for fleet in model.fleets]
    revenues = [(1.0, (fleet.price, *factors)) for fleet, factors in zip(model.fleets, landed, strict=True)]
    _, of_catch = total([(1.0, factors) for factors in landed])
    rent, of_rent = total([*revenues, *((-1.0, (fleet.cost, fleet.effort)) for fleet in model.fleets)])
    of_states = {name: meaningful * (shares[name] if values[name] else np.nan) for name in model.state_names}
    return Elasticities(of_states, of_catch, of_rent, singular, rent < 0)


def _responses(scenario: Scenario, point: Array, on_line: bool) -> tuple[Array, bool]:
    """d log x/d log p, with the shape (present state, parameter), and whether the Jacobian there is singular."""
    present = np.flatnonzero(point > 0)
    whole = linearised_at(scenario.model.equations, scenario.constants, point)
    face = Linearisation(whole.jacobians[:, present][:, :, present], whole.sizes[:, present][:, :, present])
    forcing = _forcing(scenario, point)[present]
    matrix = face.jacobians[0] * point[present]
    if not on_line and np.isfinite(matrix).all() and face.eigenvalues().all():
        scale = np.abs(matrix).max(axis=1, keepdims=True)
        if np.linalg.det(matrix / scale):
            return _product(np.linalg.inv(matrix / scale), -forcing / scale), False
    return np.where(forcing.any(axis=0), np.nan, np.zeros_like(forcing)), True


def _product(left: Array, right: Array) -> Array:
    """A matrix product in which an entry whose terms cancel is exactly zero."""
    product = left @ right
    return np.where(np.abs(product) <= 100 * ROUNDING * (np.abs(left) @ np.abs(right)), 0.0, product)


def _forcing(scenario: Scenario, point: Array) -> Array:
    """p ∂f/∂p, with the shape (state, parameter), by central differences of the fourth order.

    They use the solvers' own rates, which have their limits at empty stocks. Each entry takes the step at which
    it agrees best with the next, so a parameter that is close to a pole gets a short one.
    """
    equations, names = scenario.model.equations, list(scenario.model.defaults)
    factors = 1 + np.kron(np.eye(len(names)), np.outer(_STEPS, _STENCIL).ravel())
    varied = {name: scenario.parameters[name] * row for name, row in zip(names, factors, strict=True)}
    both = equations.balance(equations.constants_at(varied), np.repeat(point[:, None], factors.shape[1], axis=1))
    rates, sizes = both.reshape(2, len(point), len(names), len(_STEPS), len(_STENCIL))
    with np.errstate(all="ignore"):
        slopes = (8 * (rates[..., 2] - rates[..., 1]) - (rates[..., 3] - rates[..., 0])) / (12 * _STEPS)
        noise = (np.finfo(float).eps * sizes.max(axis=-1) / _STEPS)[..., :-1]
        best = np.nan_to_num(np.abs(np.diff(slopes)) + noise, nan=np.inf).argmin(axis=-1, keepdims=True)
    slope, doubt = (np.take_along_axis(table, best, axis=-1)[..., 0] for table in (slopes, noise))
    return np.where(np.abs(slope) <= 4 * doubt, 0.0, slope)
