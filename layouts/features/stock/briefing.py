"""An assessment as a briefing for a meeting, which opens with the advice."""

import datetime

import numpy as np

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.dossier import Dossier
from fishery_core.advice.plans.comparison import Plans
from layouts.documents.columns import as_read
from layouts.documents.html import page_of
from layouts.documents.parts import section
from layouts.features.stock import figures, headline, words
from layouts.features.stock.link import link_to_dossiers
from layouts.features.stock.plan.export import plan_section
from layouts.features.stock.track_record import track_record
from layouts.features.stock.words import method_words
from layouts.kit.elements import Child, Node, chart, note, table, tag
from layouts.kit.records.words import records_words
from layouts.language.wording import number, say

_PRINTED_INDICES = 8


def _status_words(found: Assessment) -> str:
    return say(
        "{status}. Evidence: {evidence}.", status=headline.status_words(found), evidence=headline.evidence_word(found)
    )


def advice_briefing(found: Assessment, plans: Plans, dossier: Dossier, site: str, today: datetime.date) -> str:
    records, name = found.records, words.stock_name(found.records)
    (ahead,) = found.projection([found.advice.rounded])
    *bands, middle = figures.fan_traces(found, ahead)
    history = figures.history_figure(found, [*bands, middle | {"name": say("At the advised catch")}])
    verdict = tag(
        f"div.verdict.advice.{headline.tone_of(found)}",
        tag("strong", headline.advice_words(found), tag("span", headline.effort_words(found))),
        tag("p", tag("b", _status_words(found))),
        *(tag("p", tag("b", lead), " " + text) for lead, text in headline.all_cautions(found)),
    )
    meaning = say("The chance that the stock is at or above its MSY level, and fished no harder than MSY allows.")
    doubt = "" if headline.chances(found) else say("The evidence is weak, so these chances may be far too hopeful.")
    fits = [chart("", index, figures.index_figure(found, index)) for index in list(records.indices)[:_PRINTED_INDICES]]
    body = tag(
        "main",
        tag(
            "div.first-page",
            tag("h1", name),
            note(
                say(
                    "Fishery Dashboard briefing · {model} · {date}",
                    model=say("Stock assessment"),
                    date=today.isoformat(),
                )
            ),
            verdict,
            plan_section(plans),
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
            tag("p", f"{method_words(found)} {headline.bound_words(found)}"),
            tag("p", " ".join(track_record(found.question))),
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
                    href=link_to_dossiers({"": dossier}, site),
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
