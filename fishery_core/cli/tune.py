"""The setting of one fleet's measure that lands the most and is still precautionary."""

import argparse
from dataclasses import asdict

from fishery_core.cli.arguments import Report
from fishery_core.cli.risk import risk_report
from fishery_core.management.tuning import tune
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.own_cautions import cautions


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")
    command.add_argument("effort", help="the name of the fleet's effort, such as E2")


def report(arguments: argparse.Namespace) -> Report:
    found = tune(load_scenario(arguments.scenario), arguments.effort)
    return {
        "value": found.value,
        **risk_report(found.risk),
        "uncertainty": asdict(found.risk.scenario.uncertainty),
        "warnings": [str(warning) for warning in (*cautions(found.risk.scenario.model), *found.warnings)],
    }
