"""The values of a parameter at which the stable states change."""

import argparse

from fishery_core.cli.arguments import Report
from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.own_cautions import cautions
from fishery_core.scenario.validation import typed_number
from fishery_core.tipping.points import tipping_points


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")
    command.add_argument("parameter", help="the parameter to vary")
    command.add_argument("low", help="the low end of its range")
    command.add_argument("high", help="the high end of its range")


def report(arguments: argparse.Namespace) -> Report:
    low, high = typed_number("LOW", arguments.low), typed_number("HIGH", arguments.high)
    scenario, parameter = load_scenario(arguments.scenario), arguments.parameter
    points = tipping_points(scenario, parameter, low, high)
    warnings = [*cautions(scenario.model), *find_equilibria(scenario).warnings] if scenario.model.typed else []
    return {
        "model": scenario.model.name,
        "parameter": parameter,
        "points": [{"kind": p.kind, "value": p.value, "state": dict(p.state), "bracket": p.bracket} for p in points],
        **({"warnings": list(map(str, warnings))} if warnings else {}),
    }
