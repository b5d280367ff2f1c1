"""The risk that a policy depletes a stock, as ICES measures it, with its catch, rent and steadiness."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishery_core.dynamics.paths.ensemble import BATCH
from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError, InputError, Message, shown
from fishery_core.management.futures import Futures
from fishery_core.management.unfished import depletion_limits
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

ACCEPTED_RISK = 0.05
QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)
RISK_WORK = 5_000_000  # for up to 10,000 runs, and in step with them beyond that

_REBUILDING_YEARS = 10
_MOST_FAN_YEARS = 200
_RUNS_PER_EVALUATION = 60  # that can be drawn and judged for a year in the time of one evaluation
_YEAR_WORK = 40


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
        """The worst year; for a stock that starts below its limit, the worst of the last ten."""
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
class Influence:
    """The share of the spread between runs, in a stock's mean level, that one uncertain value explains."""

    parameter: str
    yearly: bool
    share: float


@dataclass(frozen=True)
class Risk:
    """Runs that could not be finished count as below every limit from then on, and add no catch.

    `swing` is the change in catch from year to year, summed, as a share of the summed catch. The
    fans, as (quantile, year), and the influences come from the first batch of runs.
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

    @property
    def judged(self) -> float | None:
        return max((stock.judged for stock in self.stocks.values()), default=None)

    @property
    def precautionary(self) -> bool | None:
        """None if no stock is known to fail, but some have no limit to be judged by."""
        if (self.judged or 0.0) > ACCEPTED_RISK:
            return False
        return None if self.unjudged else True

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
        if self.unfinished:
            warnings.append(
                Message("{count:,} runs could not be finished. They are counted as depleted.", count=self.unfinished)
            )
        return warnings


def assess_risk(scenario: Scenario, progress: Callable[[float], None] | None = None, work: int = RISK_WORK) -> Risk:
    """`progress` is told the share that is done, after each batch."""
    runs, years = scenario.uncertainty.runs, int(scenario.horizon)
    if not years:
        message = Message(
            "horizon is {value}, but stocks are judged at the end of each year. Make it 1 or more.",
            value=shown(scenario.horizon),
        )
        raise InputError(message, "horizon")
    sizes = [min(BATCH, runs - first) for first in range(0, runs, BATCH)]
    tally = _Tally(scenario)
    try:
        for batch, size in enumerate(sizes):
            # Each batch has its own share, so a job that is too large is declined early.
            budget = Budget(int(work * max(1, runs / 10_000) * max(size, min(runs, BATCH)) / runs))
            budget.charge(
                int(years + Schedule(scenario).count_edges(years)) * (_YEAR_WORK + size // _RUNS_PER_EVALUATION)
            )
            tally.add(Futures(scenario, batch, size), size, budget)
            if progress:
                progress((batch + 1) / len(sizes))
    except OutOfWorkError:
        reason = Message("These runs need more than the limit on solver work. Use fewer runs or a shorter horizon.")
        raise ComputationError(reason) from None
    return tally.result()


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


def compare_policies(
    scenario: Scenario, work: int = RISK_WORK, progress: Callable[[float], None] | None = None
) -> Comparison:
    # One yardstick for all: a policy that changes the reserve would otherwise move its own limits.
    scenario = replace(scenario, limits=depletion_limits(scenario))
    others = [scenario.under(policy) for policy in scenario.compare]
    present = assess_risk(scenario, progress, work)
    kept = [
        replace(present, scenario=other)
        if replace(other, name=scenario.name) == scenario
        else assess_risk(other, work=work // len(others))
        for other in others
    ]
    return Comparison(present, kept)


def beaten(risks: Sequence[Risk]) -> list[int | None]:
    """For each policy, another that is at least as good on every count and better on one, if there is any."""
    scores = np.array([[-(risk.judged or 0.0), risk.catch, risk.rent, -risk.swing] for risk in risks])
    lead = scores[None] - scores[:, None]
    lead[np.abs(lead) <= 1e-6 * np.abs(scores).max(axis=0)] = 0.0
    better = (lead >= 0).all(axis=2) & (lead > 0).any(axis=2)
    return [int(row.argmax()) if row.any() else None for row in better]


class _Tally:
    """Sums over the batches, so that memory does not grow with the number of runs."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.years = scenario, int(scenario.horizon)
        self.limits = depletion_limits(scenario)
        self.rows = [scenario.model.state_names.index(name) for name in self.limits]
        self.below = np.zeros((len(self.rows), self.years))
        self.ever, self.squares = np.zeros((2, len(self.rows)))
        self.ledger, self.unfinished = np.zeros(3), 0
        self.fan_years = np.unique(np.linspace(0, self.years, _MOST_FAN_YEARS + 1).round())
        self.fans: list[Array] = [np.repeat(scenario.start[None], len(QUANTILES), axis=0)]
        self.influences: dict[str, list[Influence]] = {}

    def add(self, futures: Futures, size: int, budget: Budget) -> None:
        first = len(self.fans) == 1
        floors = logs_of(np.array(list(self.limits.values())))[:, None]
        years_below, levels = np.zeros((len(self.rows), size)), np.zeros((len(self.scenario.start), size))
        totals, swings, last_catch = np.zeros((2, size)), np.zeros(size), None
        luck = {name: np.zeros(size) for name in self.scenario.uncertainty.yearly}
        for number, year in enumerate(futures.years(budget, ledger=True), 1):
            below = ~(year.logs[self.rows] >= floors)
            self.below[:, number - 1] += below.sum(axis=1)
            years_below += below
            ledger = np.where(np.isfinite(year.ledger), year.ledger, 0.0)
            totals += ledger
            swings += 0.0 if last_catch is None else np.abs(ledger[0] - last_catch)
            last_catch = ledger[0]
            if first:
                states = np.nan_to_num(np.exp(year.logs.clip(max=600)))
                levels += states
                luck = {name: luck[name] + draws for name, draws in year.luck.items()}
                if number in self.fan_years:
                    self.fans.append(np.sort(states)[:, np.round(np.multiply(QUANTILES, size - 1)).astype(int)].T)
        self.ever += (years_below > 0).sum(axis=1)
        self.squares += ((years_below / self.years) ** 2).sum(axis=1)
        self.ledger += [*totals.sum(axis=1) / self.years, (swings / np.where(totals[0] > 0, totals[0], 1.0)).sum()]
        self.unfinished += int(np.isnan(year.logs).any(axis=0).sum())
        if first:
            causes = {(name, False): draws for name, draws in futures.draws.items()}
            causes |= {(name, True): draws for name, draws in luck.items()}
            names = self.scenario.model.state_names
            self.influences = {name: _influences(causes, row) for name, row in zip(names, levels, strict=True)}

    def result(self) -> Risk:
        scenario, runs = self.scenario, self.scenario.uncertainty.runs
        stocks = {}
        for i, (name, limit) in enumerate(self.limits.items()):
            yearly, ever = self.below[i] / runs, float(self.ever[i] / runs)
            variances = {
                "mean_year": self.squares[i] / runs - yearly.mean() ** 2,
                "worst_year": yearly.max() * (1 - yearly.max()),
                "ever": ever * (1 - ever),
            }
            errors = {key: float(np.sqrt(max(variance, 0.0) / runs)) for key, variance in variances.items()}
            stocks[name] = StockRisk(limit, yearly, ever, errors, scenario.initial[name] < limit)
        catch, rent, swing = (self.ledger / runs).tolist()
        fans = dict(zip(scenario.model.state_names, np.array(self.fans).T, strict=True))
        return Risk(scenario, stocks, self.unfinished, catch, rent, swing, self.fan_years, fans, self.influences)


def _influences(causes: Mapping[tuple[str, bool], Array], effect: Array) -> list[Influence]:
    """Squared rank correlations, the largest first. The draws are independent, so they add up to 1 at most."""
    if not np.ptp(effect) > 1e-5 * effect.max() or len(effect) < 30:
        return []
    ranks = effect.argsort().argsort()
    found = [
        Influence(name, yearly, float(np.corrcoef(draws.argsort().argsort(), ranks)[0, 1] ** 2))
        for (name, yearly), draws in causes.items()
    ]
    return sorted(found, key=lambda influence: -influence.share)
