"""The buttons of Your stock: its example and template, and all that it gives out."""

import datetime
from contextlib import suppress
from dataclasses import replace
from typing import Any

from callbacks.address import Address
from callbacks.files import file_name
from callbacks.reading import reading_of
from callbacks.replies import download, encoded
from callbacks.stock.dossiers import chosen_stock, dossier_of, every_dossier
from fishery_core import jobs
from fishery_core.advice.assessment import Assessment, answer
from fishery_core.advice.dossier import Dossier
from fishery_core.advice.plans.comparison import Plans, her_plans
from fishery_core.advice.saved import saved_text
from fishery_core.assessment.simulated import example_records
from fishery_core.errors import InputError, Message
from fishery_core.tables.joining import records_from
from fishery_core.tables.updates import by_year
from layouts.features.stock.briefing import advice_briefing
from layouts.features.stock.link import opening
from layouts.features.stock.view import template
from layouts.features.stock.workbook import advice_workbook
from layouts.kit import ids
from layouts.language.wording import say


def give_example(_: Address) -> dict[str, Any]:
    file = {
        "name": say("Simulated example.csv"),
        "data": encoded(example_records(boats=True).encode()),
        "example": True,
    }
    answers = {ids.ANSWERS + "resilience": "medium", ids.ANSWERS + "start": "unfished"}
    return {"files": [file], "go": opening({**answers, ids.NAME: say("Simulated example")})}


def give_template(_: Address) -> dict[str, Any]:
    return download("records-template.csv", template().encode())


def save(address: Address) -> dict[str, Any]:
    if not (dossiers := every_dossier(address)):
        raise InputError(Message("No stock has records that could be read, so there is nothing to save."))
    name = _file_name(dossiers[""], ".json") if "" in dossiers else "every-stock.json"
    return download(name, saved_text(dossiers).encode())


def give_briefing(address: Address) -> dict[str, Any]:
    dossier = dossier_of(address)
    page = advice_briefing(*_finished(address, dossier), dossier, address.site, datetime.date.today())
    return download(_file_name(dossier, "-briefing.html"), page.encode())


def give_workbook(address: Address) -> dict[str, Any]:
    dossier = dossier_of(address)
    return download(_file_name(dossier, ".xlsx"), advice_workbook(*_finished(address, dossier), dossier, address.site))


def _finished(address: Address, dossier: Dossier) -> tuple[Assessment, Plans]:
    """With its refits, and with the columns that were used if the files are still here."""
    question = dossier.question
    with suppress(InputError):
        read = records_from(reading_of(address), chosen_stock(address) or None) if address.files else None
        if read and by_year(read) == by_year(dossier.as_read.records):
            question = replace(question, records=replace(question.records, columns=read.columns, notes=read.notes))
    with jobs.part(0, 0.4):
        found = answer(question)
    with jobs.part(0.4, 1):
        return found, her_plans(found, dossier.plan)


def _file_name(dossier: Dossier, ending: str) -> str:
    return file_name(dossier.as_read.records.name, "assessment", ending)
