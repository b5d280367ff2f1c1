"""How far each management parameter can move before the present outcome is lost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.analysis import Analysis
from fishery_core.model import Array, Model
from fishery_core.tipping.points import TippingPoint, points_of
from fishery_core.tipping.regimes import Prospect, regime_of
from fishery_core.tipping.scan import Scan, scan

_SAMPLES = 48
_PRECISION = 2e-5  # three figures are shown


@dataclass(frozen=True)
class Margin:
    """The nearest tipping point in one direction, and what lies beyond it.

    `after` is the stable state that takes over, if there is one. Where the change is a jump,
    `way_back` is the value that the parameter must return past to undo it, if any in range does.
    """

    parameter: str
    rising: bool
    point: TippingPoint
    distance: float  # as a share of the slider
    after: Mapping[str, float] | None
    lost: tuple[str, ...]
    gained: tuple[str, ...]
    jumps: bool = False
    way_back: float | None = None


@dataclass(frozen=True)
class Stretch:
    low: float
    high: float
    prospect: Prospect


@dataclass(frozen=True)
class Margins:
    """With no stable `present` state, each margin is the nearest value at which a stable state appears."""

    present: Mapping[str, float] | None
    margins: list[Margin]
    tracks: Mapping[str, list[Stretch]]

    @property
    def nearest(self) -> Margin | None:
        """The nearest change in which stocks are present, or else the nearest change of any kind."""
        return min(self.margins, key=lambda m: (not (m.lost or m.gained), m.distance), default=None)


def find_margins(analysis: Analysis, names: Sequence[str] | None = None) -> Margins:
    scenario, model, reached = analysis.scenario, analysis.scenario.model, analysis.outcome.equilibrium
    reaches = {name: scenario.reach(name) for name in names or model.levers}
    state = reached.point if reached is not None and reached.stability == "stable" else None
    stable = np.array([found.point for found in analysis.equilibria.stable])
    margins, tracks = [], {}
    for done in scan(scenario, {name: (span.low, span.high) for name, span in reaches.items()}, _SAMPLES, _PRECISION):
        name, points = done.parameter, points_of(model, done)
        value, span = scenario.parameters[name], reaches[name]
        tracks[name] = _track(model, done, points)
        for rising in (False, True):
            if end := _end_of_branch(points, value, rising, stable, state):
                distance = abs(span.share(end[0].value) - span.share(value))
                margins.append(_margin(model, name, rising, distance, points, *end))
    return Margins(None if state is None else _named(model, state), margins, tracks)


def _track(model: Model, done: Scan, points: list[TippingPoint]) -> list[Stretch]:
    middle = done.found.of_case(done.found.cases // 2)
    stable = [points[0].below, *(point.above for point in points)] if points else [middle.states[:, middle.stable].T]
    edges = [done.low, *(point.value for point in points), done.high]
    return [Stretch(edges[i], edges[i + 1], regime_of(model, states).prospect) for i, states in enumerate(stable)]


def _on_face_of(state: Array, states: Array) -> Array:
    """The rows with the same stocks present, in an order that holds between two tipping points."""
    alike = states[((states > 0) == (state > 0)).all(axis=1)]
    return np.asarray(alike[np.lexsort(alike.T[::-1])])


def _nearest(state: Array, states: Array) -> int:
    return int(np.abs((states - state) / np.maximum(states.max(axis=0), state).clip(1e-300)).sum(axis=1).argmin())


def _end_of_branch(
    points: list[TippingPoint], value: float, rising: bool, stable: Array, state: Array | None
) -> tuple[TippingPoint, Array | None, Array] | None:
    """Follows `state`, one of `stable`, to its end: the point, the state there, and the stable states beyond."""
    for point in [p for p in points if p.value > value] if rising else [p for p in points[::-1] if p.value < value]:
        before, after = (point.below, point.above) if rising else (point.above, point.below)
        if state is None:
            if len(after) > len(before):
                return point, None, after
            continue
        rank = _nearest(state, _on_face_of(state, stable))
        mine, survivors = _on_face_of(state, before), _on_face_of(state, after)
        if not len(mine):  # `value` lies inside this point's bracket, on its far side
            continue
        state = mine[min(rank, len(mine) - 1)]
        if len(survivors) < len(mine) and not any(_nearest(other, mine) == rank for other in survivors):
            return point, state, after
        state, stable = survivors[_nearest(state, survivors)], after
    return None


def _margin(
    model: Model,
    name: str,
    rising: bool,
    distance: float,
    points: list[TippingPoint],
    point: TippingPoint,
    last: Array | None,
    beyond: Array,
) -> Margin:
    if not len(beyond):
        return Margin(name, rising, point, distance, None, (), ())
    after = beyond[_nearest(np.array(list(point.state.values())), beyond)]
    if last is None:
        return Margin(name, rising, point, distance, _named(model, after), (), ())
    was, now = _named(model, last), _named(model, after)
    lost = tuple(stock.name for stock in model.stocks if was[stock.name] and not now[stock.name])
    gained = tuple(stock.name for stock in model.stocks if now[stock.name] and not was[stock.name])
    # After a jump, the new state was stable before the point too, and stays so on the way back.
    back = _end_of_branch(points, point.bracket[rising], not rising, beyond, after)
    jumps = back is None or back[0] is not point
    return Margin(name, rising, point, distance, now, lost, gained, jumps, back[0].value if jumps and back else None)


def _named(model: Model, state: Array) -> dict[str, float]:
    return dict(zip(model.state_names, state.tolist(), strict=True))
