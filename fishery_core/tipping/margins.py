"""How far each management slider is from trouble: its ladder of outcomes, and what a slow move meets first."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.dynamics.fate.standing import Rung, Standing, rung_among
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.hidden_fates import Band, with_hidden_fates
from fishery_core.tipping.peaks import peaks
from fishery_core.tipping.scan import Scan
from fishery_core.tipping.slow_move import Leg, SlowMove
from fishery_core.tipping.stretches import scan_sliders, stretches_from
from fishery_core.work import time_limit

Event = Literal["depleted", "lost", "crashing", "cycles", "recovers", "start decides", "safe", "unknown"]
TROUBLE: tuple[Event, ...] = ("depleted", "crashing", "lost")


@dataclass(frozen=True)
class Margin:
    """The first value, in one direction, at which something happens to these `stocks`.

    Where a loss is a jump, `way_back` is the value that the parameter must return past to undo it, if any does.
    """

    parameter: str
    rising: bool
    event: Event
    value: float
    distance: float  # as a share of the slider
    stocks: tuple[str, ...] = ()
    jumps: bool = False
    way_back: float | None = None


@dataclass(frozen=True)
class Ladder:
    """One slider from end to end. `margins` are the nearest first, and an effort's `peaks` are `msy` and `mey`."""

    bands: list[Band]
    margins: list[Margin]
    peaks: Mapping[str, float]

    def first(self, *events: Event, rising: bool | None = None) -> Margin | None:
        return next((m for m in self.margins if m.event in events and rising in (None, m.rising)), None)

    def rung_at(self, value: float) -> Rung:
        """On an edge, the worse of the two sides."""
        return max((band.rung for band in self.bands if band.low <= value <= band.high), default=Rung.UNKNOWN)


def find_margins(
    analysis: Analysis,
    limits: Mapping[str, float],
    names: Sequence[str],
    *,
    wary: bool = False,
    seconds: float = math.inf,
) -> dict[str, Ladder]:
    """For a scenario with no measures. Be `wary` if some start is known to end elsewhere than on a stable state."""
    scans = scan_sliders(analysis.scenario, names, limits) if names else []
    ladders, deadline = {}, time.thread_time() + seconds
    for place, done in enumerate(scans):
        with time_limit((deadline - time.thread_time()) / (len(scans) - place)):
            ladders[done.parameter] = _ladder(analysis, limits, done, wary)
    return ladders


def _ladder(analysis: Analysis, limits: Mapping[str, float], done: Scan, wary: bool) -> Ladder:
    scenario, model, name = analysis.scenario, analysis.scenario.model, done.parameter
    move, stretches = SlowMove(analysis, name, limits), stretches_from(model, done, limits, scenario.parameters[name])
    legs = {rising: list(move.legs(met)) for rising, met in stretches.items()}
    bands = _joined([*reversed(_bands(legs[False], done.low)), *_bands(legs[True], done.high)])
    # Only a cycle, or a point at which the model is undefined, can attract without being on the scan.
    if wary or model.equations.divisors or any(leg.cycling for met in legs.values() for leg in met):
        bands = _joined(with_hidden_fates(scenario, name, bands, limits))
    margins = [m for rising in legs for m in _met(scenario, name, rising, move.first.standing, legs[rising])]
    margins += _edges_of_safety(scenario, name, bands)
    return Ladder(bands, sorted(margins, key=lambda m: m.distance), peaks(scenario, done))


def nearest_slider(scenario: Scenario, ladders: Mapping[str, Ladder]) -> str | None:
    """The effort that is nearest to safety, or else to trouble; failing that, any such slider."""
    efforts = [fleet.effort for fleet in scenario.model.fleets]
    found = [
        (margin.event != "safe", name not in efforts, margin.distance, name)
        for name, ladder in ladders.items()
        if (margin := ladder.first("safe") or ladder.first("recovers", *TROUBLE))
    ]
    return min(found)[-1] if found else next((name for name in efforts if name in ladders), next(iter(ladders), None))


def _bands(legs: Sequence[Leg], end: float) -> list[Band]:
    ends = [*(leg.begins for leg in legs[1:]), end]
    return [Band(min(leg.begins, to), max(leg.begins, to), _rung(leg)) for leg, to in zip(legs, ends, strict=True)]


def _rung(leg: Leg) -> Rung:
    rung = rung_among([leg.standing, *leg.beside])
    # A cycle that crashes, or a fate that is not known, is not made safe by a stable state beside it.
    return leg.standing.rung if rung is Rung.SAFE else rung


def _joined(bands: Sequence[Band]) -> list[Band]:
    joined = [bands[0]]
    for band in bands[1:]:
        if band.rung is joined[-1].rung:
            joined[-1] = Band(joined[-1].low, band.high, band.rung)
        else:
            joined.append(band)
    return joined


def _distance(scenario: Scenario, name: str, value: float) -> float:
    span = scenario.reach(name)
    return abs(span.share(value) - span.share(scenario.parameters[name]))


def _met(scenario: Scenario, name: str, rising: bool, now: Standing, legs: Sequence[Leg]) -> list[Margin]:
    """The first of each event."""
    found: dict[Event, Margin] = {}
    for leg in legs:
        for event, stocks in _news(now, leg, steady_now=not legs[0].cycling):
            place = leg.begins, _distance(scenario, name, leg.begins)
            found.setdefault(event, Margin(name, rising, event, *place, stocks, leg.jumps, leg.way_back))
    return list(found.values())


def _news(now: Standing, leg: Leg, *, steady_now: bool) -> Iterator[tuple[Event, tuple[str, ...]]]:
    then = leg.standing
    changes: dict[Event, tuple[str, ...]] = {
        "depleted": tuple(name for name in then.depleted if name not in now.depleted + now.lost),
        "crashing": tuple(name for name in then.crashing if name not in now.crashing + now.lost),
        "lost": tuple(name for name in then.lost if name not in now.lost),
        "recovers": tuple(name for name in now.lost if name not in then.lost and then.known),
    }
    yield from ((event, stocks) for event, stocks in changes.items() if stocks)
    if now.known and not then.known and not changes["lost"]:
        yield "unknown", ()
    elif steady_now and leg.cycling and then.known and not any(changes.values()):
        yield "cycles", ()


def _edges_of_safety(scenario: Scenario, name: str, bands: Sequence[Band]) -> list[Margin]:
    """Where the start begins to decide, if it is safe now; and if it is not, where it would be."""
    value, edges = scenario.parameters[name], []
    safe_now = all(band.rung is Rung.SAFE for band in bands if band.low <= value <= band.high)
    for rising in (False, True):
        ahead = [b for b in bands if b.low > value] if rising else [b for b in reversed(bands) if b.high < value]
        sought = ahead[:1] if safe_now else [band for band in ahead if band.rung is Rung.SAFE][:1]
        for band in sought:
            if not safe_now or band.rung is Rung.START_DECIDES:
                edge = band.low if rising else band.high
                event: Event = "start decides" if safe_now else "safe"
                edges.append(Margin(name, rising, event, edge, _distance(scenario, name, edge)))
    return edges
