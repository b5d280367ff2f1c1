"""Writes the briefing, or the workbook, from the command line: `python briefing.py SCENARIO -o FILE`.

It is apart from `python -m fishery_core` because it needs the page's wording, which the core never imports.
"""

import argparse
import datetime
import sys
from collections.abc import Sequence
from pathlib import Path

from fishery_core.cli.arguments import Parser, add_worker_options, long_work, obey
from fishery_core.cli.fit import add_fit_options, fit_from
from fishery_core.errors import InputError, Message
from fishery_core.findings.briefing_contents import briefing_contents
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.links import USUAL_SITE
from layouts.exports.briefing import briefing
from layouts.exports.workbook import workbook


def _write(arguments: argparse.Namespace) -> None:
    with long_work(arguments):
        scenario = load_scenario(arguments.scenario)
        contents = briefing_contents(scenario, fit_from(arguments) if arguments.files else None)
    if (arguments.output or "").lower().endswith(".xlsx"):
        content = workbook(contents, arguments.site)
    else:
        content = briefing(contents, arguments.site, datetime.date.today()).encode()
    try:
        (Path(arguments.output).write_bytes if arguments.output else sys.stdout.buffer.write)(content)
    except OSError as error:
        raise InputError(
            Message("{path} cannot be written: {reason}.", path=arguments.output, reason=error.strerror)
        ) from None


def main(words: Sequence[str] | None = None) -> int:
    parser = Parser("fishery-briefing", "Write a scenario's briefing as one HTML page, or its analysis as a workbook.")
    parser.add_argument("scenario", help="a scenario file")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="ending in .html or .xlsx (default: HTML to standard output)"
    )
    parser.add_argument("--site", default=USUAL_SITE, metavar="URL", help="the dashboard that the link leads to")
    parser.add_argument(
        "--records", dest="files", nargs="+", metavar="FILE", help="catch and an index, to include a fit"
    )
    add_fit_options(parser)
    add_worker_options(parser)
    return obey(lambda: _write(parser.parse_args(words)))


if __name__ == "__main__":
    sys.exit(main())
