"""Writes the briefing, or the workbook, from the command line: `python briefing.py SCENARIO -o FILE`.

It is apart from `python -m fishery_core` because it needs the page's wording, which the core never imports.
"""

import argparse
import datetime
import sys
from collections.abc import Sequence
from pathlib import Path

from fishery_core.advice.assessment import answer
from fishery_core.advice.plans.comparison import her_plans
from fishery_core.advice.saved import only_dossier, saved_dossiers
from fishery_core.cli.arguments import Parser, add_worker_options, long_work, obey
from fishery_core.cli.fit import add_fit_options, fit_from
from fishery_core.errors import InputError, Message
from fishery_core.findings.briefing_contents import briefing_contents
from fishery_core.scenario.files import MAX_SCENARIO_BYTES, read_file, scenario_from_bytes
from fishery_core.scenario.links import USUAL_SITE
from layouts.features.briefing.page import briefing
from layouts.features.briefing.workbook import workbook
from layouts.features.stock.briefing import advice_briefing
from layouts.features.stock.workbook import advice_workbook


def _content(arguments: argparse.Namespace) -> bytes:
    data, site, today = read_file(arguments.scenario, MAX_SCENARIO_BYTES), arguments.site, datetime.date.today()
    as_workbook = (arguments.output or "").lower().endswith(".xlsx")
    if dossiers := saved_dossiers(data):
        if arguments.files:
            raise InputError(Message("A saved assessment has its own records. Leave out --records."))
        dossier = only_dossier(dossiers, arguments.stock)
        found = answer(dossier.question)
        plans = her_plans(found, dossier.plan)
        return (
            advice_workbook(found, plans, dossier, site)
            if as_workbook
            else advice_briefing(found, plans, dossier, site, today).encode()
        )
    contents = briefing_contents(scenario_from_bytes(data), fit_from(arguments) if arguments.files else None)
    return workbook(contents, site) if as_workbook else briefing(contents, site, today).encode()


def _write(arguments: argparse.Namespace) -> None:
    with long_work(arguments):
        content = _content(arguments)
    try:
        (Path(arguments.output).write_bytes if arguments.output else sys.stdout.buffer.write)(content)
    except OSError as error:
        raise InputError(
            Message("{path} cannot be written: {reason}.", path=arguments.output, reason=error.strerror)
        ) from None


def main(words: Sequence[str] | None = None) -> int:
    parser = Parser("fishery-briefing", "Write a scenario's briefing as one HTML page, or its analysis as a workbook.")
    parser.add_argument("scenario", help="a scenario file, or a saved assessment")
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
