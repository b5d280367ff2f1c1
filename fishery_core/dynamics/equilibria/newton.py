"""Newton's method on each state's growth per head, in the logarithms of the states that are present."""

import numpy as np

from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.equations.model import Array
from fishery_core.equations.rates import Equations

POLISHED = 1e-14


def of_cases(constants: Array, case: Indices) -> Array:
    """The constants with a column for each of these cases, or one column that serves all."""
    return constants if constants.shape[1] == 1 else constants[:, case]


def newton_system(equations: Equations, constants: Array, states: Array) -> tuple[Array, Array]:
    """The scaled rates, a row for each column of `states`, and their derivatives."""
    count, present = len(states), states > 0
    rates, sizes = equations.balance(constants, states)
    sizes[sizes == 0] = 1.0
    slopes = equations.slopes(constants, states)
    matrix = slopes[:count]
    matrix[range(count), range(count)] = slopes[count + 1]
    matrix = np.where(present & present[:, None], matrix * states / sizes[:, None], np.eye(count)[..., None])
    return (rates / sizes).T, matrix.transpose(2, 0, 1)
