"""The chance that each stock falls below its limit."""

import argparse
from dataclasses import asdict

from fishery_core.cli.arguments import Report
from fishery_core.management.risk import Risk, compare_policies
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.own_cautions import cautions


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")


def report(arguments: argparse.Namespace) -> Report:
    found = compare_policies(load_scenario(arguments.scenario))
    return {
        **risk_report(found.present),
        "uncertainty": asdict(found.present.scenario.uncertainty),
        "compare": [{"name": other.scenario.name, **risk_report(other)} for other in found.kept],
        "warnings": [str(warning) for warning in (*cautions(found.present.scenario.model), *found.present.warnings)],
    }


def risk_report(found: Risk) -> Report:
    stocks = {
        name: {
            "judged": stock.judged,
            "mean_year": stock.mean_year,
            "worst_year": stock.worst_year,
            "ever": stock.ever,
            "standard_errors": stock.errors,
            "limit": stock.limit,
            "rebuilding": stock.rebuilding,
            "rebuilt_by": stock.rebuilt_by,
        }
        for name, stock in found.stocks.items()
    }
    return {
        "risk": stocks,
        "precautionary": found.precautionary,
        "quota_missed": dict(found.missed),
        "unfinished": found.unfinished,
        "mean_catch": found.catch,
        "mean_rent": found.rent,
        "catch_swing": found.swing,
        **({} if found.above_msy_level is None else {"above_msy_level": found.above_msy_level.tolist()}),
    }
