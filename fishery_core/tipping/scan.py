"""Samples a parameter's range, and closes in on every value at which the stable states change.

Each sample has all its equilibria, so no starting guess is needed and isolated branches are found.
A pair of changes that undo each other between two samples shows as a dip in the distance to
instability, and such dips are closed in on too.
"""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.parameter_sweep import Sweep, joined, sweep
from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.equations.model import Array, Model
from fishery_core.errors import InputError, Message, shown
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.validation import checked_parameters

_NEAREST_TO_END = 1e-9  # of the range
_PARTS = 16
_MOST_ROUNDS = 24
_MOST_CELLS = 48  # in one round: more than this is noise from rounding, and not structure
_NARROWEST_DIP = 1e-6


@dataclass(frozen=True)
class Scan:
    """Rising values of one parameter, with the equilibria at each."""

    parameter: str
    low: float
    high: float
    values: Array
    found: Sweep
    precision: float  # relative; every change lies between two samples that are this close


def checked_range(model: Model, parameter: str, low: float, high: float) -> tuple[float, float]:
    """An end may lie on an open edge of the domain, such as a capacity of 0: only the inside is sampled."""
    checked_parameters(model, {parameter: 0.5})
    domain = model.parameter(parameter).domain
    for end in (low, high):
        if not (end == 0 or (end == 1 and domain.is_share)):
            checked_parameters(model, {parameter: end})
    if not low < high:
        message = Message(
            "The range of {name} is empty: it runs from {low} to {high}. Make the low end smaller than the high end.",
            name=parameter,
            low=shown(low),
            high=shown(high),
        )
        raise InputError(message)
    return low, high


def scan(
    scenario: Scenario,
    ranges: Mapping[str, tuple[float, float]],
    samples: int,
    precision: float = 1e-9,
    *,
    unstable_too: bool = False,
    exactly: Mapping[str, list[float]] | None = None,
    watched: Callable[[Scan], Flags] | None = None,
) -> list[Scan]:
    """A scan of each range, with the other parameters as they stand. All advance in the same passes.

    `exactly` has values that must be among the samples. `watched` marks further cells to close in on.
    """
    wanted = {
        name: np.union1d(_grid(*ends, scenario.parameters[name], samples), (exactly or {}).get(name, []))
        for name, ends in ranges.items()
    }
    scans: dict[str, Scan] = {}
    for _ in range(_MOST_ROUNDS):
        for name, found in _sweeps(scenario, wanted).items():
            values = wanted[name]
            if name in scans:
                values, found = np.concatenate([scans[name].values, values]), joined([scans[name].found, found])
            order = np.argsort(values, kind="stable")
            scans[name] = Scan(name, *ranges[name], values[order], found.reordered(order), precision)
        wanted = {name: more for name in wanted if (more := _refinement(scans[name], unstable_too, watched)).size}
        if not wanted:
            break
    return list(scans.values())


def _grid(low: float, high: float, present: float, samples: int) -> Array:
    """Even steps, and even factors from each end, so that a wide range hides nothing near an end."""
    shares = np.geomspace(_NEAREST_TO_END, 0.5, samples // 2)
    steps = np.linspace(0, 1, samples // 2 + 1)[1:-1]
    values = low + (high - low) * np.concatenate([shares, steps, 1 - shares[::4]])
    if present > 0:  # the scenario's own scale, however small beside the range
        values = np.concatenate([values, present * np.geomspace(1e-3, 1e3, samples // 8 | 1)])
    values = np.unique(values[(values > low) & (values < high)])
    return values if values.size else np.array([low])


def _sweeps(scenario: Scenario, wanted: Mapping[str, Array]) -> dict[str, Sweep]:
    edges = np.cumsum([0, *map(len, wanted.values())])
    varied = {name: np.full(edges[-1], scenario.parameters[name]) for name in wanted}
    spans = dict(zip(wanted, itertools.pairwise(edges), strict=True))
    for name, (first, last) in spans.items():
        varied[name][first:last] = wanted[name]
    found = sweep(scenario, varied)
    parts = {name: found[(found.case >= first) & (found.case < last)] for name, (first, last) in spans.items()}
    return {
        name: Sweep(len(wanted[name]), part.case - spans[name][0], part.states, part.leading)
        for name, part in parts.items()
    }


def _refinement(done: Scan, unstable_too: bool, watched: Callable[[Scan], Flags] | None) -> Array:
    """New values inside the cells that hold a change, or that may hide two."""
    values, widths = done.values, np.diff(done.values)
    changed = np.diff(done.found.signature(unstable_too=unstable_too)) != 0
    unsettled = (changed | watched(done) if watched else changed) & (widths > done.precision * values[1:])
    unsettled &= values[:-1] > done.low  # an end is a case apart, and the next sample is as near to it as any will be
    dips = (
        _dips(done)
        & ~changed
        & ~unsettled
        & (values[:-1] > done.low)
        & (widths > max(_NARROWEST_DIP, done.precision) * values[1:])
    )
    cells = np.concatenate([np.flatnonzero(unsettled), np.flatnonzero(dips)])[:_MOST_CELLS]
    return (values[cells, None] + widths[cells, None] * np.arange(1, _PARTS) / _PARTS).ravel()


def _dips(done: Scan) -> Flags:
    """Cells beside a sample where an equilibrium nears the edge of stability and turns back.

    It counts if the slope on either side, carried on for the width of both cells, would reach zero.
    """
    nearness = np.full(done.found.cases, 1e300)
    np.fmin.at(nearness, done.found.case, np.abs(done.found.leading.real))
    widths = np.diff(done.values)
    with np.errstate(all="ignore"):
        slopes = np.diff(nearness) / widths
        reach = np.maximum(-slopes[:-1], slopes[1:]) * (widths[:-1] + widths[1:])
    lowest = (slopes[:-1] < 0) & (slopes[1:] > 0) & (reach > nearness[1:-1])
    return np.asarray(np.append(lowest, False) | np.insert(lowest, 0, False))[: len(widths)]
