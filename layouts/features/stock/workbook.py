"""An assessment as a workbook, which the page can open again."""

from collections.abc import Iterator
from dataclasses import astuple

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.dossier import Dossier
from fishery_core.advice.outlook import YEARS
from fishery_core.advice.plans.comparison import Plans
from fishery_core.tables.corrections import CATCH
from fishery_core.tables.records import Records
from fishery_core.tables.updates import by_year, header_of
from layouts.documents.columns import sheet_as_read
from layouts.documents.parts import Row, Sheet, as_rows
from layouts.documents.workbook import book_of, link_rows
from layouts.features.stock import headline, words
from layouts.features.stock.link import link_to_dossiers
from layouts.features.stock.plan.export import plan_sheets
from layouts.language.wording import say, told


def summary_of(found: Assessment) -> dict[str, str | float]:
    """By a heading that is the same for every stock."""
    records, advice = found.records, found.advice
    summary: dict[str, str | float] = {
        say("Stock"): words.stock_name(records),
        say("Year of the advice"): advice.year,
        say("Catch at most"): advice.rounded,
        say("Unit"): records.unit or say("units of your catch"),
        say("Or effort of about"): found.effort.rounded,
        say("Effort now"): found.effort.now,
        say("Unit of effort"): found.effort.unit,
        say("Status"): headline.status_words(found),
        say("Method"): found.question.method_used,
        say("Evidence"): headline.evidence_word(found),
        say("What decided"): headline.bound_words(found),
        say("Cautions"): " ".join(f"{lead} {text}" for lead, text in headline.all_cautions(found)),
        say("The rule alone"): advice.rule,
        say("Recent catch"): advice.recent,
    }
    for key, name in {
        "msy": say("MSY"),
        "b_bmsy": say("Stock ÷ MSY level"),
        "f_fmsy": say("Fishing ÷ MSY level"),
    }.items():
        summary |= dict(zip(_with_range(name), astuple(found.estimates[key]), strict=True))
    answers = zip(words.questions(None).values(), words.answer_rows(records, found.question.answers), strict=True)
    return summary | {asked: row[1] for asked, row in answers}


def _with_range(name: str) -> tuple[str, str, str]:
    return say("{name}, 95% low", name=name), say("{name}, median", name=name), say("{name}, 95% high", name=name)


def advice_workbook(found: Assessment, plans: Plans, dossier: Dossier, site: str) -> bytes:
    return book_of(_sheets(found, plans, dossier, link_to_dossiers({"": dossier}, site)))


def records_rows(records: Records) -> list[Row]:
    """A plain table, to which next year's row can be added. A filled year is left empty."""
    series = by_year(records)
    for year in records.filled:
        del series[CATCH][year]
    rows = [[year, *(own.get(year) for own in series.values())] for year in records.years.astype(int).tolist()]
    return [["year", *(header_of(records, key) for key in series)], *rows]


def _sheets(found: Assessment, plans: Plans, dossier: Dossier, link: str) -> Iterator[Sheet]:
    records = found.records
    rows: list[Row] = [
        [say("Item"), say("Value")],
        [say("Advice"), headline.advice_words(found)],
        *summary_of(found).items(),
    ]
    rows += [
        [say("How it works"), words.method_words(found)],
        *([say("Limit"), line] for line in words.method_limits()),
    ]
    yield say("Advice"), [*rows, *link_rows(link)]
    yield say("Records"), records_rows(dossier.question.records)
    yield from plan_sheets(plans)
    rows = [[name, *astuple(found.estimates[key])] for key, name in words.quantity_names(records).items()]
    yield say("Estimates"), [[say("Quantity"), say("95% low"), say("Median"), say("95% high")], *rows]
    names = {
        "stock": words.in_unit(say("Stock"), records),
        "b_bmsy": say("Stock ÷ MSY level"),
        "f_fmsy": say("Fishing ÷ MSY level"),
    }
    columns = {say("Year"): records.years, words.in_unit(say("Catch"), records): records.catch}
    columns |= {say("Index: {name}", name=name): values for name, values in records.indices.items()}
    for key, name in names.items():
        columns |= dict(zip(_with_range(name), found.history[key], strict=True))
    yield say("Year by year"), as_rows({title: values.tolist() for title, values in columns.items()})
    head = [say("Chance of a healthy stock in {year}", year=found.advice.year + year) for year in range(YEARS)]
    rows = [[one.catch, *one.green.tolist()] for one in words.tabled_outlooks(found)]
    yield say("Projection"), [[words.in_unit(say("Catch a year"), records), *head], *rows]
    rows = [[words.result_names()[check.result][1], told(check.finding)] for check in found.checks]
    yield say("Checks"), [[say("Result"), say("Finding")], *rows]
    if records.columns:
        yield sheet_as_read(records)
