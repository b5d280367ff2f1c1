"""The path of a scenario over its horizon, with each fleet's catch and rent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.dynamics.paths.scheduled_run import scheduled_run
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError, InputError, Message, shown
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget

if TYPE_CHECKING:
    import pandas as pd

PATH_WORK = 4_000_000
_SMALL_MODEL = 4  # states
_LARGEST_LOG = np.log(1e300)
_SMALLEST_LOG = np.log(1e-200)  # accuracy is promised down to here

_DRAWING_TOLERANCE = 1e-8
_LONG_PATH = 12_000  # evaluations past which errors may have added up, as they do on a cycle
_RESTART = 40  # evaluations for each time drawn, that stopping at edges adds without adding error
_TIGHT_TOLERANCES = (1e-10, 1e-12)
_AGREEMENT = 2e-3  # the tighter run is some fifty times closer than this to the truth
_POINTS = 400
_EVALUATIONS_PER_POINT = 6
_MOST_POINTS = 20_000


@dataclass(frozen=True)
class Path:
    """A scenario's states at `times`. If it could not be followed to the end, `stopped` says why."""

    scenario: Scenario
    times: Array
    logs: Array  # a row for each time and a column for each state
    tallies: Mapping[str, Array]
    settings: Mapping[str, Array | float]  # the parameters in force: one value, or one for each time
    work: int
    stopped: Message | None = None

    @cached_property
    def series(self) -> dict[str, Array]:
        levels = np.exp(self.logs)
        levels[self.times == 0] = self.scenario.start  # exactly as given, not through a logarithm
        return dict(zip(self.scenario.model.state_names, levels.T, strict=True))

    @cached_property
    def _values(self) -> dict[str, Array | float]:
        return {**self.settings, **self.series}

    @property
    def effort(self) -> dict[str, Array]:
        return {
            fleet.effort: np.broadcast_to(self._values[fleet.effort], self.times.shape)
            for fleet in self.scenario.model.fleets
        }

    @property
    def catch(self) -> dict[str, Array]:
        """Each fleet's catch per year, by the name of its effort."""
        return {fleet.effort: fleet.catch(self._values) for fleet in self.scenario.model.fleets}

    @property
    def rent(self) -> dict[str, Array]:
        return {fleet.effort: fleet.rent(self._values) for fleet in self.scenario.model.fleets}

    def to_frame(self) -> "pd.DataFrame":
        """A row for each time: the states, the tallies, and each fleet's `effort_`, `catch_` and `rent_`."""
        import pandas as pd

        fleets = {"effort": self.effort, "catch": self.catch, "rent": self.rent}
        columns = {f"{kind}_{name}": values for kind, by_fleet in fleets.items() for name, values in by_fleet.items()}
        return pd.DataFrame({**self.series, **self.tallies, **columns}, pd.Index(self.times, name="time"))


def simulate(scenario: Scenario, times: Sequence[float] | Array | None = None) -> Path:
    """The path at the given times, or on a grid fine enough to draw, checked by a second run.

    Raises `ComputationError` if it cannot be followed to the last time, or the two runs disagree.
    """
    budget = budget_for(scenario, PATH_WORK)
    asked = _drawing_times(scenario, _POINTS) if times is None else _checked_times(scenario, times)
    grid = np.union1d(asked, np.linspace(0, asked.max(), 101))
    first = _finished(follow(scenario, grid, _TIGHT_TOLERANCES[0], budget))
    if times is None:
        asked = np.union1d(grid, _grid_for(first))
    finer = np.union1d(grid, asked)
    second = _finished(follow(scenario, finer, _TIGHT_TOLERANCES[1], budget))
    _check_agreement(_at(first, np.intersect1d(grid, asked)), _at(second, np.intersect1d(grid, asked)))
    return _at(second, asked)


def sketch(scenario: Scenario, work: int = PATH_WORK) -> Path:
    """The path for drawing: one quick run, repeated more finely only if it proves to be a busy one."""
    budget = budget_for(scenario, work)
    path = follow(scenario, _drawing_times(scenario, _POINTS), _DRAWING_TOLERANCE, budget)
    if path.work > _LONG_PATH + _RESTART * len(path.times) * scenario.is_managed:
        return follow(scenario, _grid_for(path), 1e-11, budget)
    return path


def follow(scenario: Scenario, times: Array, tolerance: float, budget: Budget) -> Path:
    """One run over rising times that begin at 0."""
    model, spent = scenario.model, budget.spent
    run = scheduled_run(Schedule(scenario), logs_of(scenario.start), times, tolerance, budget)
    logs = run.logs
    too_large = (logs > _LARGEST_LOG).any(axis=1)
    count = max(1, int(too_large.argmax())) if too_large.any() else len(logs)
    stopped = None
    if count < len(times):
        stopped = _stop_message(scenario, logs[min(count, len(logs) - 1)], float(times[count - 1]))
    tallies = run.tallies[:count].T
    totals = {tally.name: total for tally, total in zip(model.tallies, tallies, strict=True)}
    return Path(
        scenario,
        times[:count],
        logs[:count],
        totals,
        _rows_of(run.settings, slice(count)),
        budget.spent - spent,
        stopped,
    )


def drawing_grid(horizon: float, points: int) -> Array:
    """Even times, with more near the start, where a long view would hide the first quick change."""
    step = horizon / points
    early = step * 1.25 ** np.arange(-20, 7)
    return np.concatenate([[0.0], early, np.linspace(4 * step, horizon, points - 3)])


def round_years(horizon: float) -> Array:
    """Every year, or every 2, 5, 10 and so on: the years that a table of the path would list."""
    step = next(size * 10**power for power in range(4) for size in (1, 2, 5) if size * 10**power * 60 >= horizon)
    return np.arange(0, int(horizon) + 1, step, dtype=float)


def budget_for(scenario: Scenario, work: int) -> Budget:
    """Fewer evaluations for a large model, in which each takes longer."""
    return Budget(work * _SMALL_MODEL // max(_SMALL_MODEL, len(scenario.model.states)))


def _grid_for(path: Path) -> Array:
    points = min(max(path.work // _EVALUATIONS_PER_POINT, _POINTS), _MOST_POINTS)
    return _drawing_times(path.scenario, points)


def _drawing_times(scenario: Scenario, points: int) -> Array:
    """With a time on each side of every edge, so that a step in catch is drawn upright."""
    grid = drawing_grid(scenario.horizon, points)
    if scenario.horizon >= 1:
        grid = np.union1d(np.append(grid[:-1].round(9), scenario.horizon), round_years(scenario.horizon))
    if not scenario.is_managed:
        return grid
    edges = Schedule(scenario).edges(0, scenario.horizon)
    inside = edges[1:] - np.diff(edges) * np.array([[0], [1e-4], [0.4], [0.75]])
    return np.union1d(grid, inside)


def _at(path: Path, times: Array) -> Path:
    rows = np.searchsorted(path.times, times)
    tallies = {name: total[rows] for name, total in path.tallies.items()}
    return Path(path.scenario, times, path.logs[rows], tallies, _rows_of(path.settings, rows), path.work)


def _rows_of(settings: Mapping[str, Array | float], rows: Indices | slice) -> dict[str, Array | float]:
    return {name: value[rows] if isinstance(value, np.ndarray) else value for name, value in settings.items()}


def _checked_times(scenario: Scenario, times: Sequence[float] | Array) -> Array:
    asked = np.array(times, float).ravel()
    for time in asked.tolist():
        if not 0 <= time <= scenario.horizon:
            message = Message(
                "The time {value} (--at) must lie from 0 to the horizon, {horizon}. Change it, or raise the horizon.",
                value=shown(time),
                horizon=shown(scenario.horizon),
            )
            raise InputError(message)
    return asked if len(asked) else np.zeros(1)


def _stop_message(scenario: Scenario, logs: Array, year: float) -> Message:
    if logs.max() > np.log(1e15):
        return Message(
            "{name} grows too large to compute after year {year:.4g}. Shorten the horizon to see the path.",
            name=scenario.model.state_names[logs.argmax()],
            year=year,
        )
    return Message(
        "The path changes too abruptly to be followed accurately after year {year:.4g}. "
        "Shorten the horizon, or use less extreme values.",
        year=year,
    )


def _finished(path: Path) -> Path:
    if path.stopped:
        raise ComputationError(path.stopped)
    return path


def _check_agreement(first: Path, second: Path) -> None:
    gaps = np.abs(np.maximum(first.logs, _SMALLEST_LOG) - np.maximum(second.logs, _SMALLEST_LOG)).max(axis=1)
    if (gaps > _AGREEMENT).any():
        raise ComputationError(
            Message(
                "By year {year:.4g} the path depends so finely on its past that it cannot be computed accurately. "
                "Shorten the horizon.",
                year=float(first.times[(gaps > _AGREEMENT).argmax()]),
            )
        )
