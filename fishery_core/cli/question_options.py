"""The options that say what is asked of an assessment, for `assess` and `plan`."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fishery_core.advice.dossier import Dossier
from fishery_core.advice.every_stock import records_of_each
from fishery_core.advice.saved import only_dossier, saved_dossiers
from fishery_core.assessment.priors import CLASSES, Answers, Method
from fishery_core.assessment.question import METHODS, SHAPES, Question
from fishery_core.cli.table_options import TABLES, add_record_options, reading_from
from fishery_core.errors import InputError, Message, shown
from fishery_core.scenario.uncertainty import whole_number
from fishery_core.tables.answers import answers_in
from fishery_core.tables.joining import files_at, records_from
from fishery_core.tables.meaning.choices import match, matching

_QUESTIONS = {
    "resilience": "how fast the fish rebuilds",
    "start": "the stock in the first year",
    "end": "the stock in the last year, which catch alone needs",
}


def saved_in(arguments: argparse.Namespace) -> dict[str, Dossier] | None:
    return saved_dossiers(files_at(arguments.files)[0][1]) if len(arguments.files) == 1 else None


def every_question(arguments: argparse.Namespace) -> dict[str, Question | InputError]:
    if saved := saved_in(arguments):
        return {name or one.question.records.name: one.question for name, one in saved.items()}
    read = records_of_each(reading_from(arguments))
    return {name: one if isinstance(one, InputError) else Question(one) for name, one in read.items()}


def only_question(arguments: argparse.Namespace, method: Method | None = None) -> Question:
    """`method` is for records that come from tables, and so name none."""
    saved = saved_in(arguments)
    question = (
        only_dossier(saved, arguments.stock).question
        if saved
        else Question(records_from(reading_from(arguments)), method=method)
    )
    table = answers_table(arguments, ())
    if table and not question.records.name and len(table) == 1:
        table = {"": next(iter(table.values()))}
    elif table:
        matching(question.records.name, list(table), "--answers")
    return asked(question, arguments, table, question.records.name)


def answers_table(arguments: argparse.Namespace, stocks: Sequence[str]) -> dict[str, dict[str, str]]:
    """By name, as the `stocks` spell it."""
    if not arguments.answers:
        return {}
    table = answers_in(*files_at([arguments.answers])[0], list(CLASSES))
    return {match(name, stocks) or name: own for name, own in table.items()}


def _with_options(answers: Answers, arguments: argparse.Namespace) -> Answers:
    return replace(answers, **{name: given for name in CLASSES if (given := getattr(arguments, name))})


def asked(
    question: Question, arguments: argparse.Namespace, table: Mapping[str, Mapping[str, str]], stock: str
) -> Question:
    name = match(stock, list(table))
    try:
        answers = replace(_with_options(question.answers, arguments), **({} if name is None else table[name]))
    except InputError as error:
        raise InputError(Message("The answers for {name}: {reason}", name=shown(name), reason=error.message)) from None
    question = question.by(arguments.method) if arguments.method else question
    seed = question.seed if arguments.seed is None else arguments.seed
    return replace(question, answers=answers, shape=arguments.shape or question.shape, seed=seed)


def add_question_options(command: argparse.ArgumentParser, usual_method: str = "standard") -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help=f"{TABLES}. Or one saved assessment")
    add_record_options(command)
    for name, meaning in _QUESTIONS.items():
        command.add_argument(f"--{name}", help=f"{meaning}: {', '.join(CLASSES[name])}, unknown (default), or LOW:HIGH")
    command.add_argument("--shape", choices=SHAPES, type=str.lower, help="default: uncertain, or schaefer if standard")
    command.add_argument("--method", choices=METHODS, type=str.lower, help=f"tested is better; default: {usual_method}")
    command.add_argument("--no-refits", action="store_true", help="leave out the checks that fit the model again")
    command.add_argument("--seed", type=int, metavar="N", help="default: 1")
    command.add_argument("--answers", metavar="FILE", help="a table of stock, resilience, start and end")


def refuse_bad_options(arguments: argparse.Namespace) -> None:
    """Before any file is read."""
    _with_options(Answers(), arguments)
    whole_number("seed", arguments.seed or 0, 0, 2**64 - 1)
