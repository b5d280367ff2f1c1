"""One batch of runs, reduced to sums, so that memory does not grow with the number of runs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fishery_core import jobs
from fishery_core.equations.log_form import logs_of
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError, Message
from fishery_core.management.assessed_runs import msy_level
from fishery_core.management.futures import Futures
from fishery_core.scenario.policy import Quota
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)

_MOST_RUNS = 5_000  # in a batch. It divides the block in which draws are made
_MOST_FAN_YEARS = 200


@dataclass(frozen=True)
class Influence:
    """The share of the spread between runs, in a stock's mean level, that one uncertain value explains."""

    parameter: str
    yearly: bool
    share: float


@dataclass(frozen=True)
class Batch:
    """The first three have a row for each stock with a limit. Only the first batch has fans and influences."""

    below: Array  # runs below the limit, in each year
    ever: Array  # runs below it at least once
    squares: Array  # each run's share of years below it, squared and summed
    ledger: Array  # each run's mean catch, mean rent and swing, summed
    missed: Mapping[str, int]  # run-years, for each fleet with a quota
    unfinished: int
    above: Array  # for an assessed stock, the runs at or above its MSY level at the end of each year
    fan_years: Array
    fans: Mapping[str, Array]
    influences: Mapping[str, list[Influence]]


@dataclass(frozen=True)
class Order:
    """A batch that is to be run, within `work` evaluations of the rates."""

    scenario: Scenario
    limits: Mapping[str, float]
    runs: range
    work: int


def batches_of(runs: int) -> list[range]:
    """They depend on the number of runs alone, so any number of workers gives the very same sums."""
    return [range(first, min(first + _MOST_RUNS, runs)) for first in range(0, runs, _MOST_RUNS)]


def run_batch(order: Order) -> Batch:
    try:
        return _summed(order.scenario, order.limits, order.runs, Budget(order.work))
    except OutOfWorkError:
        reason = Message("These runs need more than the limit on solver work. Use fewer runs or a shorter horizon.")
        raise ComputationError(reason) from None


def _summed(scenario: Scenario, limits: Mapping[str, float], runs: range, budget: Budget) -> Batch:
    names, years, size, futures = scenario.model.state_names, int(scenario.horizon), len(runs), Futures(scenario, runs)
    rows, floors = [names.index(name) for name in limits], logs_of(np.array(list(limits.values())))[:, None]
    runs_below, years_below = np.zeros((len(rows), years)), np.zeros((len(rows), size))
    totals, swings, last_catch = np.zeros((2, size)), np.zeros(size), None
    missed = {effort: 0 for effort, rule in scenario.rules.items() if isinstance(rule, Quota)}
    fan_years = np.unique(np.linspace(0, years, _MOST_FAN_YEARS + 1).round())
    ranks = np.round(np.multiply(QUANTILES, size - 1)).astype(int)
    fans, levels = [np.sort(futures.starts)[:, ranks].T], np.zeros((len(names), size))
    target, above = msy_level(scenario), np.zeros(years)
    process_error = {name: np.zeros(size) for name in scenario.uncertainty.yearly}
    for count, year in enumerate(futures.years(budget, ledger=True), 1):
        below = ~(year.lowest[rows] >= floors)
        runs_below[:, count - 1] = below.sum(axis=1)
        years_below += below
        if target:
            above[count - 1] = (year.logs[0] >= np.log(target)).sum()
        for effort, short in year.short.items():
            missed[effort] += int(short.sum())
        ledger = np.where(np.isfinite(year.ledger), year.ledger, 0.0)
        totals += ledger
        swings += 0.0 if last_catch is None else np.abs(ledger[0] - last_catch)
        last_catch = ledger[0]
        jobs.progress(count / years)
        if runs.start == 0:
            states = np.nan_to_num(np.exp(year.lowest.clip(max=600)))
            levels += states
            process_error = {name: process_error[name] + draws for name, draws in year.process_error.items()}
            if count in fan_years:
                fans.append(np.sort(states)[:, ranks].T)
    causes = {(name, False): draws for name, draws in futures.draws.items()}
    causes |= {(name, True): draws for name, draws in process_error.items()}
    return Batch(
        below=runs_below,
        ever=(years_below > 0).sum(axis=1),
        squares=((years_below / years) ** 2).sum(axis=1),
        ledger=np.array([*totals.sum(axis=1) / years, (swings / np.where(totals[0] > 0, totals[0], 1.0)).sum()]),
        missed=missed,
        unfinished=int(np.isnan(year.logs).any(axis=0).sum()),
        above=above,
        fan_years=fan_years,
        fans=dict(zip(names, np.array(fans).T, strict=True)),
        influences={name: _influences(causes, row) for name, row in zip(names, levels, strict=True)},
    )


def _influences(causes: Mapping[tuple[str, bool], Array], effect: Array) -> list[Influence]:
    """Squared rank correlations, the largest first. The draws are independent, so they add up to 1 at most."""
    if not np.ptp(effect) > 1e-5 * effect.max() or len(effect) < 30:
        return []
    from scipy.stats import spearmanr  # slow to import, and most commands never need it

    found = [
        Influence(name, yearly, float(spearmanr(draws, effect).statistic ** 2))
        for (name, yearly), draws in causes.items()
    ]
    return sorted(found, key=lambda influence: -influence.share)
