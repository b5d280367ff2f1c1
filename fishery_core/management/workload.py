"""Forecasts the work that a set of runs will need, so that too much is refused before it starts.

Work is counted in evaluations of the rates, not in seconds, so the answer is the same on every machine.
"""

import math
from collections.abc import Sequence
from contextlib import suppress

from fishery_core.dynamics.paths.schedule import Schedule
from fishery_core.errors import ComputationError, Message
from fishery_core.management.batches import batches_of
from fishery_core.management.futures import Futures
from fishery_core.scenario.policy import Change
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import Budget, OutOfWorkError

_STRETCH_WORK = 40
_RUNS_PER_EVALUATION = 60  # that can be drawn and judged for a stretch in the time of one evaluation
_PLAINLY_WITHIN = 0.25  # of the limit
_TRIAL_SHARE, _TRIAL_WORK = 0.025, 1_000_000  # the lesser is spent on a forecast that is not plainly within it
_MOST_TRIAL_WORK = 5_000_000  # even to finish one year
_CHANGES_TRIED = 4
_SMALL_LEAP = 2


def refuse_too_much(scenarios: Sequence[Scenario], limit: float) -> None:
    """For scenarios with the same runs and horizon."""
    needed = sum(map(_bookkeeping, scenarios))
    if needed <= limit:
        patience = min(_TRIAL_SHARE * limit, _TRIAL_WORK) / len(scenarios)
        needed += sum(_forecast(one, limit / len(scenarios), patience) for one in scenarios)
    if needed > limit:
        raise ComputationError(_refusal(scenarios[0], needed / limit))


def _bookkeeping(scenario: Scenario) -> float:
    """What each stretch costs even if every run has come to rest."""
    years, runs = int(scenario.horizon), scenario.uncertainty.runs
    stretches = years + Schedule(scenario).count_edges(years)
    return stretches * (_STRETCH_WORK * len(batches_of(runs)) + runs / _RUNS_PER_EVALUATION)


def _forecast(scenario: Scenario, limit: float, patience: float) -> float:
    """A trial would not reach a change that begins in a later year, so the largest are each tried from the start."""
    needed = usual = _solving(scenario, limit, patience)
    later = [change for change in scenario.changes if 1 <= change.start < int(scenario.horizon)]
    for change in sorted(later, key=lambda one: -_leap(scenario, one))[:_CHANGES_TRIED]:
        if needed <= limit and _leap(scenario, change) > _SMALL_LEAP:
            left = scenario.horizon - change.start
            years = left * min(change.length / change.every, 1) if change.every else min(change.length, left)
            changed = scenario.with_parameters(change.parameters)
            needed += max(_solving(changed, limit, patience) - usual, 0) * years / scenario.horizon
    return needed


def _leap(scenario: Scenario, change: Change) -> float:
    """The greatest factor by which it moves a value, up or down. A value that is set to 0 only removes a term."""
    pairs = ((value, scenario.parameters[name]) for name, value in change.parameters.items() if value)
    return max((max(new / old, old / new) if old else math.inf for new, old in pairs), default=1.0)


def _solving(scenario: Scenario, limit: float, patience: float) -> float:
    """From a trial of the first batch: for one year, or for longer while the answer is in doubt."""
    years, runs = int(scenario.horizon), scenario.uncertainty.runs
    first, budget = batches_of(runs)[0], Budget(_MOST_TRIAL_WORK)
    spent, forecast = [0], math.inf
    with suppress(OutOfWorkError):
        for year, _ in enumerate(Futures(scenario, first).years(budget, ledger=True), 1):
            spent.append(budget.spent)
            # Runs that settle cost less and less, so the later half of the trial is the better guide.
            yearly = (spent[year] - spent[year // 2]) / (year - year // 2)
            forecast = (budget.spent + yearly * (years - year)) * runs / len(first)
            if forecast < _PLAINLY_WITHIN * limit or budget.spent > patience:
                return forecast
        return forecast
    return math.inf


def _refusal(scenario: Scenario, excess: float) -> Message:
    runs, years = scenario.uncertainty.runs, int(scenario.horizon)
    if shorter := _round_down(0.8 * years / excess):
        return Message(
            "{runs:,} runs of {years:,} years are more work than is allowed at once, so they were not started. "
            "Use fewer runs, or a horizon of about {shorter:,} years.",
            runs=runs,
            years=years,
            shorter=shorter,
        )
    return Message(
        "Even one year of {runs:,} runs is more work than is allowed at once, so they were not started. "
        "Use fewer runs, or less extreme values.",
        runs=runs,
    )


def _round_down(years: float) -> int:
    """To one figure."""
    return 0 if years < 1 else int(years - years % 10 ** math.floor(math.log10(years)))
