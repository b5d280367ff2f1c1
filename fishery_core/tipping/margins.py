"""How far each management parameter can move before the present outcome is lost."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Stability
from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.equations.model import Array, Model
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
    from_stable: bool = True


@dataclass(frozen=True)
class Stretch:
    low: float
    high: float
    prospect: Prospect


@dataclass(frozen=True)
class Margins:
    """In each direction, the nearest change; and where that loses no stock, the first beyond it that does.

    `resting` is the stability of the equilibrium that the start reaches, if it reaches one. Only a
    stable one has margins. From a cycle, they are the values at which a stable state appears.
    """

    resting: Stability | None
    margins: list[Margin]
    tracks: Mapping[str, list[Stretch]]

    @property
    def nearest(self) -> Margin | None:
        """The nearest change in which stocks are present, or else the nearest change of any kind."""
        return min(self.margins, key=lambda m: (not (m.lost or m.gained), m.distance), default=None)


def find_margins(analysis: Analysis, names: Sequence[str] | None = None) -> Margins:
    scenario, model, reached = analysis.scenario, analysis.scenario.model, analysis.outcome.equilibrium
    reaches = {name: scenario.reach(name) for name in names or model.levers}
    resting = reached.stability if reached else None
    margins, tracks = [], {}
    for done in scan(scenario, {name: (span.low, span.high) for name, span in reaches.items()}, _SAMPLES, _PRECISION):
        points = points_of(model, done)
        tracks[done.parameter] = _track(model, done, points)
        for rising in (False, True) if resting in (None, "stable") else ():
            ahead = list(_changes(analysis, done.parameter, rising, points))
            margins += ahead[:1] + [margin for margin in ahead[1:] if margin.lost]
    return Margins(resting, margins, tracks)


def _changes(analysis: Analysis, name: str, rising: bool, points: list[TippingPoint]) -> Iterator[Margin]:
    """What a slow move of one slider would meet, up to the first loss or recovery of a stock."""
    scenario, model, reached = analysis.scenario, analysis.scenario.model, analysis.outcome.equilibrium
    span, value = scenario.reach(name), scenario.parameters[name]
    alive = [s.name for s in model.stocks if s.name not in analysis.outcome.lost and analysis.path.series[s.name].any()]
    state, stable = reached.point if reached else None, np.array([one.point for one in analysis.equilibria.stable])
    while end := _end_of_branch(points, value, rising, stable, state):
        point, stable = end
        distance = abs(span.share(point.value) - span.share(scenario.parameters[name]))
        value = point.bracket[rising]
        if not len(stable):
            state = None
            yield Margin(name, rising, point, distance, None, (), ())
            continue
        was_stable, state = state is not None, stable[_nearest(np.array(list(point.state.values())), stable)]
        after = model.named(state)
        lost = tuple(stock for stock in alive if not after[stock])
        gained = tuple(stock for stock in analysis.outcome.lost if after[stock])
        # After a jump, the new state was stable before the point too, and stays so on the way back.
        back = _end_of_branch(points, value, not rising, stable, state)
        jumps = was_stable and (back is None or back[0] is not point)
        way_back = back[0].value if jumps and back else None
        yield Margin(name, rising, point, distance, after, lost, gained, jumps, way_back, was_stable)
        if lost or gained:
            return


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
) -> tuple[TippingPoint, Array] | None:
    """Follows `state`, one of `stable`, to its end: the point, and the stable states beyond."""
    for point in [p for p in points if p.value > value] if rising else [p for p in points[::-1] if p.value < value]:
        before, after = (point.below, point.above) if rising else (point.above, point.below)
        if state is None:
            if len(after) > len(before):
                return point, after
            continue
        rank = _nearest(state, _on_face_of(state, stable))
        mine, survivors = _on_face_of(state, before), _on_face_of(state, after)
        if not len(mine):  # `value` lies inside this point's bracket, on its far side
            continue
        state = mine[min(rank, len(mine) - 1)]
        if len(survivors) < len(mine) and not any(_nearest(other, mine) == rank for other in survivors):
            return point, after
        state, stable = survivors[_nearest(state, survivors)], after
    return None
