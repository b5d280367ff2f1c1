"""The equilibria of thousands of variations on one scenario, with their stability, in one pass."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.dynamics.equilibria.stability import Complex, Linearisation, linearised
from fishery_core.dynamics.equilibria.steady_states import Flags, steady_states
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import check_time

_AT_ONCE = 2500  # cases; more would leave the processor's cache, and gain nothing
_MARKS = np.random.default_rng(0).integers(1, 2**40, size=(2, 4096))


@dataclass(frozen=True)
class Sweep:
    """Isolated equilibria as columns, in order of case.

    `leading` is the eigenvalue with the largest real part. Where an absent stock could invade,
    which settles the matter without an eigenvalue, it is that stock's rate of invasion.
    """

    cases: int
    case: Indices
    states: Array
    leading: Complex

    def __getitem__(self, kept: Flags | Indices | slice) -> "Sweep":
        return Sweep(self.cases, self.case[kept], self.states[:, kept], self.leading[kept])

    @property
    def stable(self) -> Flags:
        return self.leading.real < 0

    @cached_property
    def face(self) -> Indices:
        """Which states are present, as bits."""
        return np.asarray((1 << np.arange(len(self.states))) @ (self.states > 0))

    def of_case(self, case: int) -> "Sweep":
        first, last = np.searchsorted(self.case, [case, case + 1])
        return self[first:last]

    def signature(self, *, unstable_too: bool = False) -> NDArray[np.int64]:
        """For each case, a number that differs when any face holds more or fewer stable states."""
        marks = _MARKS[self.stable.astype(int), self.face] * (self.stable | unstable_too)
        return np.bincount(self.case, marks, self.cases).astype(np.int64)

    def signature_under(self, floors: Array) -> NDArray[np.int64]:
        """Likewise, but it differs too when a stable state has other stocks under their floors."""
        under = (1 << np.arange(len(self.states))) @ (self.states < floors)
        marks = (_MARKS[1, self.face] ^ _MARKS[0, under]) * self.stable
        return np.bincount(self.case, marks, self.cases).astype(np.int64)

    def reordered(self, order: Indices) -> "Sweep":
        """The sweep in which case i is this one's case `order[i]`."""
        case = np.argsort(order)[self.case]
        return Sweep(self.cases, case, self.states, self.leading)[np.argsort(case, kind="stable")]


def joined(parts: list[Sweep]) -> Sweep:
    offsets = np.cumsum([0, *(part.cases for part in parts)])
    return Sweep(
        int(offsets[-1]),
        np.concatenate([part.case + offset for part, offset in zip(parts, offsets, strict=False)]),
        np.concatenate([part.states for part in parts], axis=1),
        np.concatenate([part.leading for part in parts]),
    )


def sweep(scenario: Scenario, varied: Mapping[str, Array]) -> Sweep:
    """Each array in `varied` gives that parameter's value in every case."""
    count = max(map(len, varied.values()), default=1)
    return joined(
        [
            _swept(scenario, {name: values[first : first + _AT_ONCE] for name, values in varied.items()})
            for first in range(0, count, _AT_ONCE)
        ]
    )


def _swept(scenario: Scenario, varied: Mapping[str, Array]) -> Sweep:
    check_time()
    found = steady_states(scenario.model, {**scenario.parameters, **varied})
    found = found[~found.on_line]
    linear = linearised(scenario.model.equations, found)
    # Among absent states the Jacobian has no negative entry off its diagonal, so (Perron and
    # Frobenius) one positive entry on it is a lower bound on the leading eigenvalue.
    invasion = np.where(found.states.T == 0, linear.jacobians.diagonal(axis1=1, axis2=2), 0.0).max(axis=1)
    leading = invasion.astype(complex)
    open_cases = np.flatnonzero(~(invasion > 0))
    values = Linearisation(linear.jacobians[open_cases], linear.sizes[open_cases]).eigenvalues()
    leading[open_cases] = values[np.arange(len(values)), values.real.argmax(axis=1)]
    return Sweep(found.constants.shape[1], found.case, found.states, leading)
