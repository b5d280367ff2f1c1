"""The command line: one JSON report on standard output, and everything else on standard error."""

import argparse
import re
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

import orjson

from fishery_core.assessment.calibration import calibrate
from fishery_core.assessment.cells import ROLES
from fishery_core.assessment.fitting import Fit, fit_stock
from fishery_core.assessment.observations import observations_from
from fishery_core.assessment.reading import Choices, File, all_tables, matching
from fishery_core.assessment.records import records_from
from fishery_core.assessment.sheets import MAX_TABLE_BYTES
from fishery_core.errors import ComputationError, InputError, Message, shown, unknown_name
from fishery_core.management.targets import checked_floor
from fishery_core.reports import (
    Report,
    calibration_report,
    fit_report,
    risk_report,
    run_report,
    targets_report,
    tipping_report,
)
from fishery_core.scenario_file import load_scenario, read_file
from fishery_core.validation import typed_number

_TABLES = "CSV, TSV, text or XLSX; several are joined on the year"


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str | None = None, **options: object) -> None:
        super().__init__(prog=prog, description=description, allow_abbrev=False)
        # argparse takes -1e-3 for a flag; as a value it gets the gate's message about its range.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise InputError(Message("{reason}. See: {command} --help", reason=message, command=self.prog))


def _run(arguments: argparse.Namespace) -> Report:
    times = [typed_number("--at", text) for text in arguments.at] if arguments.at else None
    return run_report(load_scenario(arguments.scenario), times)


def _tipping(arguments: argparse.Namespace) -> Report:
    low, high = typed_number("LOW", arguments.low), typed_number("HIGH", arguments.high)
    return tipping_report(load_scenario(arguments.scenario), arguments.parameter, low, high)


def _targets(arguments: argparse.Namespace) -> Report:
    floor = None if arguments.floor is None else checked_floor(typed_number("--floor", arguments.floor))
    return targets_report(load_scenario(arguments.scenario), floor)


def _risk(arguments: argparse.Namespace) -> Report:
    return risk_report(load_scenario(arguments.scenario), _Progress())


def fit_from(arguments: argparse.Namespace) -> Fit:
    files, roles = _files(arguments), {}
    headers = [header for table in all_tables(files, Choices()) for header in table.headers] if arguments.column else []
    for role, header in _pairs(arguments.column):
        if role not in ROLES:
            raise unknown_name(role, "--column", ROLES)
        roles[matching(header, list(dict.fromkeys(headers)), "column")] = role
    choices = Choices(arguments.sheet, arguments.stock, arguments.decimal, roles)
    records = records_from(all_tables(files, choices), choices)
    return fit_stock(records, arguments.shape, arguments.start, _Progress())


def _calibrate(arguments: argparse.Namespace) -> Report:
    scenario, choices = load_scenario(arguments.scenario), Choices(arguments.sheet, arguments.stock, arguments.decimal)
    if len(columns := dict(_pairs(arguments.column))) < len(arguments.column):
        raise InputError(Message("--column names a state twice. Give it once for each state observed."))
    data = observations_from(scenario.model, all_tables(_files(arguments), choices, fractions=True), columns, choices)
    return calibration_report(calibrate(scenario, data, arguments.free, _Progress()))


def _files(arguments: argparse.Namespace) -> list[File]:
    return [(Path(path).name, read_file(path, MAX_TABLE_BYTES)) for path in arguments.files]


def _pairs(words: Sequence[str]) -> list[tuple[str, str]]:
    for word in words:
        if "=" not in word:
            raise InputError(Message("--column is {value}, but it must be NAME=HEADER.", value=shown(word)))
    return [(word.partition("=")[0].strip(), word.partition("=")[2]) for word in words]


def _add_reading(command: argparse.ArgumentParser) -> None:
    command.add_argument("--stock", metavar="NAME", help="the stock to take from a table of several")
    command.add_argument("--sheet", metavar="NAME", help="the sheet to take from a workbook")
    command.add_argument(
        "--decimal", choices=("point", "comma"), help="the decimal mark, where the file cannot show it"
    )


def add_fit_options(command: argparse.ArgumentParser) -> None:
    _add_reading(command)
    command.add_argument("--shape", choices=("schaefer", "fox"), default="schaefer", type=str.lower)
    command.add_argument("--start", choices=("unfished", "free"), default="unfished", type=str.lower)
    command.add_argument(
        "--column", action="append", default=[], metavar="ROLE=HEADER", help=f"roles: {', '.join(ROLES)}"
    )


class _Progress:
    """Says how far the work has come, about twice a second, and nothing if it is quick."""

    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, share: float) -> None:
        if time.monotonic() - self._last > 0.5:
            self._last = time.monotonic()
            print(f"Working: {share:.0%} done", file=sys.stderr, flush=True)


def _parser() -> Parser:
    parser = Parser("python -m fishery_core", "Fishery models from the command line. Reports are JSON.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser("run", help="the path, the equilibria and the long-run outcome")
    run.add_argument("scenario", help="a scenario file")
    run.add_argument("--at", nargs="+", action="extend", metavar="T", help="years to report (default: a fine grid)")
    run.set_defaults(report=_run)

    tipping = commands.add_parser("tipping", help="the values of a parameter at which the stable states change")
    tipping.add_argument("scenario", help="a scenario file")
    tipping.add_argument("parameter", help="the parameter to vary")
    tipping.add_argument("low", help="the low end of its range")
    tipping.add_argument("high", help="the high end of its range")
    tipping.set_defaults(report=_tipping)

    targets = commands.add_parser("targets", help="the reference points: MSY, MEY and open access")
    targets.add_argument("scenario", help="a scenario file")
    targets.add_argument("--floor", metavar="SHARE", help="keep every stock at this share of its unfished level")
    targets.set_defaults(report=_targets)

    risk = commands.add_parser("risk", help="the chance that each stock falls below its limit")
    risk.add_argument("scenario", help="a scenario file")
    risk.set_defaults(report=_risk)

    fit = commands.add_parser("fit", help="fit one stock to its catch and an index")
    fit.add_argument("files", nargs="+", metavar="FILE", help=_TABLES)
    add_fit_options(fit)
    fit.set_defaults(report=lambda arguments: fit_report(fit_from(arguments)))

    tune = commands.add_parser("calibrate", help="fit a model's parameters to observed series of its states")
    tune.add_argument("scenario", help="a scenario file")
    tune.add_argument("files", nargs="+", metavar="FILE", help=_TABLES)
    _add_reading(tune)
    tune.add_argument("--free", nargs="+", action="extend", required=True, metavar="NAME", help="parameters to fit")
    tune.add_argument("--column", nargs="+", action="extend", required=True, metavar="STATE=HEADER")
    tune.set_defaults(report=_calibrate)
    return parser


def _print_report(words: Sequence[str] | None) -> None:
    arguments = _parser().parse_args(words)
    report = arguments.report(arguments)
    for warning in report.get("warnings", ()):
        print(f"Warning: {warning}", file=sys.stderr)
    # orjson writes null for a number that is not finite.
    sys.stdout.buffer.write(orjson.dumps(report, option=orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY))


def obey(command: Callable[[], None]) -> int:
    """The exit code: 2 for bad input and 1 for a computation that is declined, each with its message."""
    try:
        command()
    except (InputError, ComputationError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


def main(words: Sequence[str] | None = None) -> int:
    return obey(lambda: _print_report(words))
