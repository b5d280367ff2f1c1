"""The risk that a policy depletes a stock, as ICES measures it, with its catch, rent and steadiness."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from fishery_core import jobs
from fishery_core.dynamics.equilibria.unfished import depletion_limits
from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message, shown
from fishery_core.management.batches import Batch, Influence, Order, batches_of, run_batch
from fishery_core.management.workload import refuse_too_much
from fishery_core.scenario.assessed import PER_UNIT
from fishery_core.scenario.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

ACCEPTED_RISK = 0.05
ACCEPTED_MISSES = 0.5  # of the run-years, for a quota
RISK_WORK = 40_000_000  # evaluations of the rates: for up to 10,000 runs, and in step with them beyond that

_OVERRUN = 3  # times the limit, for work that was started on a forecast that proves too low
_REBUILDING_YEARS = 10


@dataclass(frozen=True)
class StockRisk:
    """Shares of runs below `limit`. `errors` are the standard errors of the three measures."""

    limit: float
    yearly: Array
    ever: float
    errors: Mapping[str, float]
    rebuilding: bool

    @property
    def mean_year(self) -> float:
        return float(self.yearly.mean())

    @property
    def worst_year(self) -> float:
        return float(self.yearly.max())

    @property
    def judged(self) -> float:
        """The one figure that is called risk: the worst year; if rebuilding, the worst of the last ten."""
        return float(self.yearly[-_REBUILDING_YEARS:].max()) if self.rebuilding else self.worst_year

    @property
    def rebuilt_by(self) -> int | None:
        safe = np.flatnonzero(self.yearly <= ACCEPTED_RISK)
        return int(safe[0]) + 1 if self.rebuilding and safe.size else None

    @property
    def relapse(self) -> float:
        """The worst year after the stock has rebuilt, if that is worse than is accepted; else 0."""
        worst = float(self.yearly[self.rebuilt_by - 1 :].max()) if self.rebuilt_by else 0.0
        return worst if worst > ACCEPTED_RISK else 0.0


@dataclass(frozen=True)
class Risk:
    """Runs that could not be finished count as below every limit from then on, and add no catch.

    `swing` is the change in catch from year to year, summed, as a share of the summed catch. The
    fans, as (quantile, year), and the influences come from the first batch of runs. `missed` has, for each fleet
    with a quota, the share of run-years in which its cap on effort kept it from landing the quota.
    """

    scenario: Scenario
    stocks: Mapping[str, StockRisk]
    unfinished: int
    catch: float
    rent: float
    swing: float
    fan_years: Array
    fans: Mapping[str, Array]
    influences: Mapping[str, list[Influence]]
    missed: Mapping[str, float]
    above_msy_level: Array | None = None  # of an assessed stock: the share of runs, at the end of each year

    @property
    def judged(self) -> float | None:
        return max((stock.judged for stock in self.stocks.values()), default=None)

    @property
    def precautionary(self) -> bool | None:
        """None if no stock is known to fail, but some have no limit to be judged by."""
        if self.at_risk or self.quotas_missed:
            return False
        return None if self.unjudged else True

    @property
    def at_risk(self) -> list[str]:
        """The stocks whose risk is more than is accepted, the worst first."""
        names = [name for name, stock in self.stocks.items() if stock.judged > ACCEPTED_RISK]
        return sorted(names, key=lambda name: -self.stocks[name].judged)

    @property
    def quotas_missed(self) -> list[str]:
        return [effort for effort, share in self.missed.items() if share > ACCEPTED_MISSES]

    def to_frame(self) -> "pd.DataFrame":
        """A row for each stock that has a limit."""
        import pandas as pd

        columns = ["limit", "judged", "mean_year", "worst_year", "ever", "rebuilding", "rebuilt_by"]
        rows = [[getattr(stock, column) for column in columns] for stock in self.stocks.values()]
        return pd.DataFrame(rows, pd.Index(list(self.stocks), name="stock"), columns)

    @property
    def unjudged(self) -> list[str]:
        return [stock.name for stock in self.scenario.model.stocks if stock.name not in self.stocks]

    @property
    def warnings(self) -> list[Message]:
        model, warnings = self.scenario.model, []
        if self.unjudged:
            warnings.append(
                Message(
                    "Even with no fishing there is no stable state with {names}, so they have no usual limit. "
                    "Set a limit of your own to see their risk.",
                    names=", ".join(f"{model.state(name).label} ({name})" for name in self.unjudged),
                )
            )
        warnings += [
            Message(
                "The quota of {effort} is missed in {share:.0%} of run-years, because of its cap on effort.",
                effort=effort,
                share=self.missed[effort],
            )
            for effort in self.quotas_missed
        ]
        if self.unfinished:
            warnings.append(
                Message("{count:,} runs could not be finished. They are counted as depleted.", count=self.unfinished)
            )
        return warnings


def assess_risk(scenario: Scenario, progress: Callable[[float], None] | None = None, work: int = RISK_WORK) -> Risk:
    """`progress` is told the share that is done."""
    with jobs.reporting(progress):
        return risks_of([scenario], work)[0]


def risks_of(scenarios: Sequence[Scenario], work: int = RISK_WORK) -> list[Risk]:
    """For scenarios with the same runs and horizon, as one piece of long work. Its batches go to any workers in use."""
    runs, horizon = scenarios[0].uncertainty.runs, scenarios[0].horizon
    if horizon < 1:
        message = Message(
            "horizon is {value}, but stocks are judged at the end of each year. Make it 1 or more.",
            value=shown(horizon),
        )
        raise InputError(message, "horizon")
    allowed, spans = work * max(1, runs / 10_000), batches_of(runs)
    refuse_too_much(scenarios, allowed)
    judged = [(scenario, depletion_limits(scenario)) for scenario in scenarios]
    ceiling = int(_OVERRUN * allowed * len(spans[0]) / runs)
    batches = iter(jobs.each(run_batch, [Order(*one, span, ceiling) for one in judged for span in spans]))
    return [_merged(*one, [next(batches) for _ in spans]) for one in judged]


@dataclass(frozen=True)
class Comparison:
    """The risk of the present policy, and of each that is kept to compare, on the same draws."""

    present: Risk
    kept: list[Risk]

    @property
    def rows(self) -> list[Risk]:
        """The present policy, unless it is one of those kept, and then each of those."""
        is_kept = any(one.stocks is self.present.stocks for one in self.kept)
        return self.kept if is_kept else [self.present, *self.kept]


def compare_policies(scenario: Scenario, work: int = RISK_WORK) -> Comparison:
    # One yardstick for all: a policy that changes the reserve would otherwise move its own limits.
    policies, scenario = scenario.compare, replace(scenario, limits=depletion_limits(scenario), compare=())
    others = [scenario.under(policy) for policy in policies]
    is_new = [replace(other, name=scenario.name) != scenario for other in others]
    present, *rest = risks_of([scenario, *compress(others, is_new)], work)
    kept = [rest.pop(0) if new else replace(present, scenario=one) for one, new in zip(others, is_new, strict=True)]
    return Comparison(present, kept)


def beaten(risks: Sequence[Risk]) -> list[int | None]:
    """For each policy, another that is at least as good on every count and better on one, if there is any."""
    scores = np.array([[-(risk.judged or 0.0), risk.catch, risk.rent, -risk.swing] for risk in risks])
    lead = scores[None] - scores[:, None]
    lead[np.abs(lead) <= 1e-6 * np.abs(scores).max(axis=0)] = 0.0
    better = (lead >= 0).all(axis=2) & (lead > 0).any(axis=2)
    return [int(row.argmax()) if row.any() else None for row in better]


def _starts_below(scenario: Scenario, name: str, limit: float) -> bool:
    """An assessed stock's start is uncertain, and counts as below if that is likelier than is accepted."""
    if not (draws := scenario.assessed):
        return scenario.initial[name] < limit
    starts = scenario.initial[name] * np.exp(np.subtract(draws.start, draws.capacity) / PER_UNIT)
    return bool((starts < limit).mean() > ACCEPTED_RISK)


def _merged(scenario: Scenario, limits: Mapping[str, float], batches: Sequence[Batch]) -> Risk:
    runs, first, stocks = scenario.uncertainty.runs, batches[0], {}
    for i, (name, limit) in enumerate(limits.items()):
        yearly = np.sum([batch.below[i] for batch in batches], axis=0) / runs
        ever = float(sum(batch.ever[i] for batch in batches) / runs)
        variances = {
            "mean_year": sum(batch.squares[i] for batch in batches) / runs - yearly.mean() ** 2,
            "worst_year": yearly.max() * (1 - yearly.max()),
            "ever": ever * (1 - ever),
        }
        errors = {key: float(np.sqrt(max(variance, 0.0) / runs)) for key, variance in variances.items()}
        stocks[name] = StockRisk(limit, yearly, ever, errors, _starts_below(scenario, name, limit))
    catch, rent, swing = (np.sum([batch.ledger for batch in batches], axis=0) / runs).tolist()
    missed = {e: sum(batch.missed[e] for batch in batches) / (runs * int(scenario.horizon)) for e in first.missed}
    unfinished = sum(batch.unfinished for batch in batches)
    above = np.sum([batch.above for batch in batches], axis=0) / runs if scenario.assessed else None
    return Risk(
        scenario, stocks, unfinished, catch, rent, swing, first.fan_years, first.fans, first.influences, missed, above
    )
