"""What a fishery goes through as one slider is moved slowly to its end.

While it rests on a stable state, the scan says everything. Where that state vanishes or turns unstable, the
fishery is followed by simulation, each trial starting where the last one ended. A lost stock is never quite
gone, so it returns if it can.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.dynamics.fate.other_starts import fate_from, soon_settles
from fishery_core.dynamics.fate.outcome import Outcome
from fishery_core.dynamics.fate.standing import Standing, standing_at, standing_of
from fishery_core.equations.model import Array
from fishery_core.tipping.stretches import Stretch

_CONTINUOUS = 0.03  # of a state's size: a smaller change across an edge is no jump
_TRIALS = (0.03, 0.12, 0.3, 0.6, 1.0)  # shares of a stretch
_PRECISE, _ROUGH = 2e-3, 2e-2  # relative widths, for a stock's loss or depletion and for any other change
_NEGLIGIBLE = 1e-5  # of the slider
_REMNANT, _NUDGE = 1e-6, 1.01
_PAST_A_FOLD, _PASSAGE = 1.02, 1e5  # a factor on the value, and years


@dataclass(frozen=True)
class Leg:
    """From `begins` to the next leg, the fishery stands like this, with the stable states `beside` it.

    If it came here by a jump, `way_back` is the value past which the slider must return to undo that, if any will.
    """

    begins: float
    standing: Standing
    beside: tuple[Standing, ...]
    cycling: bool = False
    jumps: bool = False
    way_back: float | None = None


@dataclass(frozen=True)
class _Stop:
    value: float
    standing: Standing
    point: Array
    cycling: bool = False


class SlowMove:
    def __init__(self, analysis: Analysis, name: str, limits: Mapping[str, float]) -> None:
        self.scenario, self.model, self.name, self.limits = analysis.scenario, analysis.scenario.model, name, limits
        self.absent = analysis.absent
        self.sizes = np.max([self.scenario.start, *(one.point for one in analysis.equilibria.stable)], axis=0)
        self.first = self._stop(self.scenario.parameters[name], analysis.outcome, self.scenario.start)

    def legs(self, stretches: Sequence[Stretch]) -> Iterator[Leg]:
        here = self.first
        for place, stretch in enumerate(stretches):
            beside = tuple(self._standing(row) for row in stretch.near.stable)
            if not here.cycling and (row := self._carried_on(here.point, stretch.near.stable)) is not None:
                yield Leg(stretch.near.edge, beside[row], beside)
            elif place and not here.cycling and (row := self._falls_to(here.point, stretch)) is not None:
                yield Leg(stretch.near.edge, beside[row], beside, False, *self._way_back(stretches[: place + 1], row))
            else:
                for begins, reached in self._followed(here, stretch, already_inside=not place):
                    here = reached
                    yield Leg(begins, here.standing, beside, here.cycling)
                continue
            here = _Stop(stretch.far.value, beside[row], _across(stretch, stretch.near.stable[row]))

    def _standing(self, point: Array) -> Standing:
        return standing_at(self.model, self.model.named(point), self.limits, self.absent)

    def _carried_on(self, point: Array, stable: Array) -> int | None:
        """The row of the stable state that is this point, a little further on."""
        gaps = (np.abs(stable - point) / np.maximum(self.sizes, point).clip(1e-300)).max(axis=1)
        gaps[stable[:, np.isin(self.model.state_names, self.absent)].any(axis=1)] = np.inf
        return int(gaps.argmin()) if gaps.size and gaps.min() < _CONTINUOUS else None

    def _falls_to(self, point: Array, stretch: Stretch) -> int | None:
        """The row of the stable state that takes over, if a rough run finds one."""
        if not len(stretch.near.stable):
            return None
        near, far = stretch.near.value, stretch.far.value
        value = min(near * _PAST_A_FOLD, far) if far > near else max(near / _PAST_A_FOLD, far)
        trial = self.scenario.with_parameters({self.name: value})
        return soon_settles(trial, stretch.near.stable, self._restocked(point), _PASSAGE, within=0.1)

    def _way_back(self, passed: Sequence[Stretch], row: int) -> tuple[bool, float | None]:
        """After a jump, the new state was stable before the edge too, and stays so for some of the way back."""
        point = passed[-1].near.stable[row]
        for count, stretch in enumerate(passed[-2::-1]):
            if (found := self._carried_on(point, stretch.far.stable)) is None:
                return (True, stretch.far.edge) if count else (False, None)
            point = _across(stretch.reversed(), stretch.far.stable[found])
        return True, None

    def _followed(self, here: _Stop, stretch: Stretch, *, already_inside: bool) -> Iterator[tuple[float, _Stop]]:
        """Each trial that is accepted, and the value from which it holds. A change is closed in on by halving."""
        near, far = stretch.near.value, stretch.far.value
        ahead = list(dict.fromkeys(near + share * (far - near) for share in reversed(_TRIALS)))
        seen: dict[float, _Stop] = {}
        since = stretch.near.edge
        if already_inside:
            yield since, here
        while ahead:
            earlier = seen.get(ahead[-1])
            there = earlier if earlier and self._in_doubt(here, earlier) else self._trial(ahead[-1], here, stretch)
            if there is not None and self._in_doubt(here, there) and abs(there.value - since) > abs(near - since):
                seen[there.value] = there
                ahead.append((here.value + there.value) / 2)
                continue
            ahead.pop()
            if there is not None:
                # Where trials between them gave no answer, the change is put at the last value known to be without it.
                inside = since != stretch.near.edge and self._close(here, there)
                yield ((since + there.value) / 2 if inside else since), there
                here, since = there, there.value
            elif not ahead:
                yield since, replace(here, value=far, standing=Standing(known=False), cycling=True)
            elif ahead[-1] in seen:
                here = seen.pop(ahead.pop())
                yield since, here
                since = here.value

    def _in_doubt(self, here: _Stop, there: _Stop) -> bool:
        return here.standing != there.standing and here.standing.known and not self._close(here, there)

    def _close(self, here: _Stop, there: _Stop) -> bool:
        span, width = self.scenario.reach(self.name), abs(there.value - here.value)
        share = _PRECISE if here.standing.differs_from(there.standing) else _ROUGH
        return width <= max(share * there.value, _NEGLIGIBLE * (span.log_from or span.high - span.low))

    def _trial(self, value: float, here: _Stop, stretch: Stretch) -> _Stop | None:
        start = self.scenario.start if stretch.neutral else self._restocked(here.point)
        outcome = fate_from(self.scenario.with_parameters({self.name: value}), self.model.named(start))
        return None if outcome.kind == "unresolved" else self._stop(value, outcome, here.point)

    def _restocked(self, point: Array) -> Array:
        """A start beside the point, with a remnant of every stock that it has lost."""
        if not point.any():
            return self.scenario.start
        start = np.where(point > 0, point, _REMNANT * self.sizes)
        start[0] *= _NUDGE
        return np.where(np.isin(self.model.state_names, self.absent), 0.0, start)

    def _stop(self, value: float, outcome: Outcome, before: Array) -> _Stop:
        levels = outcome.cycle.point if outcome.cycle else outcome.state
        point = before if levels is None else np.array(list(levels.values()))
        return _Stop(value, standing_of(self.model, outcome, self.limits), point, outcome.kind != "settles")


def _across(stretch: Stretch, point: Array) -> Array:
    """The same stable state at the far end. Those with the same stocks present keep their order along a stretch."""
    near, far = (_on_face_of(point, end.stable) for end in (stretch.near, stretch.far))
    return np.asarray(far[(near == point).all(axis=1).argmax()])


def _on_face_of(point: Array, states: Array) -> Array:
    alike = states[((states > 0) == (point > 0)).all(axis=1)]
    return np.asarray(alike[np.lexsort(alike.T[::-1])])
