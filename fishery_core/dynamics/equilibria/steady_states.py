"""Every steady state with no negative component, for one set of values or for thousands at once.

Elimination proposes candidates, or inversion, or failing both a search. Newton's method polishes them
on the model's own rates, and only those that then balance to rounding are kept.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fishery_core.dynamics.equilibria.elimination import Step, plan
from fishery_core.dynamics.equilibria.inversion import lone_level
from fishery_core.dynamics.equilibria.newton import POLISHED, newton_system, of_cases
from fishery_core.dynamics.equilibria.roots import Indices, positive_roots
from fishery_core.dynamics.equilibria.search import search
from fishery_core.equations.model import Array, Model
from fishery_core.equations.rates import Equations

ROUNDING = 1e-12  # a sum this small beside its own terms counts as zero
_PROMISING = 1e-2
_NEWTON_STEPS = 30
_ALONG_A_LINE = np.geomspace(1e-9, 1e12, 43)

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class SteadyStates:
    """Steady states as columns, each with the index of the case that it belongs to."""

    case: Indices
    states: Array
    constants: Array  # a column for each case
    on_line: Flags  # a sample from a line or a surface of steady states
    searched: bool = False  # for some case, so that the list may lack a state

    def __getitem__(self, kept: Flags | Indices) -> "SteadyStates":
        return SteadyStates(self.case[kept], self.states[:, kept], self.constants, self.on_line[kept], self.searched)

    @property
    def own_constants(self) -> Array:
        """The constants with a column for each steady state, or one column that serves all."""
        return of_cases(self.constants, self.case)


def steady_states(model: Model, parameters: Mapping[str, ArrayLike]) -> SteadyStates:
    """The steady states in order of case. Each parameter is a number, or an array over the cases."""
    constants = model.equations.constants_at(parameters)
    with np.errstate(all="ignore"):
        found = _candidates(model, constants)
        found = found[imbalance(model.equations, found.own_constants, found.states) < _PROMISING]
        return _distinct(model.equations, _polished(model.equations, found))


def imbalance(equations: Equations, constants: Array, states: Array) -> Array:
    """How far each column is from steady: its largest rate, as a share of that rate's terms."""
    rates, sizes = equations.balance(constants, states)
    return np.asarray((np.abs(rates) / np.where(sizes > 0, sizes, 1.0)).max(axis=0))


_Part = tuple[Indices, Array, bool | Flags]  # cases, their states, and whether those lie on a line


def _candidates(model: Model, constants: Array) -> SteadyStates:
    equations, cases = model.equations, np.arange(constants.shape[1])
    if equations.is_rational:
        parts, left = _by_elimination(equations, constants)
    else:
        parts = _by_inversion(equations, constants)
        left = cases[:0] if parts else cases
    if left.size:
        found = search(equations, constants, left, np.array([s.start or s.span.high / 4 for s in model.states]))
        parts.append((found.case, found.states, found.on_line))
    case, states, lines = zip(*parts, strict=True)
    on_line = np.concatenate([np.full(len(own), line) for own, line in zip(case, lines, strict=True)])
    return SteadyStates(np.concatenate(case), np.concatenate(states, axis=1), constants, on_line, left.size > 0)


def _by_inversion(equations: Equations, constants: Array) -> list[_Part]:
    if (level_at := lone_level(equations)) is None:
        return []
    cases, empty = np.arange(constants.shape[1]), np.zeros((1, constants.shape[1]))
    still = equations.balance(constants, empty + 1)[1, 0] == 0
    level = np.where(still, 1.0, level_at(constants)[0])
    kept = (level > 0) & (level < np.inf)
    return [(cases[kept], level[None, kept], still[kept]), *([] if equations.divisors else [(cases, empty, False)])]


def _by_elimination(equations: Equations, constants: Array) -> tuple[list[_Part], Indices]:
    """Also the cases that are left to a search."""
    zero = constants == 0
    waiting = np.arange(constants.shape[1])
    parts: list[_Part] = [(waiting[:0], np.zeros((len(equations.states), 0)), False)]
    left = np.zeros(len(waiting), bool)
    while waiting.size:
        pattern = zero[:, waiting[0]]
        alike = (zero[:, waiting] == pattern[:, None]).all(axis=0)
        cases, waiting = waiting[alike], waiting[~alike]
        solved: dict[tuple[Step, ...], tuple[Indices, Array]] = {
            (): (cases, np.zeros((len(equations.states), len(cases))))
        }
        faces = plan(equations, tuple(pattern.tolist()))
        left[cases] = faces is None
        for steps in faces or ():
            done: tuple[Step, ...] = ()
            for step in steps:  # faces share their first steps, which are solved once
                earlier, done = solved[done], (*done, step)
                if done not in solved:
                    solved[done] = _extended(step, constants, *earlier, left if equations.typed else None)
            parts.append((*solved[done], any(not step.polynomials for step in steps)))
    return parts, np.flatnonzero(left)


def _extended(step: Step, constants: Array, case: Indices, states: Array, left: Flags | None) -> tuple[Indices, Array]:
    """Each partial solution, once for each value that the step's state may take with it.

    A case whose polynomials all vanish, as with two equal rivals, is marked in `left`.
    """
    if not case.size:
        return case, states
    if step.polynomials:
        known = constants[:, 0] if constants.shape[1] == 1 else constants[:, case]
        roots, telling = [], np.zeros(len(case), bool)
        for polynomial in step.polynomials:
            terms = polynomial(known, states)
            coefficients = np.empty((len(terms), len(case)))
            for power, term in enumerate(terms):
                coefficients[power] = term
            roots.append(positive_roots(coefficients))
            if left is not None:
                telling |= coefficients.any(axis=0)
        if left is not None:
            left[case[~telling]] = True
        parent, values = roots[0] if len(roots) == 1 else map(np.concatenate, zip(*roots, strict=True))
    else:
        samples = np.ones(1) if step.idle else _ALONG_A_LINE
        parent, values = np.repeat(np.arange(len(case)), len(samples)), np.tile(samples, len(case))
    states = states[:, parent]
    states[step.state] = values
    return case[parent], states


def _polished(equations: Equations, found: SteadyStates) -> SteadyStates:
    residuals, matrices = newton_system(equations, found.own_constants, found.states)
    rough = np.flatnonzero(~found.on_line)
    ridge = 1e-18 * np.eye(len(found.states))
    for _ in range(_NEWTON_STEPS):
        rough = rough[np.abs(residuals[rough]).max(axis=1) > POLISHED]
        rough = rough[np.abs(np.linalg.det(matrices[rough] + ridge)) > 0] if rough.size else rough
        if not rough.size:
            break
        change = np.linalg.solve(matrices[rough] + ridge, residuals[rough, :, None])[..., 0]
        found.states[:, rough] *= np.clip(1 - change.T, 0.1, 10.0)
        residuals[rough], matrices[rough] = newton_system(equations, found[rough].own_constants, found.states[:, rough])
    balanced = np.abs(residuals).max(axis=1) <= ROUNDING
    # A state that could be doubled without moving any rate is zero to rounding: the point is the
    # one that is found on the smaller face.
    felt = (np.abs(matrices).max(axis=1) > ROUNDING).all(axis=1)
    return found[balanced & (felt | found.on_line)]


def _distinct(equations: Equations, found: SteadyStates) -> SteadyStates:
    """Two solutions are one if the point halfway between them is a solution too."""
    count = len(found.states)
    present = found.states > 0
    face = (1 << np.arange(count)) @ present
    position = np.sqrt(np.arange(2, count + 2)) @ np.log(np.where(present, found.states, 1.0))
    order = np.lexsort((position, face, found.case))
    found, face = found[order], face[order]
    second = 1 + np.flatnonzero((found.case[1:] == found.case[:-1]) & (face[1:] == face[:-1]))
    kept = np.ones(len(face), dtype=bool)
    if second.size:
        halfway = (found.states[:, second] + found.states[:, second - 1]) / 2
        gap = imbalance(equations, of_cases(found.constants, found.case[second]), halfway)
        kept[second] = (gap > ROUNDING) & ~found.on_line[second]
    return found[kept]
