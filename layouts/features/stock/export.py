"""An assessment as a briefing for a meeting, which opens with the advice, and as a workbook."""

import datetime
from collections.abc import Iterator
from dataclasses import astuple
from urllib.parse import urlencode

import numpy as np

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.outlook import YEARS
from fishery_core.advice.saved import records_text
from fishery_core.assessment.priors import CLASSES, UNKNOWN
from fishery_core.assessment.question import Question
from fishery_core.scenario.links import checked_site
from fishery_core.scenario.uncertainty import DEFAULT_SEED
from layouts.documents.columns import as_read, sheet_as_read
from layouts.documents.html import page_of
from layouts.documents.parts import Row, Sheet, as_rows, section
from layouts.documents.workbook import book_of, link_cell
from layouts.features.stock import figures, words
from layouts.kit import ids
from layouts.kit.elements import Child, Node, chart, note, table, tag
from layouts.kit.records.words import records_words
from layouts.language.wording import number, say, told

_PRINTED_INDICES = 8


def query_of_question(question: Question) -> dict[str, str]:
    """The keys of the page's address that reopen it."""
    answers = {ids.ANSWERS + name: getattr(question.answers, name) for name in CLASSES}
    return {
        **{key: given for key, given in answers.items() if given != UNKNOWN},
        **({ids.SHAPE: question.shape} if question.shape != "schaefer" else {}),
        **({ids.SEED: str(question.seed)} if question.seed != DEFAULT_SEED else {}),
        ids.RECORDS: records_text(question.records),
    }


def link_to_question(question: Question, site: str) -> str:
    """All of it stands after the #, which a browser never sends, so that no log holds records."""
    return f"{checked_site(site)}/{ids.ASSESS}#?{urlencode(query_of_question(question), safe=',:')}"


def _status_words(found: Assessment) -> str:
    state = words.status_words(found)
    status = say("{title} ({unit})", title=state.word, unit=state.chance) if state.chance else state.word
    return say(
        "Status in {year}: {status}. Evidence: {evidence}.",
        year=found.advice.year - 1,
        status=status,
        evidence=words.evidence_word(found),
    )


def _method(found: Assessment) -> str:
    return say(
        "A Bayesian state-space production model ({shape}; seed {seed}). The advice is ICES's rule for such models: "
        "the 35th percentile of the catch at MSY fishing, less for a low stock, and held to MSY and to a cap on "
        "change. MSY is the greatest catch that can be taken year after year, and the MSY level is the stock that "
        "gives it.",
        shape=say("Fox") if found.question.shape == "fox" else say("Schaefer"),
        seed=found.question.seed,
    )


def advice_briefing(found: Assessment, site: str, today: datetime.date) -> str:
    records, name = found.records, words.stock_name(found.records)
    (ahead,) = found.projection([found.advice.rounded])
    *bands, middle = figures.fan_traces(found, ahead)
    history = figures.history_figure(found, [*bands, middle | {"name": say("At the advised catch")}])
    verdict = tag(
        f"div.verdict.advice.{words.status_words(found).tone}",
        tag("strong", words.headline(found)),
        tag("p", tag("b", _status_words(found)), " " + words.bound_words(found)),
        *(tag("p", tag("b", lead), " " + text) for lead, text in words.cautions(found)),
    )
    meaning = say("The chance that the stock is at or above its MSY level, and fished no harder than MSY allows.")
    doubt = say("The evidence is weak, so these chances may be far too hopeful.") if found.evidence == "weak" else ""
    fits = [chart("", index, figures.index_figure(found, index)) for index in list(records.indices)[:_PRINTED_INDICES]]
    body = tag(
        "main",
        tag("h1", name),
        verdict,
        note(
            say("Fishery Dashboard briefing · {model} · {date}", model=say("Stock assessment"), date=today.isoformat())
        ),
        _pair(
            chart("", say("The stock, past and ahead"), history), chart("", say("Catches"), figures.catch_figure(found))
        ),
        section(
            say("The chance of a healthy stock, if the catch is held steady"),
            words.projection_table(found),
            note(f"{meaning} {doubt}"),
        ),
        section(
            say("The evidence"),
            _pair(chart("", say("Stock and fishing"), figures.kobe_cloud(found)), words.estimates_table(found)),
            words.checks_list(found),
        ),
        section(
            say("The answers given"),
            table("", [say("Question"), say("Answer")], words.answer_rows(records, found.question.answers)),
        ),
        section(
            say("The method, and its limits"),
            tag("p", _method(found)),
            tag("ul", *(tag("li", line) for line in words.method_limits())),
        ),
        section(say("The fit to each index"), tag("div.pair.fits", *fits)) if fits else None,
        section(
            say("The records"),
            tag("p", records_words(records)),
            _records_tables(found),
            as_read(records) if records.columns else None,
        ),
        section(
            say("To see this again"),
            tag(
                "p",
                tag(
                    "a.again",
                    say("Open this assessment, with its records and answers"),
                    href=link_to_question(found.question, site),
                ),
            ),
        ),
    )
    return page_of(name, body)


def _pair(*halves: Child) -> Node:
    return tag("div.pair", *halves)


def _records_tables(found: Assessment) -> Node:
    """In columns side by side, where the indices are few enough. The link and the workbook have them all."""
    records = found.records
    shown = dict(list(records.indices.items())[:_PRINTED_INDICES])
    head = [say("Year"), words.in_unit(say("Catch"), records), *shown]
    rows = [
        [f"{year:.0f}", *("" if np.isnan(value) else number(value, 6) for value in values)]
        for year, *values in zip(records.years, records.catch, *shown.values(), strict=True)
    ]
    length = -(-len(rows) // max(9 // len(head), 1))
    parts = [table("", head, rows[i : i + length], list(range(1, len(head)))) for i in range(0, len(rows), length)]
    return tag("div.values.beside", *parts)


def summary_of(found: Assessment) -> dict[str, str | float]:
    """By a heading that is the same for every stock."""
    records, advice, state = found.records, found.advice, words.status_words(found)
    summary: dict[str, str | float] = {
        say("Stock"): words.stock_name(records),
        say("Year of the advice"): advice.year,
        say("Catch at most"): advice.rounded,
        say("Unit"): records.unit or say("units of your catch"),
        say("Status"): state.word,
        say("Chance of that status"): state.chance,
        say("Evidence"): words.evidence_word(found),
        say("What decided"): words.bound_words(found),
        say("Cautions"): " ".join(f"{lead} {text}" for lead, text in words.cautions(found)),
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


def advice_workbook(found: Assessment, site: str) -> bytes:
    return book_of(_sheets(found, site))


def _sheets(found: Assessment, site: str) -> Iterator[Sheet]:
    records = found.records
    rows: list[Row] = [[say("Item"), say("Value")], [say("Advice"), words.headline(found)], *summary_of(found).items()]
    rows += [[say("Method"), _method(found)], *([say("Limit"), line] for line in words.method_limits())]
    yield say("Advice"), [*rows, [say("Link"), link_cell(link_to_question(found.question, site))]]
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
