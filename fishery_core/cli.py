"""The command line: one JSON report on standard output, and everything else on standard error."""

import argparse
import re
import sys
import time
from collections.abc import Sequence
from typing import NoReturn

import orjson

from fishery_core.errors import ComputationError, InputError, Message
from fishery_core.management.targets import checked_floor
from fishery_core.reports import Report, risk_report, run_report, targets_report, tipping_report
from fishery_core.scenario_file import load_scenario
from fishery_core.validation import typed_number


class _Parser(argparse.ArgumentParser):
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


class _Progress:
    """Says how far the work has come, about twice a second, and nothing if it is quick."""

    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, share: float) -> None:
        if time.monotonic() - self._last > 0.5:
            self._last = time.monotonic()
            print(f"Working: {share:.0%} done", file=sys.stderr, flush=True)


def _parser() -> _Parser:
    parser = _Parser("python -m fishery_core", "Fishery models from the command line. Reports are JSON.")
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
    return parser


def main(words: Sequence[str] | None = None) -> int:
    try:
        arguments = _parser().parse_args(words)
        report = arguments.report(arguments)
    except (InputError, ComputationError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    for warning in report.get("warnings", ()):
        print(f"Warning: {warning}", file=sys.stderr)
    # orjson writes null for a number that is not finite.
    sys.stdout.buffer.write(orjson.dumps(report, option=orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY))
    return 0
