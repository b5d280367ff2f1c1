"""Tipping points: the values of a parameter at which a stable equilibrium appears, vanishes or turns unstable."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.dynamics.equilibria.parameter_sweep import Sweep
from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.equations.model import Array, Model
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.scan import Scan, checked_range, scan

Kind = Literal["fold", "transcritical", "hopf", "other"]

_SAMPLES = 3000
_ONE_POINT = 20  # changes within this many times the precision are one point
_UNDERFLOW = 1e-150


@dataclass(frozen=True)
class TippingPoint:
    """`below` and `above` are the stable states, as rows, at the two ends of the `bracket`."""

    kind: Kind
    value: float
    state: Mapping[str, float]
    bracket: tuple[float, float]
    below: Array = field(repr=False, compare=False)
    above: Array = field(repr=False, compare=False)


def tipping_points(scenario: Scenario, parameter: str, low: float, high: float) -> list[TippingPoint]:
    """Every point strictly inside the range, in rising order."""
    ends = checked_range(scenario.model, parameter, low, high)
    find_equilibria(scenario.with_parameters({parameter: (low + high) / 2}))  # declines values beyond the arithmetic
    return points_of(scenario.model, scan(scenario, {parameter: ends}, _SAMPLES, unstable_too=True)[0])


def points_of(model: Model, done: Scan) -> list[TippingPoint]:
    signature, values = done.found.signature(), done.values
    changes = np.flatnonzero(np.diff(signature))
    apart = np.diff(values[changes]) > _ONE_POINT * done.precision * values[changes[1:]]
    for gap in np.flatnonzero(apart):
        apart[gap] = not _is_undecided(done.found, changes[gap], changes[gap + 1] + 1)
    points = []
    for cluster in np.split(changes, 1 + np.flatnonzero(apart)) if changes.size else ():
        first, last = cluster[0], cluster[-1] + 1
        value = _crossing(done, first, last)
        inside = min(value - done.low, done.high - value) > 2 * done.precision * value
        if inside and signature[first] != signature[last]:
            below, above = done.found.of_case(first), done.found.of_case(last)
            kind, state = _classified(_clear_of_the_point(done, first, -1), _clear_of_the_point(done, last, 1))
            # A stock too small for floating point has not gone: Fox's never reaches zero.
            if kind != "other" or state[state > 0].min(initial=1.0) > _UNDERFLOW:
                points.append(
                    TippingPoint(
                        kind,
                        value,
                        model.named(state),
                        (min(float(values[first]), value), max(float(values[last]), value)),
                        below.states[:, below.stable].T,
                        above.states[:, above.stable].T,
                    )
                )
    return points


def _changed_faces(found: Sweep, first: int, last: int) -> tuple[Indices, Indices]:
    """Those that lose a stable state from one case to the other, and those that gain one."""
    sides = found.of_case(first), found.of_case(last)
    before, after = (np.bincount(side.face[side.stable], minlength=1 << len(found.states)) for side in sides)
    return np.flatnonzero(before > after), np.flatnonzero(before < after)


def _is_undecided(found: Sweep, first: int, last: int) -> bool:
    """Whether stability passes from one state to another across cases in which rounding hides it.

    Where several stocks vanish together, as young and adults do, the eigenvalue is a difference of large terms.
    """
    lost, gained = _changed_faces(found, first, first + 1)[0], _changed_faces(found, last - 1, last)[1]
    neutral = found.case[(found.leading == 0) & np.isin(found.face, [*lost, *gained])]
    return bool(lost.size and gained.size and np.isin(np.arange(first + 1, last), neutral).all())


def _crossing(done: Scan, first: int, last: int) -> float:
    """The middle of the bracket or, where rounding hides the eigenvalue's sign, its zero by interpolation."""
    found, values = done.found, done.values
    for face in np.concatenate(_changed_faces(found, first, last)):
        own = found[found.face == face]
        hidden = own.case[own.leading == 0]
        if not ((hidden >= first) & (hidden <= last)).any():
            continue
        clear = np.setdiff1d(np.arange(found.cases), hidden)
        ends = [*clear[clear <= first][-1:], *clear[clear >= last][:1]]
        sides = [own.of_case(end).leading.real for end in ends]
        if len(sides) == 2 and len(sides[0]) == len(sides[1]) > 0:
            before, after = (side[np.abs(side).argmin()] for side in sides)
            if before * after < 0:
                return float(values[ends[0]] + (values[ends[1]] - values[ends[0]]) * before / (before - after))
    return float(values[first] + values[last]) / 2


def _clear_of_the_point(done: Scan, sample: int, direction: int) -> Sweep:
    """A sample that falls on the point itself has two equilibria merged in one. Its neighbour has not."""
    samples = [i for i in range(sample, sample + 3 * direction, direction) if 0 <= i < done.found.cases]
    sides = [done.found.of_case(i) for i in samples]
    alike = [side for side in sides if side.signature().sum() == sides[0].signature().sum()]
    return next((side for side in alike if side.leading.real.all()), sides[0])


def _classified(below: Sweep, above: Sweep) -> tuple[Kind, Array]:
    """By what happens on each face that gains or loses a stable state."""
    found: dict[Kind, Array] = {}
    for face in np.union1d(below.face, above.face):
        fewer, more = sorted((side[side.face == face] for side in (below, above)), key=lambda side: side.stable.sum())
        if fewer.stable.sum() == more.stable.sum():
            continue
        stable = more[more.stable]
        critical = int(stable.leading.real.argmax())
        state, leading = stable.states[:, critical], stable.leading[critical]
        extra = len(more.case) - len(fewer.case)
        if extra <= 0:
            found["hopf" if abs(leading.imag) > abs(leading.real) else "transcritical"] = state
        elif extra >= 2:
            others = more.states[:, ~more.stable]
            gaps = np.abs(np.log(others[state > 0] / state[state > 0, None])).sum(axis=0)
            found["fold"] = (state + others[:, gaps.argmin()]) / 2 if gaps.size else state
        else:
            found["other"] = state
    order: tuple[Kind, ...] = ("hopf", "transcritical", "fold", "other")
    return next((kind, found[kind]) for kind in order if kind in found)
