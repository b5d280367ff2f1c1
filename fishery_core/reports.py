"""Results as the JSON reports of the command line."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from fishery_core.analysis import OPENING_YEARS, Analysis
from fishery_core.assessment.advice import YEARS_AHEAD, projection
from fishery_core.assessment.calibration import Calibration
from fishery_core.assessment.fitting import Fit
from fishery_core.dynamics.equilibria import Equilibria, Equilibrium, find_equilibria
from fishery_core.dynamics.managed import managed_fate
from fishery_core.dynamics.outcome import OUTCOME_WORK, Outcome, long_run
from fishery_core.dynamics.paths import simulate, sketch
from fishery_core.management.risk import Risk, assess_risk, compare_policies
from fishery_core.management.targets import reference_points
from fishery_core.model import Array
from fishery_core.scenario import Scenario
from fishery_core.tipping.points import tipping_points
from fishery_core.work import OutOfWorkError

Report = dict[str, Any]


def run_report(scenario: Scenario, times: Sequence[float] | None = None) -> Report:
    equilibria = find_equilibria(scenario)
    path = simulate(scenario, times)
    analysis = Analysis(scenario, path, equilibria, _fate(scenario, equilibria))
    return {
        "model": scenario.model.name,
        "times": path.times.tolist(),
        "series": _lists(path.series),
        "catch": _lists(path.catch),
        "rent": _lists(path.rent),
        "effort": _lists(path.effort),
        "accumulated": _lists(path.tallies),
        "equilibria": [_equilibrium(found) for found in equilibria.isolated],
        "outcome": _outcome(analysis.outcome),
        "warnings": [str(warning) for warning in analysis.warnings],
    }


def _fate(scenario: Scenario, equilibria: Equilibria) -> Outcome:
    """The outcome does not depend on the horizon, so it need not pay for a long one again."""
    if scenario.is_managed:
        return managed_fate(scenario)
    try:
        opening = sketch(scenario.until(min(scenario.horizon, OPENING_YEARS)), OUTCOME_WORK)
    except OutOfWorkError:
        return Outcome("unresolved")
    return long_run(opening, equilibria)


def tipping_report(scenario: Scenario, parameter: str, low: float, high: float) -> Report:
    points = tipping_points(scenario, parameter, low, high)
    return {
        "model": scenario.model.name,
        "parameter": parameter,
        "points": [{"kind": p.kind, "value": p.value, "state": dict(p.state), "bracket": p.bracket} for p in points],
    }


def targets_report(scenario: Scenario, floor: float | None) -> Report:
    found = reference_points(scenario, floor)
    targets = {"msy": found.msy, "mey": found.mey, "open_access": found.open_access}
    report: Report = {name: target.point and asdict(target.point) for name, target in targets.items()}
    warnings = [f"{name}: {warning}" for name, target in targets.items() for warning in target.warnings]
    warnings += [
        f"{name}: It wipes out {', '.join(target.point.lost)}."
        for name, target in targets.items()
        if target.point and target.point.lost
    ]
    return report | {"warnings": warnings}


def risk_report(scenario: Scenario, progress: Callable[[float], None] | None = None) -> Report:
    own = assess_risk(scenario, progress)
    others = compare_policies(scenario)[-len(scenario.compare) :] if scenario.compare else []
    return {
        **_risk(own),
        "uncertainty": asdict(scenario.uncertainty),
        "compare": [{"name": other.scenario.name, **_risk(other)} for other in others],
        "warnings": [str(warning) for warning in own.warnings],
    }


def fit_report(fit: Fit) -> Report:
    advice = projection(fit) if fit.reliable else None
    findings = [check.finding for check in fit.checks if check.result != "pass"]
    return {
        "estimates": dict(fit.estimates),
        "intervals": {name: asdict(interval) for name, interval in fit.intervals.items()},
        "reliable": fit.reliable,
        "mohns_rho": fit.mohns_rho,
        "years": [int(year) for year in fit.records.years],
        "stock": fit.stock[:-1].tolist(),
        "catchability": dict(fit.catchabilities),
        "projection": advice
        and [
            {"catch": catch, "above_msy_level": dict(zip(map(str, YEARS_AHEAD), chances, strict=True))}
            for catch, chances in zip(advice.catches.tolist(), advice.chances.tolist(), strict=True)
        ],
        "warnings": [str(warning) for warning in (*fit.records.notes, *findings)],
    }


def calibration_report(found: Calibration) -> Report:
    return {
        "estimates": dict(found.estimates),
        "intervals": dict(found.intervals),
        "initial": dict(found.scenario.initial),
        "sigma": found.sigma,
        "reliable": found.reliable,
        "warnings": [str(warning) for warning in (*found.observations.notes, *found.warnings)],
    }


def _risk(found: Risk) -> Report:
    stocks = {
        name: {
            "mean_year": stock.mean_year,
            "worst_year": stock.worst_year,
            "ever": stock.ever,
            "standard_errors": stock.errors,
            "limit": stock.limit,
            "rebuilding": stock.rebuilding,
            "rebuilt_by": stock.rebuilt_by,
        }
        for name, stock in found.stocks.items()
    }
    return {
        "risk": stocks,
        "precautionary": found.precautionary,
        "unfinished": found.unfinished,
        "mean_catch": found.catch,
        "mean_rent": found.rent,
        "catch_swing": found.swing,
    }


def _lists(arrays: Mapping[str, Array]) -> dict[str, list[float]]:
    return {name: values.tolist() for name, values in arrays.items()}


def _equilibrium(found: Equilibrium) -> Report:
    return {
        "state": dict(found.state),
        "stability": found.stability,
        "type": found.kind,
        "eigenvalues": [[value.real, value.imag] if math.isfinite(value.real) else None for value in found.eigenvalues],
        "recovery_time": found.recovery_time,
    }


def _outcome(outcome: Outcome) -> Report:
    report: Report = {"kind": outcome.kind, "lost": list(outcome.lost), "year_lost": dict(outcome.lost)}
    if outcome.state is not None:
        report["state"] = dict(outcome.state)
    if outcome.cycle is not None:
        report |= {"period": outcome.cycle.period, "low": dict(outcome.cycle.low), "high": dict(outcome.cycle.high)}
    if outcome.growing:
        report["growing"] = list(outcome.growing)
    return report
