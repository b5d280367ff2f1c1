"""The advice for one stock, first and largest, and beneath it what it rests on."""

import math

import numpy as np

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.outlook import YEARS
from fishery_core.errors import Message
from fishery_core.scenario.links import number_text, query_of
from fishery_core.tables.records import Records
from layouts.features.stock import figures, words
from layouts.features.stock.evidence import evidence_view
from layouts.features.stock.words import titled
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, card, chart, component, grid, tag
from layouts.kit.records.words import on_the_page
from layouts.language.wording import chance, number, say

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
    return tag(
        "div.advice", _verdict(found), component("Hand", parts={"advice": cards, "evidence": evidence_view(found)})
    )


def _box(tone: str, whose: str, headline: str, *body: Child) -> Node:
    name = tag("span.whose", whose) if whose else None
    return tag(f"div.verdict.{tone}", tag("p", name, tag("strong", headline)), *body, id=ids.VERDICT, role="status")


def _verdict(found: Assessment) -> Node:
    lines = [tag("p.caution", tag("b", lead), " " + text) for lead, text in words.cautions(found)]
    tone, tiles = words.status_words(found).tone, component("Tiles", tiles=_tiles(found))
    return _box(tone, found.records.name, words.headline(found), tag("p", words.bound_words(found)), tiles, *lines)


def _tiles(found: Assessment) -> list[dict[str, object]]:
    """On weak evidence a median would pass for knowledge, so only ranges are given."""
    state, year, is_weak = words.status_words(found), found.advice.year - 1, found.evidence == "weak"
    passed = sum(check.result == "pass" for check in found.checks)
    count = say("{passed} of {count} checks pass", passed=passed, count=len(found.checks))
    tiles: list[dict[str, object]] = [
        {"label": say("Status in {year}", year=year), "value": state.word, "remark": state.chance},
        {
            "label": say("Evidence"),
            "value": words.evidence_word(found),
            "remark": "" if is_weak or found.provisional else count,
        },
    ]
    for key, label in (("b_bmsy", say("Stock ÷ MSY level")), ("f_fmsy", say("Fishing ÷ MSY level"))):
        estimate = found.estimates[key]
        value, remark = number(estimate.median, 2), words.span(estimate, 2)
        tiles.append(
            {
                "label": label,
                "value": remark if is_weak else value,
                "remark": say("could be worse") if is_weak else remark,
            }
        )
    return tiles


def no_advice(name: str, reason: Message) -> Node:
    return tag("div.advice", _box("bad", name, say("No advice can be given"), tag("p", on_the_page(reason))))


def answer_needed(records: Records, key: str) -> Node:
    options = [action(label, {key: name}) for name, label in list(words.answer_names("end").items())[1:]]
    why = say("Catch alone cannot tell. Judge from what fishers land for a day's work, against the early years.")
    asked = say("How was the stock in {year}?", year=int(records.years[-1]))
    return tag("div.advice", _box("unknown", records.name, asked, tag("p", why), tag("div.tools", *options)))


def _slider_catches(found: Assessment) -> list[float]:
    last = float(found.records.catch[-1])
    top = max(min(1.5 * found.advice.msy, 3 * float(found.records.catch.max())), 1.1 * last)
    power = 10.0 ** math.floor(math.log10(top / _STEPS))
    step = max(size * power for size in (1, 2, 5) if size * power <= top / _STEPS * (1 + 1e-9))
    return sorted({*(float(f"{catch:.3g}") for catch in np.arange(0, top + step, step)), last, found.advice.rounded})


def _chance_words(found: Assessment, share: float, year: int) -> dict[str, str]:
    """On weak evidence the figure is not the headline."""
    if found.evidence == "good":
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
    controls = [] if found.provisional else [_explore(found)]
    return card(say("The stock, past and ahead"), slider, controls=controls, reading=reading, terms=["msy"], wide=True)


def _explore(found: Assessment) -> Node:
    scenario = found.scenario()
    changes = {**query_of(scenario), ids.VIEW: "policies", ids.PIN: None, ids.LESSON: None}
    hint = say("Try quotas and harvest rules on this stock")
    return action(
        say("Explore policies"), changes, fresh=True, model=scenario.model.name, resumes="assessed", title=hint
    )
