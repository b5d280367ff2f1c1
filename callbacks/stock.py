"""The panels and commands of the page Your stock.

The files are read once, and the records that they give go into the address. All else is worked out from there.
"""

import datetime
import re
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from callbacks.address import Address
from callbacks.files import file_name, open_scenario, opening
from callbacks.reading import reading_of
from callbacks.replies import download, encoded
from fishery_core import jobs
from fishery_core.advice.assessment import FIRST_STAGE, Assessment, answer, first_assessment, with_refits
from fishery_core.advice.every_stock import assess_each, questions_of
from fishery_core.advice.saved import question_text, records_from_text, records_text, saved_question, tidy_label
from fishery_core.assessment.priors import CLASSES, UNKNOWN, Answers
from fishery_core.assessment.question import Question
from fishery_core.assessment.simulated import example_records
from fishery_core.errors import ComputationError, FisheryError, InputError, Message
from fishery_core.production.curve import Shape
from fishery_core.scenario.uncertainty import DEFAULT_SEED, whole_number
from fishery_core.tables.joining import records_from
from fishery_core.tables.records import Records
from layouts.features.stock import advice, every_stock
from layouts.features.stock import view as your_stock
from layouts.features.stock.export import advice_briefing, advice_workbook
from layouts.kit import ids
from layouts.kit.elements import Node, component, nothing
from layouts.kit.records.reading import what_was_read
from layouts.language.wording import capitalised, say

_NO_NAME = re.compile("catch(es)?|landings|cpue|index|effort|data|records|book|sheet|template|copy|final|single|stock")
_BETWEEN_OFFERS = 2.0  # seconds


def show_reading(address: Address) -> Node:
    reading, none = None, your_stock.adopt(address.serial, {"set": {ids.RECORDS: None}})
    try:
        if order := _saved_work(address):
            return your_stock.adopt(address.serial, order, forget=True)
        if not address.files:
            return nothing()
        reading = reading_of(address)
        if len(reading.stocks) > 1 and not reading.choices.stock:
            started = address.is_on(ids.EVERY_STOCK)
            content = your_stock.several_stocks(
                len(reading.stocks), what_was_read(reading, None, None), started=started
            )
            return your_stock.reading_card(content, none)
        records = _named(records_from(reading))
    except InputError as error:
        return your_stock.reading_card(what_was_read(reading, None, error.message), none)
    adopted = your_stock.adopt(address.serial, {"set": {ids.RECORDS: records_text(records)}})
    return your_stock.reading_card(what_was_read(reading, records, None), adopted)


def _named(records: Records) -> Records:
    """Records with no name take that of their file of catch, as far as it says more than what it holds."""
    file = next((column.file for column in records.columns if column.role == "catch"), "")
    if records.name or file in (say("Pasted text"), say("Simulated example.csv")):
        return records
    parts = [part for part in re.findall(r"[^\W\d_]+", PurePath(file).stem) if not _NO_NAME.fullmatch(part.casefold())]
    return replace(records, name=capitalised(" ".join(parts)))


def _saved_work(address: Address) -> dict[str, Any] | None:
    """The order that opens a saved assessment, or a scenario, among the files."""
    for name, data in address.files:
        if question := saved_question(data):
            return opening(question)
        if name.lower().endswith(".json"):
            return dict(open_scenario(replace(address, files=[(name, data)]))["go"])
    return None


def _suffix(stock: str | None) -> str:
    return f"@{stock}" if stock else ""


def _given(address: Address, suffix: str) -> dict[str, str]:
    """A stock's own answers, or else those for every stock."""
    query = address.query
    return {
        name: query.get(ids.ANSWERS + name + suffix) or query.get(ids.ANSWERS + name) or UNKNOWN for name in CLASSES
    }


def _asked(address: Address, records: Records, suffix: str) -> Question:
    try:
        answers = Answers(**_given(address, suffix))
    except InputError as error:
        raise InputError(error.message, f"{ids.ANSWERS}{error.field}{suffix}") from None
    with address.blaming(ids.SEED):
        text = address.query.get(ids.SEED, "")
        number = int(text) if text.isdecimal() and len(text) < 30 else address.number(ids.SEED, "seed", DEFAULT_SEED)
        seed = whole_number("seed", number, 0, 2**64 - 1)
    name = tidy_label(address.query.get(ids.NAME + suffix, "")) or records.name
    unit = tidy_label(address.query.get(ids.UNIT + suffix, "")) or records.unit
    shape: Shape = "fox" if address.query.get(ids.SHAPE) == "fox" else "schaefer"
    return Question(replace(records, name=name, unit=unit), answers, shape, seed)


def _question(address: Address) -> Question:
    if ids.RECORDS not in address.query:
        raise InputError(Message("There are no records yet. Choose or drop a file."))
    with address.blaming(ids.RECORDS):
        records = records_from_text(address.query[ids.RECORDS])
    return _asked(address, records, _suffix(address.query.get(ids.DATA_STOCK)))


def show_questions(address: Address) -> Node:
    records, suffix = None, _suffix(address.query.get(ids.DATA_STOCK))
    with suppress(InputError):  # the advice says why
        records = records_from_text(address.query.get(ids.RECORDS, ""))
    usual = _given(address, "") if suffix else dict.fromkeys(CLASSES, UNKNOWN)
    return your_stock.asking(records, suffix, usual, _given(address, suffix))


def show_advice(address: Address) -> Node:
    if ids.RECORDS not in address.query:
        return nothing()
    question = _question(address)
    try:
        with jobs.part(0, FIRST_STAGE):
            found = first_assessment(question)
    except (InputError, ComputationError) as error:
        if isinstance(error, InputError) and error.field == "end":
            key = ids.ANSWERS + "end" + _suffix(address.query.get(ids.DATA_STOCK))
            return advice.answer_needed(question.records, key)
        return advice.no_advice(question.records, error.message)
    if found.provisional:
        jobs.offer(advice.advice_view(found))
    with jobs.part(FIRST_STAGE, 1):
        return advice.advice_view(with_refits(found))


def show_every_stock(address: Address) -> Node:
    if not address.files:
        return nothing()
    questions = questions_of(reading_of(address), lambda records: _asked(address, records, _suffix(records.name)))
    done: dict[str, every_stock.Line | FisheryError] = {}
    offered = time.monotonic()
    for name, line in assess_each(questions, every_stock.line_of):
        done[name] = line
        if time.monotonic() - offered > _BETWEEN_OFFERS:
            jobs.offer(every_stock.every_stock({own: done[own] for own in questions if own in done}, len(questions)))
            offered = time.monotonic()
    lines = {name: done[name] for name in questions}
    saved = component(
        "Download", label=say("Workbook"), name="every-stock.xlsx", data=encoded(every_stock.workbook_of(lines))
    )
    return every_stock.every_stock(lines, len(lines), saved)


def give_example(_: Address) -> dict[str, Any]:
    file = {"name": say("Simulated example.csv"), "data": encoded(example_records().encode()), "example": True}
    answers = {ids.ANSWERS + "resilience": "medium", ids.ANSWERS + "start": "unfished"}
    return {
        "files": [file],
        "go": {"clear": [ids.DATA, ids.ANSWERS, ids.LABELS], "set": {**answers, ids.NAME: say("Simulated example")}},
    }


def give_template(_: Address) -> dict[str, Any]:
    return download("records-template.csv", your_stock.template().encode())


def save(address: Address) -> dict[str, Any]:
    question = _question(address)
    return download(_file_name(question, ".json"), question_text(question).encode())


def give_briefing(address: Address) -> dict[str, Any]:
    found = _finished(address)
    page = advice_briefing(found, address.site, datetime.date.today())
    return download(_file_name(found.question, "-briefing.html"), page.encode())


def give_workbook(address: Address) -> dict[str, Any]:
    found = _finished(address)
    return download(_file_name(found.question, ".xlsx"), advice_workbook(found, address.site))


def _finished(address: Address) -> Assessment:
    """With its refits, and with the columns that were used if the files are still here."""
    question = _question(address)
    with suppress(InputError):
        read = _named(records_from(reading_of(address))) if address.files else None
        if read and records_text(read) == address.query[ids.RECORDS]:
            question = replace(question, records=replace(question.records, columns=read.columns, notes=read.notes))
    return answer(question)


def _file_name(question: Question, ending: str) -> str:
    return file_name(question.records.name, "assessment", ending)
