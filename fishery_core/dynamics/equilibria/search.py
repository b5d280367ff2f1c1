"""Steady states by Newton's method from many starts on each face, for equations that elimination cannot reduce.

A few cases of a sweep get the whole search. The others start from what those found, and then from what
their neighbours found, which carries each branch up to the fold where it ends.
"""

import itertools
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from fishery_core.dynamics.equilibria.newton import POLISHED, newton_system, of_cases
from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.equations.model import Array
from fishery_core.equations.rates import Equations
from fishery_core.work import check_time

_STARTS = (1, 20, 32, 40, 32, 24, 24)  # on a face, by the number of states that are present
_NEAR, _FAR = 2.0, 7.0  # powers of ten from the usual levels
_AROUND, _AROUND_REACH = 10, 1.3  # starts about each state that was found, and their powers of ten
_FULL_STARTS = 2500  # in all, for the cases that get the whole search
_FEWEST_ANCHORS = 4
_STEPS, _PATIENCE = 45, 7  # of Newton's method: in all, and with no gain
_HANDOVERS = 12
_WIDEST = 10.0  # the factor of one step
_BALANCED, _FELT, _SINGULAR = 1e-12, 1e-12, 1e-11
_SAME = 1e-7  # of a logarithm


@dataclass(frozen=True)
class Points:
    """Columns of states, each with its case."""

    case: Indices
    states: Array
    on_line: NDArray[np.bool_]

    def __getitem__(self, kept: NDArray[np.bool_] | Indices) -> "Points":
        return Points(self.case[kept], self.states[:, kept], self.on_line[kept])

    def __add__(self, other: "Points") -> "Points":
        return Points(
            np.append(self.case, other.case),
            np.hstack([self.states, other.states]),
            np.append(self.on_line, other.on_line),
        )


def search(equations: Equations, constants: Array, cases: Indices, usual: Array) -> Points:
    """`usual` has a level for each state, about which the starts are spread. Call with floating-point warnings off."""
    starts = usual[:, None] * _starts(len(usual), tuple(equations.divisors))
    count = min(len(cases), max(_FULL_STARTS // starts.shape[1], _FEWEST_ANCHORS))
    anchors = cases[np.linspace(0, len(cases) - 1, count).round().astype(int)]
    found = _solved(equations, constants, np.repeat(anchors, starts.shape[1]), np.tile(starts, count))
    found = _distinct(found + _solved(equations, constants, *_around(found[~found.on_line])))[0]
    if count < len(cases):
        found += _solved(equations, constants, *_from_anchors(found[~found.on_line], cases))
    found = fresh = _distinct(found)[0]
    for _ in range(_HANDOVERS if len(cases) > 1 else 0):
        handed = _handed(fresh, np.append(cases[1:], cases[:-1]), np.append(cases[:-1], cases[1:]))
        known = len(found.case)
        found, origins = _distinct(found + _solved(equations, constants, *handed))
        if not (fresh := found[origins >= known]).case.size:
            break
    return found


def _spread(count: int, dimensions: int) -> Array:
    """Points that fill the cube from -1 to 1 evenly: the additive recurrence on the roots of primes."""
    steps = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19][:dimensions])
    return np.asarray(2 * ((0.5 + steps[:, None] * np.arange(count)) % 1) - 1)


@cache
def _starts(count: int, undefined: tuple[tuple[int, ...], ...]) -> Array:
    """Multiples of the usual levels on every face where the rates are defined. Every third lies far out."""
    faces = []
    for present in itertools.product((False, True), repeat=count):
        if all(any(present[i] for i in group) for group in undefined):
            size = _STARTS[min(sum(present), len(_STARTS) - 1)]
            reach = np.where(np.arange(size) % 3 == 2, _FAR, _NEAR)
            faces.append(np.array(present)[:, None] * 10 ** (reach * _spread(size, count)))
    return np.hstack(faces)


def _around(found: Points) -> tuple[Indices, Array]:
    """Starts near each state, half of them with its absent stocks brought in: the usual levels may be far off."""
    count = len(found.states)
    factors = np.tile(10 ** (_AROUND_REACH * _spread(_AROUND + 1, count)[:, 1:]), len(found.case))
    states = np.repeat(found.states, _AROUND, axis=1)
    brought = (states == 0) & (np.arange(states.shape[1]) % 2 == 1)
    return np.repeat(found.case, _AROUND), factors * np.where(brought, 0.1 * states.max(axis=0), states)


def _from_anchors(found: Points, cases: Indices) -> tuple[Indices, Array]:
    """For each face, the states of the nearest anchor on each side that has any, and of the nearest with the most.

    On a map the very nearest anchors may both lie where the face holds nothing.
    """
    starts = [(found.case[:0], found.states[:, :0])]
    faces, index = np.unique(found.states > 0, axis=1, return_inverse=True)
    for own in (found[index.ravel() == face] for face in range(faces.shape[1])):
        holders, counts = np.unique(own.case, return_counts=True)
        choices = [
            group[(np.searchsorted(group, cases) - side).clip(0, len(group) - 1)]
            for group in (holders, holders[counts == counts.max()])
            for side in (0, 1)
        ]
        for place, givers in enumerate(choices):
            new = (np.array(choices[: place + 1]) == givers).sum(axis=0) == 1
            starts.append(_handed(own, givers[new], cases[new]))
    return np.concatenate([case for case, _ in starts]), np.hstack([states for _, states in starts])


def _handed(found: Points, givers: Indices, takers: Indices) -> tuple[Indices, Array]:
    """The isolated states of each giver, as starts for its taker."""
    found = found[np.flatnonzero(~found.on_line)]
    found = found[np.argsort(found.case, kind="stable")]
    first, last = np.searchsorted(found.case, givers), np.searchsorted(found.case, givers, "right")
    counts = last - first
    columns = np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)
    return np.repeat(takers, counts), found.states[:, columns]


def _solved(equations: Equations, constants: Array, case: Indices, states: Array) -> Points:
    """The distinct steady states that these starts lead to."""
    found = Points(case[:0], states[:, :0], np.zeros(0, bool))
    best, idle = np.full(len(case), np.inf), np.zeros(len(case), int)
    in_logs = np.arange(len(case)) % 4 > 1
    for step in range(_STEPS):
        if not case.size:
            break
        check_time()
        residuals, matrices = newton_system(equations, of_cases(constants, case), states)
        gap = np.abs(residuals).max(axis=1)
        # A start is hopeless where something flows into a stock that is meant to be absent.
        usable = np.isfinite(gap + matrices.sum(axis=(1, 2))) & ~(residuals * (states.T == 0)).any(axis=1)
        idle, best = np.where(gap < 0.9 * best, 0, idle + 1), np.fmin(best, gap)
        ended = (gap <= POLISHED) | (idle > _PATIENCE + 8 * (gap > 0.9)) | (step == _STEPS - 1)
        if (arrived := usable & ended & (gap <= _BALANCED)).any():
            found += _classified(equations, constants, case[arrived], states[:, arrived], matrices[arrived])
        going = usable & ~ended
        case, best, idle, in_logs = case[going], best[going], idle[going], in_logs[going]
        states = states[:, going] * _factors(residuals[going], matrices[going], in_logs).T
    return _distinct(found)[0]


def _factors(residuals: Array, matrices: Array, in_logs: NDArray[np.bool_]) -> Array:
    """Newton's step, which changes no state more than tenfold. Where it has no direction, the shortest that helps.

    Rates made of sums suit a step in the levels, and rates made of ratios a step `in_logs`.
    """
    singular = ~(np.abs(np.linalg.det(matrices)) > 1e-14 * np.abs(matrices).max(axis=2).prod(axis=1))
    change = np.empty_like(residuals)
    change[~singular] = np.linalg.solve(matrices[~singular], residuals[~singular, :, None])[..., 0]
    if singular.any():
        change[singular] = (np.linalg.pinv(matrices[singular], 1e-12) @ residuals[singular, :, None])[..., 0]
    excess = (np.abs(change).max(axis=1, keepdims=True) / np.log(_WIDEST)).clip(min=1.0)
    return np.where(in_logs[:, None], np.exp(-change / excess), np.clip(1 - change, 1 / _WIDEST, _WIDEST))


def _classified(equations: Equations, constants: Array, case: Indices, states: Array, matrices: Array) -> Points:
    """A state that moves no rate has run off to zero or to infinity, unless it has no rate at all: a line."""
    feeling = np.abs(matrices).max(axis=1)
    still = ((equations.balance(of_cases(constants, case), states)[1] == 0) & (states > 0)).T
    flat = np.abs(np.linalg.det(matrices)) < _SINGULAR * np.minimum(feeling.prod(axis=1), 1.0)
    on_line = still.any(axis=1) | flat
    return Points(case, states, on_line)[((feeling > _FELT) | still).all(axis=1)]


def _distinct(found: Points) -> tuple[Points, Indices]:
    """One of each cluster, and one sample of each face's line, with the earliest column that each stood in."""
    count, present = len(found.states), found.states > 0
    face = (1 << np.arange(count)) @ present * 2 + found.on_line
    position = np.sqrt(np.arange(2, count + 2)) @ np.log(np.where(present & ~found.on_line, found.states, 1.0))
    order = np.lexsort((position, face, found.case))
    begins = np.ones(len(order), bool)
    begins[1:] = (np.diff(found.case[order]) != 0) | (np.diff(face[order]) != 0) | (np.diff(position[order]) > _SAME)
    origins = np.minimum.reduceat(order, np.flatnonzero(begins)) if order.size else order
    return found[origins], origins
