"""Fit one stock to its catch and an index."""

import argparse
from dataclasses import asdict

from fishery_core import jobs
from fishery_core.assessment.likelihood_fit.fit import Fit, fit_stock, with_word_on_the_start
from fishery_core.assessment.likelihood_fit.projection import YEARS_AHEAD, projection
from fishery_core.cli.arguments import Report
from fishery_core.cli.table_options import TABLES, add_record_options, columns_report, reading_from, records_warnings
from fishery_core.tables.joining import records_from

_KEYS = {"b_over_bmsy": "status"}  # as the report has always named it


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help=TABLES)
    add_fit_options(command)


def report(arguments: argparse.Namespace) -> Report:
    fit = fit_from(arguments)
    advice = projection(fit) if fit.reliable else None
    findings = [check.finding for check in fit.checks if check.result != "pass"]
    return {
        "estimates": {_KEYS.get(name, name): value for name, value in fit.estimates.items()},
        "intervals": {_KEYS.get(name, name): asdict(interval) for name, interval in fit.intervals.items()},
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
        "columns": columns_report(fit.records.columns),
        "warnings": [*records_warnings(fit.records), *map(str, findings)],
    }


def add_fit_options(command: argparse.ArgumentParser) -> None:
    add_record_options(command)
    command.add_argument("--shape", choices=("schaefer", "fox"), default="schaefer", type=str.lower)
    command.add_argument("--start", choices=("unfished", "free"), type=str.lower, help="default: unfished")


def fit_from(arguments: argparse.Namespace) -> Fit:
    records = records_from(reading_from(arguments), fill_gaps=False).with_plain_indices()
    fit = jobs.run(fit_stock, records, arguments.shape, arguments.start or "unfished")
    return fit if arguments.start else jobs.run(with_word_on_the_start, fit)
