"""The command line: one JSON report on standard output, and everything else on standard error.

A command is a module here. Its docstring is its help, `declare` adds its arguments, and `report` answers them.
"""

import sys
from collections.abc import Sequence

import orjson

from fishery_core.cli import (
    assess,
    calibrate,
    export,
    fit,
    judge,
    plan,
    records,
    risk,
    run,
    targets,
    tipping,
    tune,
    working,
)
from fishery_core.cli.arguments import Parser, add_worker_options, long_work, obey

COMMANDS = (run, judge, working, tipping, targets, risk, tune, records, assess, plan, fit, calibrate, export)
LONG_COMMANDS = (risk, tune, assess, plan, fit, calibrate)


def _parser() -> Parser:
    parser = Parser("python -m fishery_core", "Fishery models from the command line. Reports are JSON.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in COMMANDS:
        command = commands.add_parser(module.__name__.rpartition(".")[2], help=module.__doc__)
        module.declare(command)
        if module in LONG_COMMANDS:
            add_worker_options(command)
        command.set_defaults(report=module.report)
    return parser


def _print_report(words: Sequence[str] | None) -> None:
    arguments = _parser().parse_args(words)
    with long_work(arguments):
        report = arguments.report(arguments)
    if isinstance(report, str):  # an export
        sys.stdout.buffer.write(report.encode())
        return
    for warning in report.get("warnings", ()):
        print(f"Warning: {warning}", file=sys.stderr)
    # orjson writes null for a number that is not finite.
    sys.stdout.buffer.write(orjson.dumps(report, option=orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY))


def main(words: Sequence[str] | None = None) -> int:
    return obey(lambda: _print_report(words))
