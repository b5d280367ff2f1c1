"""Each slider cut into stretches, within which the same stable states have the same stocks under their limits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.parameter_sweep import Sweep
from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.fate.standing import AT_THE_LIMIT
from fishery_core.equations.model import Array, Model
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.peaks import cells_at_peaks
from fishery_core.tipping.scan import Scan, scan

PRECISION = 5e-4  # relative; an edge is put in the middle of a cell this wide
_SAMPLES = 48


@dataclass(frozen=True)
class End:
    """The outermost sample of a stretch, with its stable states as rows, and the `edge` just beyond it."""

    edge: float
    value: float
    stable: Array


@dataclass(frozen=True)
class Stretch:
    """`neutral` says that some state there neither attracts nor repels, so that the start is never forgotten."""

    near: End
    far: End
    neutral: bool

    def reversed(self) -> "Stretch":
        return Stretch(self.far, self.near, self.neutral)


def scan_sliders(scenario: Scenario, names: Sequence[str], limits: Mapping[str, float]) -> list[Scan]:
    """From end to end of each slider, closing in on every change of stability, crossing of a limit, and peak."""
    model, spans = scenario.model, {name: scenario.reach(name) for name in names}
    exactly = {
        name: [v for v in (span.low, scenario.parameters[name], span.high) if model.parameter(name).domain.holds(v)]
        for name, span in spans.items()
    }

    def watched(done: Scan) -> Flags:
        return np.asarray((np.diff(_marks(model, done.found, limits)) != 0) | cells_at_peaks(scenario, done))

    ranges = {name: (span.low, span.high) for name, span in spans.items()}
    return scan(scenario, ranges, _SAMPLES, PRECISION, exactly=exactly, watched=watched)


def _marks(model: Model, found: Sweep, limits: Mapping[str, float]) -> Array:
    floors = AT_THE_LIMIT * np.array([[limits.get(name, 0.0)] for name in model.state_names])
    return found.signature_under(floors).astype(float)


def stretches_from(model: Model, done: Scan, limits: Mapping[str, float], present: float) -> dict[bool, list[Stretch]]:
    """Those that a move from the present value meets in turn, by whether it is rising."""
    values, marks = done.values, _marks(model, done.found, limits)
    stable, here = done.found[done.found.stable], int(np.searchsorted(values, present).clip(max=len(values) - 1))
    neutral = np.isin(np.arange(len(values)), done.found.case[(done.found.leading.real == 0)])

    def end(sample: int, beyond: int) -> End:
        value = float(values[sample])
        edge = (value + float(values[beyond])) / 2 if 0 <= beyond < len(values) else value
        return End(edge, value, stable.of_case(sample).states.T)

    def met(step: int) -> list[Stretch]:
        samples = np.arange(here, len(values)) if step > 0 else np.arange(here, -1, -1)
        runs = np.split(samples, 1 + np.flatnonzero(np.diff(marks[samples])))
        # A sample that falls on a tipping point itself has no stable state, and stands for no stretch.
        runs = [run for run in runs if run is runs[0] or run is runs[-1] or len(run) > 1 or marks[run[0]]]
        return [
            Stretch(
                end(run[0], -1 if run is runs[0] else run[0] - step),
                end(run[-1], run[-1] + step),
                bool(neutral[run].all()),
            )
            for run in runs
        ]

    return {False: met(-1), True: met(1)}
