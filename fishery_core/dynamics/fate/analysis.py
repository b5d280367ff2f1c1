"""Everything that the core works out about one scenario, in one result."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Equilibria, find_equilibria
from fishery_core.dynamics.fate.outcome import OUTCOME_WORK, Outcome, long_run
from fishery_core.dynamics.fate.under_measures import fate_under_measures
from fishery_core.dynamics.paths.path import Path, sketch
from fishery_core.errors import Message
from fishery_core.scenario.own_cautions import cautions
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import OutOfWorkError

OPENING_YEARS = 50.0
_CALM = 0.05  # of a stock's peak, over the last quarter of the horizon
_FLAT, _FAR = 0.005, 0.25  # of that peak
_LEVELLED = 0.1  # of the whole change on screen


@dataclass(frozen=True)
class Analysis:
    scenario: Scenario
    path: Path
    equilibria: Equilibria
    outcome: Outcome

    @property
    def start_decides(self) -> bool:
        """Whether another start, with every stock present, is known to end differently."""
        if self.scenario.is_managed:  # the equilibria are those of the base values, and say nothing of this
            return False
        stable = self.equilibria.stable
        elsewhere = self.outcome.kind in ("cycles", "unbounded") and bool(np.isfinite(self.path.logs[-1]).all())
        return len(stable) + elsewhere > 1

    @cached_property
    def absent(self) -> tuple[str, ...]:
        """The states that start at zero and stay there."""
        logs = dict(zip(self.scenario.model.state_names, self.path.logs.max(axis=0).tolist(), strict=True))
        return tuple(name for name, highest in logs.items() if highest == -np.inf)

    @cached_property
    def false_calm(self) -> bool:
        """Whether the path looks steady as the horizon ends, though its fate lies elsewhere."""
        if self.outcome.kind == "unresolved" or self.path.stopped:
            return False
        stocks = [stock.name for stock in self.scenario.model.stocks]
        levels = np.array([self.path.series[name] for name in stocks])
        late = levels[:, self.path.times >= 0.75 * self.scenario.horizon]
        peaks = levels.max(axis=1)
        height = np.maximum(peaks, 0.2 * peaks.max())
        # A line that is still falling or rising as it did before is a trend, however gentle.
        level = np.clip(_LEVELLED * np.ptp(levels, axis=1), _FLAT * height, _CALM * height)
        years_lost = [year for year in self.outcome.lost.values() if year is not None]
        if (np.ptp(late, axis=1) > level).any() or min(years_lost, default=np.inf) <= self.scenario.horizon:
            return False
        if self.outcome.state is not None:
            ends = [[self.outcome.state[name] for name in stocks]]
        elif self.outcome.cycle is not None:
            ends = [[side[name] for name in stocks] for side in (self.outcome.cycle.low, self.outcome.cycle.high)]
        else:
            return True
        return bool((np.abs(np.array(ends) - late[:, -1]) > _FAR * peaks).any())

    @property
    def warnings(self) -> list[Message]:
        warnings = cautions(self.scenario.model) + ([self.path.stopped] if self.path.stopped else [])
        if late := [change.start for change in self.scenario.changes if change.start >= self.scenario.horizon]:
            warnings.append(Message("A change begins in year {year:g}, beyond the horizon.", year=late[0]))
        if self.equilibria.has_line:
            warnings.append(
                Message("At these values some steady states form a line. Only the isolated equilibria are listed.")
            )
        warnings += self.equilibria.warnings
        if self.outcome.kind == "unresolved":
            warnings.append(Message("The long-run outcome could not be established within the limit on solver work."))
        return warnings


def analyse_base(scenario: Scenario) -> Analysis:
    """For the equilibria and the outcome at the base values, which need neither the measures nor a long horizon."""
    return analyse(scenario.base.until(min(scenario.horizon, OPENING_YEARS)))


def analyse(scenario: Scenario) -> Analysis:
    """The path for drawing, the equilibria and the long-run outcome."""
    equilibria = find_equilibria(scenario)
    path = sketch(scenario)
    return Analysis(scenario, path, equilibria, fate_of(scenario, equilibria, path))


def fate_of(scenario: Scenario, equilibria: Equilibria, drawn: Path | None = None) -> Outcome:
    """The outcome does not depend on the horizon, so it follows on from a short opening. `drawn` may serve as one."""
    if scenario.is_managed:
        return fate_under_measures(scenario)
    if drawn is None or scenario.horizon > OPENING_YEARS:
        try:
            drawn = sketch(scenario.until(min(scenario.horizon, OPENING_YEARS)), OUTCOME_WORK)
        except OutOfWorkError:
            return Outcome("unresolved")
    return long_run(drawn, equilibria)
