"""Assess a stock from its records, and advise next year's catch."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial

from fishery_core.advice.assessment import NO_METHOD, Assessment, answer, checked_catches
from fishery_core.advice.every_stock import assess_each, attempted
from fishery_core.advice.status import status_of
from fishery_core.assessment.question import Question
from fishery_core.cli.arguments import Report
from fishery_core.cli.question_options import (
    add_question_options,
    answers_table,
    asked,
    every_question,
    only_question,
    refuse_bad_options,
)
from fishery_core.cli.table_options import columns_report
from fishery_core.errors import FisheryError, InputError, Message
from fishery_core.scenario.validation import typed_number
from fishery_core.tables.layout.table import quoted


def declare(command: argparse.ArgumentParser) -> None:
    add_question_options(command)
    command.add_argument("--catch", nargs="+", action="extend", metavar="C", help="steady catches to project")
    command.add_argument("--every-stock", action="store_true", help="assess each stock in the files")


def report(arguments: argparse.Namespace) -> Report:
    catches = arguments.catch and checked_catches([typed_number("catch", text) for text in arguments.catch])
    refits = not arguments.no_refits
    refuse_bad_options(arguments)
    if not arguments.every_stock:
        return _report_of(catches, answer(only_question(arguments), refits=refits))
    if arguments.stock:
        raise InputError(Message("--stock takes one stock, and --every-stock takes all. Give one of the two."))
    stocks = every_question(arguments)
    table = answers_table(arguments, list(stocks))
    questions = {
        name: one if isinstance(one, InputError) else attempted(partial(asked, one, arguments, table, name))
        for name, one in stocks.items()
    }
    found = dict(assess_each(questions, partial(_report_of, catches), refits=refits))
    strays = [name for name in table if name not in questions]
    warning = Message("--answers has {names}, which the records lack. Check the spelling.", names=quoted(strays))
    is_unnamed = any(isinstance(one, Question) and one.method is None for one in questions.values())
    warnings = [str(one) for one, holds in ((warning, strays), (NO_METHOD, is_unnamed)) if holds]
    return {
        "stocks": {name: _entry(found[name]) for name in questions},
        **({"warnings": warnings} if warnings else {}),
    }


def _entry(found: Report | FisheryError) -> Report:
    return {"error": str(found)} if isinstance(found, FisheryError) else found


def _report_of(catches: Sequence[float] | None, found: Assessment) -> Report:
    records = found.records
    return {
        "name": records.name,
        "unit": records.unit,
        "answers": asdict(found.question.answers),
        "method": found.question.method_used,
        "shape": found.question.curve,
        "seed": found.question.seed,
        "estimates": {name: asdict(estimate) for name, estimate in found.estimates.items()},
        "kobe": dict(found.kobe),
        "evidence": found.evidence,
        "provisional": found.provisional,
        "light": status_of(found).light,
        "advice": asdict(found.advice) | {"status": found.advice.status},
        "effort": asdict(found.effort),
        "rivals": [{"indices": list(names), "catch": one.catch} for names, one in found.rivals.items()],
        "projection": [
            {"catch": one.catch, "green": one.green.tolist(), "above_msy_level": one.above.tolist()}
            for one in found.projection(catches)
        ],
        "years": [int(year) for year in records.years],
        "history": {
            name: dict(zip(("low", "median", "high"), rows.tolist(), strict=True))
            for name, rows in found.history.items()
        },
        "checks": [
            {"name": one.name, "result": one.result, "value": one.value, "finding": str(one.finding)}
            | ({"remedy": str(one.remedy)} if one.remedy else {})
            for one in found.checks
        ],
        "columns": columns_report(records.columns),
        "warnings": [str(warning) for warning in (*records.notes, *found.warnings)],
    }
