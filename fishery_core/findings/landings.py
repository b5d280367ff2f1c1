"""What the fleets land and earn in a year, once the fishery has found its level."""

from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.equations.model import Array
from fishery_core.management.targets import present_point

_LATE = 0.2  # of the horizon


@dataclass(frozen=True)
class Landings:
    """Of the long run itself, or else the mean over these `years` of the path."""

    catch: float
    rent: float
    years: tuple[float, float] | None = None


def landings(analysis: Analysis) -> Landings:
    if not analysis.scenario.is_managed and (point := present_point(analysis)):
        return Landings(point.catch, point.rent)
    path, cycle = analysis.path, analysis.outcome.cycle
    end, period = float(path.times[-1]), (cycle and cycle.period) or 1.0
    start = max(end - period * max(round(_LATE * end / period), 1), 0.0)  # whole swings, so that none weighs twice
    times = np.append(start, path.times[path.times > start])

    def mean(by_fleet: dict[str, Array]) -> float:
        values = np.interp(times, path.times, np.sum([np.zeros_like(path.times), *by_fleet.values()], axis=0))
        return _integral(values, times) / (end - start) if end > start else float(values[0])

    return Landings(mean(path.catch), mean(path.rent), (start, end))


def _integral(values: Array, times: Array) -> float:
    """Trapezoids, less their error h³ f''/12. Each takes f'' from its calmer side, for the other may hold a jump."""
    steps = np.diff(times)
    bends = 2 * np.diff(np.diff(values) / steps) / (steps[1:] + steps[:-1])
    before, after = np.append(0.0, bends), np.append(bends, 0.0)
    bend = np.where(np.abs(before) < np.abs(after), before, after)
    return float(steps @ ((values[1:] + values[:-1]) / 2 - steps**2 * bend / 12))
