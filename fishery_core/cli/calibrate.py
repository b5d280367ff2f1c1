"""Fit a model's parameters to observed series of its states."""

import argparse

from fishery_core import jobs
from fishery_core.assessment.calibration.least_squares import calibrate
from fishery_core.cli.arguments import Report
from fishery_core.cli.table_options import TABLES, add_table_options, columns_report, pairs_of
from fishery_core.errors import InputError, Message
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.own_cautions import cautions
from fishery_core.tables.joining import files_at
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import read_files
from fishery_core.tables.observations import observations_from


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")
    command.add_argument("files", nargs="+", metavar="FILE", help=TABLES)
    add_table_options(command)
    command.add_argument("--free", nargs="+", action="extend", required=True, metavar="NAME", help="parameters to fit")
    command.add_argument("--column", nargs="+", action="extend", required=True, metavar="STATE=HEADER")


def report(arguments: argparse.Namespace) -> Report:
    scenario, choices = load_scenario(arguments.scenario), Choices(arguments.sheet, arguments.stock, arguments.decimal)
    if len(columns := dict(pairs_of(arguments.column))) < len(arguments.column):
        raise InputError(Message("--column names a state twice. Give it once for each state observed."))
    data = observations_from(scenario.model, read_files(files_at(arguments.files), choices, fractions=True), columns)
    found = jobs.run(calibrate, scenario, data, arguments.free)
    return {
        "estimates": dict(found.estimates),
        "intervals": dict(found.intervals),
        "initial": dict(found.scenario.initial),
        "sigma": found.sigma,
        "reliable": found.reliable,
        "columns": columns_report(data.columns),
        "warnings": [
            str(warning) for warning in (*cautions(scenario.model), *found.observations.notes, *found.warnings)
        ],
    }
