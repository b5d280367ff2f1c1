"""Each stock's dossier, from the address."""

from dataclasses import replace

from callbacks.address import Address
from callbacks.reading import chosen_roles
from fishery_core.advice.dossier import Dossier
from fishery_core.advice.rule import RULES
from fishery_core.advice.saved import cells_from_text, question_from_text
from fishery_core.advice.saved_records import records_from_text, tidy_label
from fishery_core.assessment.priors import CLASSES, UNKNOWN, Answers
from fishery_core.assessment.question import Question
from fishery_core.errors import InputError, Message
from fishery_core.production.curve import EXPONENTS
from fishery_core.scenario.uncertainty import DEFAULT_SEED, whole_number
from fishery_core.tables.corrections import Corrections
from layouts.features.stock.link import suffix_of
from layouts.kit import ids


def chosen_stock(address: Address) -> str:
    return address.query.get(ids.DATA_STOCK, "")


def listed_stocks(address: Address) -> list[str]:
    """The names in a file of several, those with refused records too."""
    parts = (key.partition("@") for key in address.query)
    return list(dict.fromkeys(name for key, _, name in parts if name and key in (ids.RECORDS, ids.REFUSED)))


def has_records(address: Address, stock: str) -> bool:
    return ids.RECORDS + suffix_of(stock) in address.query or ids.RECORDS in address.query


def answers_given(address: Address, stock: str) -> dict[str, str]:
    """A stock's own answers, or else those for every stock."""
    query, suffix = address.query, suffix_of(stock)
    return {
        name: query.get(ids.ANSWERS + name + suffix) or query.get(ids.ANSWERS + name) or UNKNOWN for name in CLASSES
    }


def plan_settings(address: Address, stock: str) -> dict[str, str]:
    parts = (
        (key.removeprefix(ids.PLAN).partition("@"), text)
        for key, text in address.query.items()
        if key.startswith(ids.PLAN)
    )
    return {name: text for (name, _, whose), text in parts if whose == stock}


def dossier_of(address: Address, stock: str | None = None) -> Dossier:
    """Of this stock, or else of the one that is open."""
    stock = chosen_stock(address) if stock is None else stock
    query, suffix = address.query, suffix_of(stock)
    with address.blaming(ids.CELLS + suffix):
        cells = cells_from_text(query.get(ids.CELLS + suffix, "{}"))
    with address.blaming(key := ids.EARLIER + suffix):
        earlier = question_from_text(query[key]) if key in query else None
    plan = plan_settings(address, stock)
    effort_unit = tidy_label(query.get(ids.EFFORT_UNIT + suffix, ""))
    return Dossier(_as_read(address, stock), Corrections(cells, chosen_roles(address)), earlier, effort_unit, plan)


def _as_read(address: Address, stock: str) -> Question:
    query, suffix = address.query, suffix_of(stock)
    if not has_records(address, stock):
        if reason := query.get(ids.REFUSED + suffix):
            raise InputError(Message("{text}", text=reason))
        raise InputError(Message("There are no records yet. Choose or drop a file."))
    with address.blaming(key := ids.RECORDS + suffix if ids.RECORDS + suffix in query else ids.RECORDS):
        records = records_from_text(query[key])
    try:
        answers = Answers(**answers_given(address, stock))
    except InputError as error:
        raise InputError(error.message, f"{ids.ANSWERS}{error.field}{suffix}") from None
    with address.blaming(ids.SEED):
        text = query.get(ids.SEED, "")
        number = int(text) if text.isdecimal() and len(text) < 30 else address.number(ids.SEED, "seed", DEFAULT_SEED)
        seed = whole_number("seed", number, 0, 2**64 - 1)
    name = tidy_label(query.get(ids.NAME + suffix, "")) or records.name
    unit = tidy_label(query.get(ids.UNIT + suffix, "")) or records.unit
    shape = next((one for one in EXPONENTS if one == query.get(ids.SHAPE)), None)
    method = next((one for one in RULES if one == query.get(ids.METHOD)), None)
    vouched = tuple(query.get(ids.VOUCHED + suffix, "").splitlines())
    return Question(replace(records, name=name, unit=unit), answers, shape, seed, vouched, method)


def every_dossier(address: Address) -> dict[str, Dossier]:
    """By name, of each stock that has records. A lone stock's name is empty."""
    if stocks := listed_stocks(address):
        return {name: dossier_of(address, name) for name in stocks if has_records(address, name)}
    return {"": dossier_of(address)}
