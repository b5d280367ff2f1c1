"""Many possible futures of one scenario: its draws, and the year-by-year march of a batch of runs."""

import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.paths.ensemble import Ensemble
from fishery_core.dynamics.paths.schedule import Schedule, Values
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget


@dataclass(frozen=True)
class Year:
    """A year in every run of a batch. `luck` is that year's standard draw of each yearly value."""

    logs: Array  # at its end
    lowest: Array  # the least of those at its end, and at every edge of a change within it
    short: Mapping[str, Flags]  # for each fleet with a quota, the runs in which its cap on effort held it back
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
        lowest: Array | float = np.inf
        short: dict[str, Flags] = {}
        for start, stop, changed in schedule.stretches(0, int(scenario.horizon), yearly=True):
            if start == round(start):
                luck = {name: stream.standard_normal(self._runs) for name, stream in weather.items()}
                if schedule.sticks:
                    levels = np.exp(runs.logs.clip(max=700)) if start else scenario.start[:, None]
                    seen = levels * np.exp(uncertainty.assessment * surveys.standard_normal(runs.logs.shape))
                    allowed = schedule.yearly_efforts(dict(zip(names, seen, strict=True)))
            if varies or changed != before:
                values = schedule.with_quotas(self.disturbed(schedule.in_force(allowed, changed), luck), changed)
                runs.use(equations.constants_at(values))
            opening = runs.logs.copy()
            totals, before = totals + runs.advance(stop - start), changed
            lowest = np.minimum(lowest, runs.logs)
            for effort, held in schedule.capped(values, changed, np.minimum(opening, runs.logs)).items():
                short[effort] = short.get(effort, False) | held
            if stop == round(stop):
                yield Year(runs.logs, lowest, short, totals, luck)
                totals, lowest, short = np.zeros_like(totals), np.inf, {}
