"""The path, the equilibria and the long-run outcome."""

import argparse
import math
from collections.abc import Mapping

from fishery_core.cli.arguments import Report
from fishery_core.dynamics.equilibria.equilibrium import Equilibrium, find_equilibria
from fishery_core.dynamics.fate.analysis import Analysis, fate_of
from fishery_core.dynamics.fate.outcome import Outcome
from fishery_core.dynamics.paths.path import simulate
from fishery_core.dynamics.paths.yearly import yearly_totals
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.validation import typed_number


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")
    command.add_argument("--at", nargs="+", action="extend", metavar="T", help="years to report (default: a fine grid)")


def report(arguments: argparse.Namespace) -> Report:
    times = [typed_number("--at", text) for text in arguments.at] if arguments.at else None
    scenario = load_scenario(arguments.scenario)
    equilibria = find_equilibria(scenario)
    path = simulate(scenario, times)
    analysis = Analysis(scenario, path, equilibria, fate_of(scenario, equilibria))
    money, cautions = _money(scenario)
    return {
        "model": scenario.model.name,
        "times": path.times.tolist(),
        "series": _lists(path.series),
        "catch": _lists(path.catch),
        "rent": _lists(path.rent),
        "effort": _lists(path.effort),
        "accumulated": _lists(path.tallies),
        **money,
        "equilibria": [_equilibrium(found) for found in equilibria.isolated],
        "outcome": _outcome(analysis.outcome),
        "warnings": [str(warning) for warning in analysis.warnings] + cautions,
    }


def _money(scenario: Scenario) -> tuple[Report, list[str]]:
    """The times that were asked for may be in reach although the horizon is not."""
    try:
        totals = yearly_totals(scenario)
    except ComputationError as error:
        return {"yearly": None, "present_value": None}, [f"There are no yearly totals. {error.message}"]
    yearly = _lists({"catch": totals.total_catch, "rent": totals.total_rent})
    return {"yearly": yearly, "present_value": totals.present_value}, []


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
    keys: Report = {"kind": outcome.kind, "lost": list(outcome.lost), "year_lost": dict(outcome.lost)}
    if outcome.state is not None:
        keys["state"] = dict(outcome.state)
    if outcome.cycle is not None:
        keys |= {"period": outcome.cycle.period, "low": dict(outcome.cycle.low), "high": dict(outcome.cycle.high)}
    if outcome.growing:
        keys["growing"] = list(outcome.growing)
    return keys
