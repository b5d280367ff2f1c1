"""The equations, values and start, as a Python or R script, an XPPAUT file or SBML."""

import argparse
import sys

from fishery_core.export.forms import FORMS, left_out
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.own_cautions import cautions


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")
    command.add_argument("--to", required=True, choices=list(FORMS), type=str.lower, help="the form to print")


def report(arguments: argparse.Namespace) -> str:
    scenario = load_scenario(arguments.scenario)
    for warning in (*cautions(scenario.model), *left_out(scenario)):
        print(f"Warning: {warning}", file=sys.stderr)
    return FORMS[arguments.to].write(scenario)
