"""Fit one stock to its catch and an index."""

import argparse
from dataclasses import asdict

from fishery_core.assessment.advice import YEARS_AHEAD, projection
from fishery_core.assessment.fitting import Fit, fit_stock
from fishery_core.cli.arguments import Progress, Report
from fishery_core.cli.table_options import TABLES, add_table_options, files_of, pairs_of
from fishery_core.errors import unknown_name
from fishery_core.tables.cells import ROLES
from fishery_core.tables.reading import Choices, all_tables, matching
from fishery_core.tables.records import records_from


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help=TABLES)
    add_fit_options(command)


def report(arguments: argparse.Namespace) -> Report:
    fit = fit_from(arguments)
    advice = projection(fit) if fit.reliable else None
    findings = [check.finding for check in fit.checks if check.result != "pass"]
    return {
        "estimates": dict(fit.estimates),
        "intervals": {name: asdict(interval) for name, interval in fit.intervals.items()},
        "reliable": fit.reliable,
        "mohns_rho": fit.mohns_rho,
        "years": [int(year) for year in fit.records.years],
        "stock": fit.stock[:-1].tolist(),
        "catchability": dict(fit.catchabilities),
        "projection": advice
        and [
            {"catch": catch, "above_msy_level": dict(zip(map(str, YEARS_AHEAD), chances, strict=True))}
            for catch, chances in zip(advice.catches.tolist(), advice.chances.tolist(), strict=True)
        ],
        "warnings": [str(warning) for warning in (*fit.records.notes, *findings)],
    }


def add_fit_options(command: argparse.ArgumentParser) -> None:
    add_table_options(command)
    command.add_argument("--shape", choices=("schaefer", "fox"), default="schaefer", type=str.lower)
    command.add_argument("--start", choices=("unfished", "free"), default="unfished", type=str.lower)
    command.add_argument(
        "--column", action="append", default=[], metavar="ROLE=HEADER", help=f"roles: {', '.join(ROLES)}"
    )


def fit_from(arguments: argparse.Namespace) -> Fit:
    files, roles = files_of(arguments), {}
    headers = [header for table in all_tables(files, Choices()) for header in table.headers] if arguments.column else []
    for role, header in pairs_of(arguments.column):
        if role not in ROLES:
            raise unknown_name(role, "--column", ROLES)
        roles[matching(header, list(dict.fromkeys(headers)), "column")] = role
    choices = Choices(arguments.sheet, arguments.stock, arguments.decimal, roles)
    records = records_from(all_tables(files, choices), choices)
    return fit_stock(records, arguments.shape, arguments.start, Progress())
