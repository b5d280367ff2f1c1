"""The advice for one stock, first and largest, and beneath it what it rests on."""

import math

import numpy as np

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.outlook import YEARS
from fishery_core.advice.plans.futures import futures_of
from fishery_core.errors import Message
from fishery_core.scenario.links import number_text
from fishery_core.tables.records import Records
from layouts.features.stock import figures, headline, words
from layouts.features.stock.evidence import evidence_view
from layouts.features.stock.plan import view as plan
from layouts.features.stock.words import titled
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, card, chart, component, grid, tag
from layouts.kit.records.words import on_the_page
from layouts.language.wording import capitalised, chance, say

_STEPS = 24  # of the slider, at least


def advice_view(found: Assessment, suffix: str = "") -> Node:
    """The headline. It hands the views that rest on the same assessment to their places."""
    records = found.records
    kobe = chart("kobe", titled(records, say("Kobe plot")), figures.kobe_cloud(found))
    catches = chart("catches", titled(records, say("Catch and advice")), figures.catch_figure(found))
    cards = grid(
        _outlook(found),
        card(say("Catches"), catches, terms=["msy"]),
        card(say("Stock and fishing"), kobe, terms=["kobe"]),
    )
    futures = futures_of(found)
    parts = {
        "advice": cards,
        "levers": plan.levers(futures, suffix),
        "prices": plan.prices(found, suffix),
        "evidence": evidence_view(found),
        ids.FUTURES: futures.about.model_dump_json(),
    }
    return tag("div.advice", _verdict(found, suffix), component("Hand", parts=parts))


def _box(tone: str, whose: str, title: str, text: str, *body: Child, more: str = "") -> Node:
    lead = tag(
        "p",
        tag("span.whose", whose) if whose else None,
        tag("strong", title, tag("small", more) if more else None),
        tag("span.reason", text),
    )
    return tag(f"div.verdict.{tone}", lead, *body, id=ids.VERDICT, role="status")


def _caution(lead: str, text: str, *more: Child) -> Node:
    return tag("div.caution", tag("p", tag("b", lead), " " + text), *more)


def _verdict(found: Assessment, suffix: str) -> Node:
    lines = [_caution(*line) for line in headline.cautions(found)]
    if headline.has_fallen_catch(found):
        lines.append(_caution(_last_year_asked(found.records), "", *_answers(ids.ANSWERS + "end" + suffix)))
    if not found.question.is_tested:
        renewed = {ids.METHOD: "tested", ids.SHAPE: found.question.by("tested").shape}
        lines.append(_caution(*headline.older_method(), action(say("Bring it up to date"), renewed)))
    title, reason = headline.advice_words(found), headline.bound_words(found)
    return _box(
        headline.tone_of(found),
        found.records.name,
        title,
        reason,
        _status(found),
        *lines,
        more=headline.effort_words(found),
    )


def _status(found: Assessment) -> Node:
    """Each chance as so many of ten dots."""
    tiles = [
        tag(
            "li",
            tag("span.dots", *(tag("i.on" if i < round(10 * share) else "i") for i in range(10)), aria_hidden="true"),
            tag("b", capitalised(headline.in_ten(share))),
            " " + event,
        )
        for event, share in headline.chances(found).items()
    ]
    unknown = tag("li", say("Status"), " ", tag("b", headline.status_words(found)))
    evidence = tag("li", say("Evidence"), " ", tag("b", headline.evidence_word(found)))
    return tag("ul.chances", *tiles or [unknown], evidence)


def _last_year_asked(records: Records) -> str:
    return say("How was the stock in {year}?", year=int(records.years[-1]))


def _answers(key: str) -> list[Node]:
    return [action(label, {key: name}) for name, label in list(words.answer_names("end").items())[1:]]


def answer_needed(records: Records, key: str) -> Node:
    why = say("Catch alone cannot tell. Judge from what fishers land for a day's work, against the early years.")
    asked = _box("unknown", records.name, _last_year_asked(records), why, tag("div.tools", *_answers(key)))
    return tag("div.advice", asked)


def no_advice(name: str, reason: Message) -> Node:
    return tag("div.advice", _box("bad", name, say("No advice can be given"), on_the_page(reason)))


def _slider_catches(found: Assessment) -> list[float]:
    last = float(found.records.catch[-1])
    top = max(min(1.5 * found.advice.msy, 3 * float(found.records.catch.max())), 1.1 * last)
    power = 10.0 ** math.floor(math.log10(top / _STEPS))
    step = max(size * power for size in (1, 2, 5) if size * power <= top / _STEPS * (1 + 1e-9))
    return sorted({*(float(f"{catch:.3g}") for catch in np.arange(0, top + step, step)), last, found.advice.rounded})


def _chance_words(found: Assessment, share: float, year: int) -> dict[str, str]:
    """The standard method's figure is not the headline on weak evidence."""
    if headline.chances(found):
        return {"chance": chance(share), "told": say("chance of a healthy stock in {year}", year=year)}
    told = say(
        "The chance of a healthy stock in {year} comes out at {chance}, which may be far too hopeful.",
        year=year,
        chance=chance(share),
    )
    return {"chance": say("Unsure"), "told": told}


def _outlook(found: Assessment) -> Node:
    records, year = found.records, found.advice.year + YEARS - 1
    options = [
        {
            "value": number_text(one.catch),
            "catch": words.amount(one.catch, records),
            "remark": words.catch_remark(found, one.catch),
            **_chance_words(found, float(one.green[-1]), year),
            "traces": figures.fan_traces(found, one),
        }
        for one in found.projection(_slider_catches(found))
    ]
    slider = component(
        "Outlook",
        name=ids.CATCH,
        label=say("Catch each year"),
        usual=number_text(found.advice.rounded),
        options=options,
        chart={
            "name": "history",
            "label": titled(records, say("The stock, past and ahead")),
            "figure": figures.history_figure(found),
        },
    )
    reading = say(
        "The line is the likeliest stock, and the bands show how far off it may be. Ahead, the catch is the same every "
        "year, through good years and bad. Healthy means at or above the MSY level, and fished no harder than "
        "MSY allows."
    )
    controls = [action(say("Explore policies"), {ids.PART: "plan"}, title=say("Plan boats and closed months"))]
    return card(say("The stock, past and ahead"), slider, controls=controls, reading=reading, terms=["msy"], wide=True)
