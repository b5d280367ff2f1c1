"""Many possible futures of one scenario: its draws, and the year-by-year march of a batch of runs."""

import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.paths.ensemble import BATCH, Ensemble
from fishery_core.dynamics.paths.schedule import Schedule, Values
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.management.assessed_runs import AssessedRuns
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget


@dataclass(frozen=True)
class Year:
    """A year in every run of a batch. `process_error` is that year's standard draw of each yearly value."""

    logs: Array  # at its end, scaled as `AssessedRuns` says
    lowest: Array  # the least of those at its end and at every edge of a change in it
    short: Mapping[str, Flags]  # for each fleet with a quota, the runs in which its cap on effort held it back
    ledger: Array  # the year's catch and rent, as two rows, where they were asked for
    process_error: Mapping[str, Array]


class Futures:
    """Some consecutive `runs`, all within one block of `BATCH`.

    Each name has its own stream of draws in each block, so every policy meets the same ones. A whole block
    is always drawn, so a run's draws do not depend on which other runs are made with it.
    """

    def __init__(self, scenario: Scenario, runs: range) -> None:
        self._scenario = scenario
        self._runs = len(runs)
        self._block, first = divmod(runs.start, BATCH)
        self._block_size = min(BATCH, scenario.uncertainty.runs - self._block * BATCH)
        self._columns = slice(first, first + len(runs))
        self.draws = {name: self._drawn(self._stream("run", name)) for name in scenario.uncertainty.parameters}
        self._assessed = AssessedRuns(scenario, runs) if scenario.assessed else None
        self._start_shift: Array = self._assessed.start if self._assessed else np.zeros(len(runs))
        self._scale: Array | float = self._assessed.scale if self._assessed else 0.0

    @property
    def starts(self) -> Array:
        """Each run's first levels, on the scale of `Year.lowest`."""
        return np.outer(self._scenario.start, np.exp(self._start_shift - self._scale))

    def _stream(self, kind: str, name: str) -> np.random.Generator:
        label = zlib.crc32(f"{kind} {name}".encode())
        return np.random.default_rng([self._scenario.uncertainty.seed, self._block, label])

    def _drawn(self, stream: np.random.Generator, *rows: int) -> Array:
        return stream.standard_normal((*rows, self._block_size))[..., self._columns]

    def disturbed(self, values: Values, process_error: Mapping[str, Array]) -> dict[str, Array | float]:
        """The values in force, as each run has them this year."""
        uncertainty, result = self._scenario.uncertainty, dict(values)
        for name in dict.fromkeys([*self.draws, *process_error]):
            yearly = uncertainty.yearly.get(name, 0.0)
            shift = uncertainty.parameters.get(name, 0.0) * self.draws.get(name, 0.0) + yearly * process_error.get(
                name, 0.0
            )
            if self._scenario.model.parameter(name).domain.is_share:
                result[name] = expit(logit(values[name]) + shift)
            else:
                result[name] = values[name] * np.exp(shift - yearly**2 / 2)
        for name, shifts in self._assessed.shifts.items() if self._assessed else ():
            result[name] = result[name] * np.exp(shifts)
        return result

    def years(self, budget: Budget, *, ledger: bool = False) -> Iterator[Year]:
        scenario, uncertainty, schedule = self._scenario, self._scenario.uncertainty, Schedule(self._scenario)
        assessed, ledger = self._assessed, ledger or self._assessed is not None
        equations, names = schedule.equations(ledger=ledger), scenario.model.state_names
        first = np.repeat(logs_of(scenario.start)[:, None], self._runs, 1) + self._start_shift
        runs = Ensemble(equations, first, budget, tallies=ledger)
        weather = {name: self._stream("year", name) for name in uncertainty.yearly}
        surveys = self._stream("assessment", "")
        fortune, grown = self._stream("stock", ""), np.zeros_like(first)
        varies = bool(weather or schedule.sticks or assessed)
        process_error: dict[str, Array] = {}
        allowed: Values = {}
        before, totals = None, np.zeros((2 * ledger, self._runs))
        lowest: Array | float = np.inf
        short: dict[str, Flags] = {}
        for start, stop, changed in schedule.stretches(0, int(scenario.horizon), yearly=True):
            if start == round(start):
                process_error = {name: self._drawn(stream) for name, stream in weather.items()}
                if schedule.sticks:
                    levels = np.exp(runs.logs.clip(max=700) - self._start_shift) if start else scenario.start[:, None]
                    seen = levels * np.exp(uncertainty.assessment * self._drawn(surveys, len(names)))
                    allowed = schedule.yearly_efforts(dict(zip(names, seen, strict=True)))
            if varies or changed != before:
                values = schedule.with_quotas(
                    self.disturbed(schedule.in_force(allowed, changed), process_error), changed
                )
                runs.use(equations.constants_at(values))
            opening = runs.logs.copy()
            totals, before = totals + runs.advance(stop - start), changed
            for effort, held in schedule.capped(values, changed, np.minimum(opening, runs.logs)).items():
                short[effort] = short.get(effort, False) | held
            if assessed:
                grown += (stop - start) * assessed.surplus(values, first)
                if stop == round(stop):
                    runs.jump_to(assessed.year_end(values, first, grown - totals[0], self._drawn(fortune)))
                    first, grown = runs.logs.copy(), np.zeros_like(first)
            lowest = np.minimum(lowest, runs.logs - self._scale)
            if stop == round(stop):
                yield Year(runs.logs - self._scale, lowest, short, totals, process_error)
                totals, lowest, short = np.zeros_like(totals), np.inf, {}
