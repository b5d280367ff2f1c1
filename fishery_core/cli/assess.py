"""Assess a stock from its records, and advise next year's catch."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial

from fishery_core.advice.assessment import Assessment, answer, checked_catches
from fishery_core.advice.dossier import Dossier
from fishery_core.advice.every_stock import assess_each, attempted, records_of_each
from fishery_core.advice.saved import only_dossier, saved_dossiers
from fishery_core.advice.status import status_of
from fishery_core.assessment.priors import CLASSES, Answers
from fishery_core.assessment.question import SHAPES, Question
from fishery_core.cli.arguments import Report
from fishery_core.cli.table_options import TABLES, add_record_options, columns_report, reading_from
from fishery_core.errors import FisheryError, InputError, Message, shown
from fishery_core.scenario.uncertainty import whole_number
from fishery_core.scenario.validation import typed_number
from fishery_core.tables.answers import answers_in
from fishery_core.tables.joining import files_at, records_from
from fishery_core.tables.layout.table import quoted
from fishery_core.tables.meaning.choices import match, matching

_QUESTIONS = {
    "resilience": "how fast the fish rebuilds",
    "start": "the stock in the first year",
    "end": "the stock in the last year, which catch alone needs",
}


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help=f"{TABLES}. Or one saved assessment")
    add_record_options(command)
    for name, meaning in _QUESTIONS.items():
        command.add_argument(f"--{name}", help=f"{meaning}: {', '.join(CLASSES[name])}, unknown (default), or LOW:HIGH")
    command.add_argument("--shape", choices=SHAPES, type=str.lower, help="default: schaefer")
    command.add_argument("--catch", nargs="+", action="extend", metavar="C", help="steady catches to project")
    command.add_argument("--no-refits", action="store_true", help="leave out the checks that fit the model again")
    command.add_argument("--seed", type=int, metavar="N", help="default: 1")
    command.add_argument("--every-stock", action="store_true", help="assess each stock in the files")
    command.add_argument("--answers", metavar="FILE", help="a table of stock, resilience, start and end")


def report(arguments: argparse.Namespace) -> Report:
    catches = arguments.catch and checked_catches([typed_number("catch", text) for text in arguments.catch])
    refits = not arguments.no_refits
    _with_options(Answers(), arguments)
    whole_number("seed", arguments.seed or 0, 0, 2**64 - 1)
    if not arguments.every_stock:
        return _report_of(catches, answer(_only_question(arguments), refits=refits))
    if arguments.stock:
        raise InputError(Message("--stock takes one stock, and --every-stock takes all. Give one of the two."))
    stocks = _every_question(arguments)
    table = _answers_table(arguments, list(stocks))
    questions = {
        name: one if isinstance(one, InputError) else attempted(partial(_asked, one, arguments, table, name))
        for name, one in stocks.items()
    }
    found = dict(assess_each(questions, partial(_report_of, catches), refits=refits))
    strays = [name for name in table if name not in questions]
    warning = Message("--answers has {names}, which the records lack. Check the spelling.", names=quoted(strays))
    return {
        "stocks": {name: _entry(found[name]) for name in questions},
        **({"warnings": [str(warning)]} if strays else {}),
    }


def _entry(found: Report | FisheryError) -> Report:
    return {"error": str(found)} if isinstance(found, FisheryError) else found


def _saved(arguments: argparse.Namespace) -> dict[str, Dossier] | None:
    return saved_dossiers(files_at(arguments.files)[0][1]) if len(arguments.files) == 1 else None


def _every_question(arguments: argparse.Namespace) -> dict[str, Question | InputError]:
    if saved := _saved(arguments):
        return {name or one.question.records.name: one.question for name, one in saved.items()}
    read = records_of_each(reading_from(arguments))
    return {name: one if isinstance(one, InputError) else Question(one) for name, one in read.items()}


def _only_question(arguments: argparse.Namespace) -> Question:
    saved = _saved(arguments)
    question = (
        only_dossier(saved, arguments.stock).question if saved else Question(records_from(reading_from(arguments)))
    )
    table = _answers_table(arguments, ())
    if table and not question.records.name and len(table) == 1:
        table = {"": next(iter(table.values()))}
    elif table:
        matching(question.records.name, list(table), "--answers")
    return _asked(question, arguments, table, question.records.name)


def _answers_table(arguments: argparse.Namespace, stocks: Sequence[str]) -> dict[str, dict[str, str]]:
    """By name, as the `stocks` spell it."""
    if not arguments.answers:
        return {}
    table = answers_in(*files_at([arguments.answers])[0], list(CLASSES))
    return {match(name, stocks) or name: own for name, own in table.items()}


def _with_options(answers: Answers, arguments: argparse.Namespace) -> Answers:
    return replace(answers, **{name: given for name in CLASSES if (given := getattr(arguments, name))})


def _asked(
    question: Question, arguments: argparse.Namespace, table: Mapping[str, Mapping[str, str]], stock: str
) -> Question:
    name = match(stock, list(table))
    try:
        answers = replace(_with_options(question.answers, arguments), **({} if name is None else table[name]))
    except InputError as error:
        raise InputError(Message("The answers for {name}: {reason}", name=shown(name), reason=error.message)) from None
    seed = question.seed if arguments.seed is None else arguments.seed
    return replace(question, answers=answers, shape=arguments.shape or question.shape, seed=seed)


def _report_of(catches: Sequence[float] | None, found: Assessment) -> Report:
    records = found.records
    return {
        "name": records.name,
        "unit": records.unit,
        "answers": asdict(found.question.answers),
        "shape": found.question.shape,
        "seed": found.question.seed,
        "estimates": {name: asdict(estimate) for name, estimate in found.estimates.items()},
        "kobe": dict(found.kobe),
        "evidence": found.evidence,
        "provisional": found.provisional,
        "light": status_of(found).light,
        "advice": asdict(found.advice) | {"status": found.advice.status},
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
