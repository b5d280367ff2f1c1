"""The panels of Your stock that follow from the address."""

import time
from contextlib import suppress
from functools import partial

from callbacks.address import Address
from callbacks.replies import encoded
from callbacks.stock.dossiers import answers_given, chosen_stock, dossier_of, every_dossier, has_records, listed_stocks
from fishery_core import jobs
from fishery_core.advice.assessment import FIRST_STAGE, answer, first_assessment, with_refits
from fishery_core.advice.every_stock import assess_each, attempted
from fishery_core.assessment.priors import CLASSES, UNKNOWN
from fishery_core.assessment.question import Question
from fishery_core.errors import ComputationError, FisheryError, InputError
from fishery_core.tables.updates import changes_between
from layouts.features.stock import advice, every_stock, questions, records
from layouts.features.stock.link import link_to_dossiers, suffix_of
from layouts.kit import ids
from layouts.kit.elements import Node, component, nothing
from layouts.language.wording import say

_BETWEEN_OFFERS = 2.0  # seconds


def show_questions(address: Address) -> Node:
    stock, known = chosen_stock(address), None
    with suppress(InputError):  # the advice says why
        known = (dossier := dossier_of(address)).as_read.records
        known = dossier.question.records
    usual = answers_given(address, "") if stock else dict.fromkeys(CLASSES, UNKNOWN)
    return questions.asking(known, suffix_of(stock), usual, answers_given(address, stock))


def show_grid(address: Address) -> Node:
    try:
        return records.grid_card(dossier_of(address), suffix_of(chosen_stock(address)))
    except InputError:  # the advice says why
        return nothing()


def show_doubts(address: Address) -> Node:
    try:
        return records.doubts(dossier_of(address).question, suffix_of(chosen_stock(address)))
    except InputError:
        return nothing()


def show_advice(address: Address) -> Node:
    stock = chosen_stock(address)
    if not (has_records(address, stock) or ids.REFUSED + suffix_of(stock) in address.query):
        return nothing()
    try:
        question = dossier_of(address).question
    except InputError as error:
        if error.field:
            raise
        return advice.no_advice(stock, error.message)
    try:
        with jobs.part(0, FIRST_STAGE):
            found = first_assessment(question)
    except (InputError, ComputationError) as error:
        if isinstance(error, InputError) and error.field == "end":
            return advice.answer_needed(question.used, ids.ANSWERS + "end" + suffix_of(stock))
        return advice.no_advice(question.records.name, error.message)
    if found.provisional:
        jobs.offer(advice.advice_view(found, suffix_of(stock)))
    with jobs.part(FIRST_STAGE, 1):
        return advice.advice_view(with_refits(found), suffix_of(stock))


def show_changes(address: Address) -> Node:
    """The last advice is worked out again, since no result is kept."""
    try:
        dossier = dossier_of(address)
        if (previous := dossier.previous) is None:
            return nothing()
    except InputError:
        return nothing()
    changes, before = changes_between(previous.records, dossier.question.records), None
    jobs.offer(records.what_changed(changes, None, dossier))
    with suppress(FisheryError):
        before = answer(previous)
    return records.what_changed(changes, before, dossier)


def _question(address: Address, stock: str) -> Question:
    return dossier_of(address, stock).question


def show_every_stock(address: Address) -> Node:
    if not (asked := {name: attempted(partial(_question, address, name)) for name in listed_stocks(address)}):
        return nothing()
    done: dict[str, every_stock.Line | FisheryError] = {}
    offered = time.monotonic()
    for name, line in assess_each(asked, every_stock.line_of):
        done[name] = line
        if time.monotonic() - offered > _BETWEEN_OFFERS:
            jobs.offer(every_stock.every_stock({own: done[own] for own in asked if own in done}, len(asked)))
            offered = time.monotonic()
    lines, link = {name: done[name] for name in asked}, ""
    with suppress(InputError):  # the table says which stock is at fault
        link = link_to_dossiers(dossiers, address.site) if (dossiers := every_dossier(address)) else ""
    book = every_stock.workbook_of(lines, link)
    saved = component("Download", label=say("Workbook"), name="every-stock.xlsx", data=encoded(book))
    return every_stock.every_stock(lines, len(lines), saved)
