"""Whether a fishery is safe: the one judgement from which every view, export and lesson takes its colour and words."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishery_core.dynamics.equilibria.unfished import limits_from, unfished_levels, without_fishing
from fishery_core.dynamics.fate.analysis import Analysis, analyse, analyse_base
from fishery_core.dynamics.fate.other_starts import fate_from, other_fates
from fishery_core.dynamics.fate.outcome import Outcome
from fishery_core.dynamics.fate.standing import AT_THE_LIMIT, Rung, Standing, lowest_levels, standing_of
from fishery_core.dynamics.paths.path import Path, sketch
from fishery_core.errors import ComputationError
from fishery_core.findings.carried_advice import Excess, excess_of
from fishery_core.scenario.scenario import MAX_HORIZON, Scenario
from fishery_core.tipping.margins import Ladder, find_margins

_FURTHER = 10  # horizons, within which a late recovery is sought
_FURTHER_WORK = 100_000


@dataclass(frozen=True)
class Judgement:
    """The long run from the scenario's start, with its changes and rules in force.

    `limits` and `unfished` leave out the stocks that have none. `elsewhere` is the fate of another start, where
    one is known to lose or deplete other stocks than this one does. It is `unsure` where the equilibria came from a
    search, and another start, or the unfished one, ends at none of them.
    """

    analysis: Analysis
    unfished: Mapping[str, float]
    limits: Mapping[str, float]
    standing: Standing
    elsewhere: Outcome | None
    unsure: bool = False

    @property
    def scenario(self) -> Scenario:
        return self.analysis.scenario

    @property
    def lost(self) -> tuple[str, ...]:
        return self.standing.lost

    @property
    def depleted(self) -> tuple[str, ...]:
        return self.standing.depleted

    @property
    def crashing(self) -> tuple[str, ...]:
        return self.standing.crashing

    @property
    def lowest(self) -> dict[str, float | None]:
        return lowest_levels(self.scenario.model, self.analysis.outcome)

    @property
    def without_limit(self) -> tuple[str, ...]:
        """Stocks that persist, but could not be found depleted however low they fell."""
        return tuple(name for name, low in self.lowest.items() if low and name not in self.limits)

    @property
    def quota_missed(self) -> tuple[str, ...]:
        return tuple(f.effort for f in self.scenario.model.fleets if f.effort in self.analysis.outcome.capped)

    @property
    def start_decides(self) -> bool:
        return self.elsewhere is not None

    @property
    def rung(self) -> Rung:
        others = {
            Rung.QUOTA_MISSED: self.quota_missed,
            Rung.START_DECIDES: self.start_decides,
            Rung.UNKNOWN: self.unsure,
        }
        return max([self.standing.rung, *(rung for rung, found in others.items() if found)])

    @property
    def safe(self) -> bool:
        return self.rung is Rung.SAFE

    @cached_property
    def above_advice(self) -> Excess | None:
        """Only an assessed stock has advice. This is no part of `safe`, which is about the long run."""
        return excess_of(self.scenario)

    @cached_property
    def rebuilding(self) -> dict[str, int | None]:
        """Each stock that is under its limit at some year's end but not in the long run, with its year of recovery.

        The year is None if it lies too far beyond the horizon to be found.
        """
        names = [name for name, low in self.lowest.items() if low and name not in self.depleted]
        limits = {name: self.limits[name] for name in names if name in self.limits}
        years = _recoveries(self.analysis.path, limits)
        if None in years.values():
            try:
                further = self.scenario.until(min(_FURTHER * self.scenario.horizon, MAX_HORIZON))
                years |= _recoveries(sketch(further, _FURTHER_WORK), {name: limits[name] for name in years})
            except ComputationError:
                pass
        return years

    @cached_property
    def margins(self) -> dict[str, Ladder]:
        """For each management parameter, at the base values and with the present limits."""
        return self.ladders(self.scenario.model.levers)

    def ladders(self, names: Sequence[str], seconds: float = math.inf) -> dict[str, Ladder]:
        """The margins of any parameters. What is not found out within `seconds` is marked as unknown."""
        if self.scenario.is_managed:
            return judgement_of(analyse_base(self.scenario)).ladders(names, seconds)
        wary = self.elsewhere is not None and self.elsewhere.equilibrium is None
        return find_margins(self.analysis, self.limits, names, wary=wary, seconds=seconds)


def judge(scenario: Scenario) -> Judgement:
    """Whether the fishery is safe in the long run, and if not, every reason why."""
    return judgement_of(analyse(scenario))


def judgement_of(analysis: Analysis) -> Judgement:
    scenario, model = analysis.scenario, analysis.scenario.model
    unfished = {name: level for name, level in (unfished_levels(scenario) or {}).items() if level}
    limits = limits_from(scenario, unfished)
    standing, elsewhere, unsure = standing_of(model, analysis.outcome, limits), None, False
    for other in other_fates(scenario, analysis.equilibria) if analysis.outcome.kind != "unresolved" else ():
        if other.kind == "unresolved":
            unsure = True
        elif standing_of(model, other, limits).differs_from(standing):
            elsewhere = other
            break
    if analysis.equilibria.searched and not unfished and standing.rung is Rung.SAFE:
        unsure |= fate_from(without_fishing(scenario), scenario.initial).kind == "unresolved"
    return Judgement(analysis, unfished, limits, standing, elsewhere, unsure)


def _recoveries(path: Path, limits: Mapping[str, float]) -> dict[str, int | None]:
    """For each stock that ends some year under its limit, the year after the last such, if the path has one."""
    years = np.arange(1, int(path.times[-1]) + 1)
    under = {
        name: years[np.interp(years, path.times, path.series[name]) < AT_THE_LIMIT * limit]
        for name, limit in limits.items()
    }
    return {name: int(low[-1]) + 1 if low[-1] < years[-1] else None for name, low in under.items() if low.size}
