"""Whether a fishery is safe: the one judgement from which every view, export and lesson takes its colour and words."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from fishery_core.dynamics.equilibria.unfished import limits_from, unfished_levels, without_fishing
from fishery_core.dynamics.fate.analysis import Analysis, analyse, analyse_base
from fishery_core.dynamics.fate.other_starts import fate_from, other_fates
from fishery_core.dynamics.fate.outcome import Outcome
from fishery_core.dynamics.fate.rebuilding import Recovery, recoveries
from fishery_core.dynamics.fate.standing import AT_THE_LIMIT, Rung, Standing, lowest_levels, standing_of
from fishery_core.findings.carried_advice import Excess, excess_of
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.margins import Ladder, find_margins


@dataclass(frozen=True)
class Judgement:
    """The long run from the scenario's start, with its changes and rules in force.

    `limits` and `unfished` leave out the stocks that have none. `elsewhere` is the fate of another start, where
    one is known to lose or deplete other stocks than this one does. It is `unsure` where the equilibria came from a
    search, and another start, or the unfished one, ends at none of them; or where measures have no common period,
    and another start could not be followed to its end.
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

    @property
    def _ending_above_limit(self) -> dict[str, float]:
        """The lowest long-run level of each stock that has a limit, and ends above it."""
        return {n: low for n, low in self.lowest.items() if low and n in self.limits and n not in self.depleted}

    @cached_property
    def recoveries(self) -> dict[str, Recovery]:
        """Of each stock that is under its limit at some moment within the horizon, but not in the long run."""
        lowest = self._ending_above_limit
        return recoveries(self.analysis.path, {name: self.limits[name] for name in lowest}, lowest)

    @property
    def rebuilding(self) -> dict[str, int | None]:
        """Those stocks, each with its year of recovery, or None if that lies too far beyond the horizon to be found."""
        return {name: recovery.year for name, recovery in self.recoveries.items()}

    @property
    def still_low(self) -> tuple[str, ...]:
        """Stocks that recover in the long run, but are under their limit at the horizon. This is no part of `safe`."""
        series = self.analysis.path.series
        return tuple(name for name in self._ending_above_limit if series[name][-1] < AT_THE_LIMIT * self.limits[name])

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
