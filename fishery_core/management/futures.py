"""Many possible futures of one scenario: its draws, and the year-by-year march of a batch of runs."""

import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from fishery_core.dynamics.paths.ensemble import Ensemble
from fishery_core.dynamics.paths.schedule import Schedule, Values
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget


@dataclass(frozen=True)
class Year:
    """The end of a year in every run of a batch. `luck` is that year's standard draw of each yearly value."""

    logs: Array
    ledger: Array  # the year's catch and rent, as two rows, where they were asked for
    luck: Mapping[str, Array]


class Futures:
    """One batch. Each name has its own stream of draws, so every policy meets the same ones."""

    def __init__(self, scenario: Scenario, batch: int, runs: int) -> None:
        self._scenario = scenario
        self._batch = batch
        self._runs = runs
        self.draws = {n: self._stream("run", n).standard_normal(runs) for n in scenario.uncertainty.parameters}

    def _stream(self, kind: str, name: str) -> np.random.Generator:
        label = zlib.crc32(f"{kind} {name}".encode())
        return np.random.default_rng([self._scenario.uncertainty.seed, self._batch, label])

    def disturbed(self, values: Values, luck: Mapping[str, Array]) -> dict[str, Array | float]:
        """The values in force, as each run has them this year."""
        uncertainty, result = self._scenario.uncertainty, dict(values)
        for name in dict.fromkeys([*self.draws, *luck]):
            yearly = uncertainty.yearly.get(name, 0.0)
            shift = uncertainty.parameters.get(name, 0.0) * self.draws.get(name, 0.0) + yearly * luck.get(name, 0.0)
            if self._scenario.model.parameter(name).domain.is_share:
                result[name] = expit(logit(values[name]) + shift)
            else:
                result[name] = values[name] * np.exp(shift - yearly**2 / 2)
        return result

    def years(self, budget: Budget, *, ledger: bool = False) -> Iterator[Year]:
        scenario, uncertainty, schedule = self._scenario, self._scenario.uncertainty, Schedule(self._scenario)
        equations, names = schedule.equations(ledger=ledger), scenario.model.state_names
        runs = Ensemble(equations, np.repeat(logs_of(scenario.start)[:, None], self._runs, 1), budget, tallies=ledger)
        weather = {name: self._stream("year", name) for name in uncertainty.yearly}
        surveys = self._stream("assessment", "")
        varies = bool(weather or schedule.sticks)
        luck: dict[str, Array] = {}
        allowed: Values = {}
        before, totals = None, np.zeros((2 * ledger, self._runs))
        for start, stop, changed in schedule.stretches(0, int(scenario.horizon), yearly=True):
            if start == round(start):
                luck = {name: stream.standard_normal(self._runs) for name, stream in weather.items()}
                if schedule.sticks:
                    levels = np.exp(runs.logs.clip(max=700)) if start else scenario.start[:, None]
                    seen = levels * np.exp(uncertainty.assessment * surveys.standard_normal(runs.logs.shape))
                    allowed = schedule.yearly_efforts(dict(zip(names, seen, strict=True)))
            if varies or changed != before:
                values = self.disturbed(schedule.in_force(allowed, changed), luck)
                runs.use(equations.constants_at(schedule.with_quotas(values, changed)))
            totals, before = totals + runs.advance(stop - start), changed
            if stop == round(stop):
                yield Year(runs.logs, totals, luck)
                totals = np.zeros_like(totals)
