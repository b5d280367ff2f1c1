"""When a stock that ends above its limit is under it for the last time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.fate.analysis import OPENING_YEARS
from fishery_core.dynamics.fate.standing import AT_THE_LIMIT
from fishery_core.dynamics.paths.path import PATH_WORK, Path, follow, sketch
from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError
from fishery_core.scenario.scenario import MAX_HORIZON
from fishery_core.work import Budget

_FURTHER = 10  # horizons, within which a late recovery is sought
_FURTHER_WORK = 100_000
_FURTHER_EDGES = 2000
_TOLERANCE = 1e-9
_PIECES, _ROUNDS, _MOST_TIMES = 16, 4, 200_000
_LONG_INTERVAL, _ROUGH = 0.5, 0.02  # years in which a whole dip may hide, and a sag that suggests one
_FLOOR = -700.0  # stands for the logarithm of 0


@dataclass(frozen=True)
class Recovery:
    """The first whole year after a stock's last moment under its limit, or None if that is too far off to find.

    It `dips` if it is above the limit at some time before that moment.
    """

    year: int | None
    dips: bool


def recoveries(path: Path, limits: Mapping[str, float], lowest: Mapping[str, float]) -> dict[str, Recovery]:
    """For each of these stocks that is under its limit at some moment of the path. `lowest` is of the long run."""
    scenario, names = path.scenario, path.scenario.model.state_names
    levels = {names.index(name): math.log(AT_THE_LIMIT * limit) for name, limit in limits.items() if limit > 0}
    path = _with_dips(path, levels)
    levels = {state: level for state, level in levels.items() if (path.logs[:, state] < level).any()}
    schedule = Schedule(scenario)
    reach = min(max(_FURTHER * scenario.horizon, OPENING_YEARS), MAX_HORIZON)
    for years in (OPENING_YEARS, min(3 * max(scenario.horizon, OPENING_YEARS), reach), reach):
        if all(_stays_above(path, schedule, i, level, math.log(lowest[names[i]])) for i, level in levels.items()):
            break
        if path.stopped or years <= path.times[-1] or schedule.count_edges(years) > _FURTHER_EDGES:
            continue
        try:
            further = _with_dips(sketch(scenario.until(years), _FURTHER_WORK), levels)
        except ComputationError:
            break
        if further.times[-1] > path.times[-1] and all((further.logs[:, i] < levels[i]).any() for i in levels):
            path = further
    return {names[state]: _recovery(path.times, path.logs[:, state] < level) for state, level in levels.items()}


def _recovery(times: Array, under: Flags) -> Recovery:
    last = int(np.flatnonzero(under)[-1])
    onsets = times[1:][under[1:] & ~under[:-1]]
    # Dips that keep coming to the end of the path may well go on beyond it.
    another_due = len(onsets) > 2 and times[-1] - onsets[-1] < np.diff(onsets)[-1]
    return Recovery(None if under[-1] or another_due else int(times[last]) + 1, dips=bool(onsets.size))


def _stays_above(path: Path, schedule: Schedule, state: int, level: float, long_run: float) -> bool:
    """Whether the path shows enough: a clear second half, whose lows are not heading for the limit."""
    end, logs = float(path.times[-1]), path.logs[:, state]
    if end < max(OPENING_YEARS, 2 * schedule.last_one_off, 2 * max(schedule.periods, default=0.0)):
        return False
    third = logs[(path.times >= end / 2) & (path.times <= 0.75 * end)].min()
    fourth = logs[path.times >= 0.75 * end].min()
    return bool(third >= level and fourth >= min(third, (level + long_run) / 2))


def _with_dips(path: Path, levels: Mapping[int, float]) -> Path:
    """The path, with further times wherever a stock might be under its level later than any row shows."""
    budget = Budget(PATH_WORK)
    for _ in range(_ROUNDS):
        doubtful = np.flatnonzero(_doubtful(path.times, path.logs.clip(min=_FLOOR), levels))
        if not 0 < _PIECES * len(doubtful) < _MOST_TIMES:
            break
        rest = doubtful[-1] + 2
        pieces = np.linspace(path.times[doubtful], path.times[doubtful + 1], _PIECES + 1)
        years = np.ceil(path.times[doubtful])
        times = np.unique(np.concatenate([path.times[:rest], pieces.ravel(), years[years < path.times[rest - 1]]]))
        try:
            closer = follow(path.scenario, times, _TOLERANCE, budget)
        except ComputationError:
            break
        if closer.stopped:
            break
        times, logs = np.concatenate([times, path.times[rest:]]), np.vstack([closer.logs, path.logs[rest:]])
        path = Path(path.scenario, times, logs, {}, {}, path.work, path.stopped)
    return path


def _doubtful(times: Array, logs: Array, levels: Mapping[int, float]) -> Flags:
    """For each interval, whether a dip within it could put off a recovery. `logs` is (times, states)."""
    lengths = np.diff(times)
    doubtful = np.zeros(len(lengths), dtype=bool)
    if len(lengths) < 2:
        return doubtful
    slopes = np.diff(logs, axis=0) / lengths[:, None]  # (intervals, states)
    bends = np.pad(np.abs(np.diff(slopes, axis=0)), ((1, 1), (0, 0)), mode="edge")  # (times, states)
    # Four times as far as a parabola sags under its chord. A bend at one end alone is the edge of a change.
    sags = np.minimum(bends[:-1], bends[1:]) * lengths[:, None] / 2
    unresolved = (lengths > _LONG_INTERVAL) & (sags.max(axis=1) > _ROUGH)
    for state, level in levels.items():
        under = times[logs[:, state] < level]
        recovered = math.floor(under[-1]) + 1 if under.size else 0
        near = np.minimum(logs[:-1, state], logs[1:, state]) - sags[:, state] < level
        doubtful |= (near | unresolved) & (times[1:] > recovered)
    return doubtful
