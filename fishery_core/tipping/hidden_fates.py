"""Keeps a slider from being green where some start ends on a cycle, or at a point that no list of equilibria holds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.dynamics.fate.other_starts import fate_from, unsteady_fates
from fishery_core.dynamics.fate.standing import Rung, standing_of
from fishery_core.errors import ComputationError
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import check_time

_INSET = 0.004  # of the slider: a path settles too slowly on the very edge of a band
_FINEST = 0.008  # of the slider: a pixel or two


@dataclass(frozen=True)
class Band:
    low: float
    high: float
    rung: Rung


def hidden_rung(scenario: Scenario, limits: Mapping[str, float]) -> Rung:
    """Of a setting at which one fate is known to be safe."""
    try:
        equilibria = find_equilibria(scenario)
        for outcome in unsteady_fates(scenario, equilibria):
            standing = standing_of(scenario.model, outcome, limits)
            if standing.lost or standing.depleted:
                return Rung.START_DECIDES
            if outcome.kind == "unresolved":  # perhaps at a state that a search missed
                return Rung.UNKNOWN
        own = fate_from(scenario, scenario.initial, equilibria) if not equilibria.stable else None
        check_time()
    except ComputationError:
        return Rung.UNKNOWN
    return Rung.SAFE if own is None else min(standing_of(scenario.model, own, limits).rung, Rung.START_DECIDES)


def with_hidden_fates(scenario: Scenario, name: str, bands: Sequence[Band], limits: Mapping[str, float]) -> list[Band]:
    """Each safe band is tried at its ends and at the present value, and halved wherever those differ."""
    span, present = scenario.reach(name), scenario.parameters[name]

    def value_at(share: float) -> float:
        return float(span.at(np.array(share)))

    def rung_at(share: float) -> Rung:
        return hidden_rung(scenario.with_parameters({name: value_at(share)}), limits)

    checked = []
    for band in bands:
        if band.rung is not Rung.SAFE or band.low == band.high:
            checked.append(band)
            continue
        low, high = span.share(band.low), span.share(band.high)
        inset = min(_INSET, (high - low) / 3)
        shares = sorted({low + inset, high - inset, *([span.share(present)] if band.low < present < band.high else [])})
        tried = [(share, rung_at(share)) for share in shares]
        changes = [change for one, other in pairwise(tried) for change in _changes(one, other, rung_at)]
        edges = [band.low, *(value_at(share) for share, _ in changes), band.high]
        rungs = [tried[0][1], *(rung for _, rung in changes)]
        checked += [Band(*ends, rung) for ends, rung in zip(pairwise(edges), rungs, strict=True)]
    return checked


def _changes(
    low: tuple[float, Rung], high: tuple[float, Rung], rung_at: Callable[[float], Rung]
) -> Iterator[tuple[float, Rung]]:
    """Each place between two trials at which a new rung begins. What is left in doubt goes to the worse side."""
    if low[1] is high[1]:
        return
    if high[0] - low[0] <= _FINEST:
        yield (0.99 * low[0] + 0.01 * high[0] if high[1] > low[1] else 0.01 * low[0] + 0.99 * high[0]), high[1]
        return
    share = (low[0] + high[0]) / 2
    middle = share, rung_at(share)
    yield from _changes(low, middle, rung_at)
    yield from _changes(middle, high, rung_at)
