"""The reference points: MSY, MEY, open access and the discounted optimum."""

import argparse
from dataclasses import asdict

from fishery_core.cli.arguments import Report
from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.management.targets import checked_floor, reference_points
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.own_cautions import cautions
from fishery_core.scenario.validation import typed_number


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")
    command.add_argument("--floor", metavar="SHARE", help="keep every stock at this share of its unfished level")


def report(arguments: argparse.Namespace) -> Report:
    floor = None if arguments.floor is None else checked_floor(typed_number("--floor", arguments.floor))
    scenario = load_scenario(arguments.scenario)
    found = reference_points(scenario, floor)
    targets = {"msy": found.msy, "mey": found.mey, "open_access": found.open_access, "discounted": found.discounted}
    points: Report = {name: target.point and asdict(target.point) for name, target in targets.items()}
    warnings = [f"{name}: {warning}" for name, target in targets.items() for warning in target.warnings]
    warnings += [
        f"{name}: It wipes out {', '.join(target.point.lost)}."
        for name, target in targets.items()
        if target.point and target.point.lost
    ]
    warnings += map(str, find_equilibria(scenario).warnings if scenario.model.typed else ())
    warnings += map(str, cautions(scenario.model))
    return points | {"warnings": warnings}
