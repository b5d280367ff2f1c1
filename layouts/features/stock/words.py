"""An assessment in an officer's words, for the page, the briefing and the workbook."""

from collections.abc import Mapping
from dataclasses import dataclass

from fishery_core.advice.assessment import Assessment, Estimate
from fishery_core.advice.outlook import Outlook
from fishery_core.advice.rule import CLOSED_BELOW
from fishery_core.advice.status import Light, doubted_answers, doubted_records, status_of
from fishery_core.assessment.priors import UNKNOWN, Answers
from fishery_core.tables.records import Records
from layouts.kit.elements import Cell, Node, table, tag
from layouts.kit.words.kobe import quadrant_name
from layouts.kit.words.rungs import Tone
from layouts.language.wording import chance, number, say, told

_TONES: dict[Light, Tone] = {"green": "good", "amber": "warn", "red": "bad", "pending": "unknown"}
_YEARS_SHOWN = (0, 1, 2, 4, 6, 9)


@dataclass(frozen=True)
class StatusWords:
    """What may be said of the stock's state. `chance` is empty unless the evidence is good."""

    tone: Tone
    word: str
    chance: str


def amount(value: float, records: Records) -> str:
    return f"{number(value)}\u00a0{records.unit}" if records.unit else number(value)


def in_unit(title: str, records: Records) -> str:
    return say("{title} ({unit})", title=title, unit=records.unit) if records.unit else title


def stock_name(records: Records) -> str:
    return records.name or say("Your stock")


def headline(found: Assessment) -> str:
    advice = found.advice
    if not advice.catch:
        return say("Catch for {year}: none", year=advice.year)
    return say("Catch for {year}: at most {catch}", year=advice.year, catch=amount(advice.rounded, found.records))


def status_words(found: Assessment) -> StatusWords:
    status = status_of(found)
    if found.evidence == "weak":
        return StatusWords(_TONES[status.light], say("Not established"), "")
    return StatusWords(
        _TONES[status.light], quadrant_name(status.quadrant), say("{chance} likely", chance=chance(status.chance))
    )


def evidence_word(found: Assessment) -> str:
    if found.evidence == "weak":
        return say("Weak")
    return say("Provisional") if found.provisional else say("Good")


def bound_words(found: Assessment) -> str:
    """Which bound decided, and the rule's own figure."""
    advice, records = found.advice, found.records
    gaps = {"rule": amount(advice.rule, records), "recent": amount(advice.recent, records)}
    if not advice.catch:
        return say(
            "The stock is below {share} of its MSY level, where the rule closes the fishery.",
            share=chance(CLOSED_BELOW),
        )
    if advice.bound == "rule":
        return say("This is the harvest rule's own figure. Recent catches averaged {recent}.", **gaps)
    if advice.bound == "msy":
        return say(
            "It is held to MSY, the most that can be taken year after year. The rule alone gives {rule}.", **gaps
        )
    if advice.factor > 1:
        return say("It is held to 20% above the recent catch of {recent}. The rule alone gives {rule}.", **gaps)
    if advice.factor < 0.995:
        return say(
            "The index is falling, so it is held {cut} below the recent catch of {recent}. "
            "The rule alone gives {rule}.",
            cut=say("{value}%", value=round(100 * (1 - advice.factor))),
            **gaps,
        )
    return say("On weak evidence it is held to the recent catch. The rule alone gives {rule}.", **gaps)


def all_cautions(found: Assessment) -> list[tuple[str, str]]:
    """For a document, which has no buttons to settle doubts about the records with."""
    return [(say("Check the records."), told(check.finding)) for check in doubted_records(found)] + cautions(found)


def cautions(found: Assessment) -> list[tuple[str, str]]:
    """What must be read with the advice: each a lead and a sentence. A slip explains more than any check does."""
    if any(check.name.startswith("slip-") for check in found.checks):
        return [(say("Do not use this yet."), say("It rests on a value that looks mistyped."))]
    lines = []
    if weak := [check for check in found.checks if check.result == "weak"]:
        lines.append((say("Why the evidence is weak."), " ".join(told(check.finding) for check in weak)))
        if remedy := weak[0].remedy:
            lines.append((say("What would help most:"), say("{data}.", data=told(remedy))))
        if found.records.indices and found.question.answers.resilience == UNKNOWN:
            lines.append(
                (say("Meanwhile,"), say("say how fast this fish rebuilds, if you know. That narrows the ranges."))
            )
        if status_of(found).quadrant == "red":
            lines.append((say("Take care."), say("What signs there are point to a low stock that is fished too hard.")))
    lines += [(say("Check an answer."), told(check.finding)) for check in doubted_answers(found)]
    lines += [
        (say("Check the records."), told(c.finding)) for c in found.checks if c.name in ("zero-catch", "old-index")
    ]
    if closure := found.advice.closure_warning:
        lines.append((say("A close call."), told(closure)))
    if found.provisional:
        lines.append((say("Provisional."), say("The last checks are still to come, and may lower the advice.")))
    return lines


def span(estimate: Estimate, figures: int = 3) -> str:
    return say("{low} to {high}", low=number(estimate.low, figures), high=number(estimate.high, figures))


def quantity_names(records: Records) -> dict[str, str]:
    year = int(records.years[-1])
    return {
        "b_bmsy": say("Stock in {year} ÷ its MSY level", year=year),
        "f_fmsy": say("Fishing in {year} ÷ its MSY level", year=year),
        "msy": in_unit(say("MSY"), records),
        "K": in_unit(say("Capacity K"), records),
        "r": say("Growth rate r"),
    }


def estimates_table(found: Assessment) -> Node:
    rows = [
        [name, number(found.estimates[key].median), span(found.estimates[key])]
        for key, name in quantity_names(found.records).items()
    ]
    return table(say("Estimates"), [say("Quantity"), say("Median"), say("95% range")], rows, [1, 2])


def result_names() -> dict[str, tuple[Tone, str]]:
    return {"pass": ("unknown", say("✓ Pass")), "warning": ("warn", say("! Warning")), "weak": ("bad", say("✕ Weak"))}


def checks_list(found: Assessment) -> Node:
    names, order = result_names(), ["weak", "warning", "pass"]
    items = [
        tag("li", tag(f"strong.{names[check.result][0]}", names[check.result][1]), told(check.finding))
        for check in sorted(found.checks, key=lambda check: order.index(check.result))
    ]
    if found.provisional:
        waiting = say("Fitting again, with recent years and each index left out.")
        items.insert(0, tag("li", tag("strong.unknown", say("… To come")), waiting))
    return tag("ul.checks", *items)


def catch_remark(found: Assessment, catch: float) -> str:
    if catch == found.advice.rounded:
        return say("the advice")
    return say("the catch of {year}", year=found.advice.year - 1) if catch == found.records.catch[-1] else ""


def tabled_outlooks(found: Assessment) -> list[Outlook]:
    return found.projection(found.spread_around(found.advice.rounded))


def projection_table(found: Assessment) -> Node:
    rows: list[list[Cell]] = []
    for one in tabled_outlooks(found):
        catch = number(one.catch, 4)
        remark = catch_remark(found, one.catch)
        shares = [say("{value}%", value=min(round(100 * one.green[year]), 99)) for year in _YEARS_SHOWN]
        rows.append([(catch, remark) if remark else catch, *shares])
    head = [in_unit(say("Catch a year"), found.records), *(str(found.advice.year + year) for year in _YEARS_SHOWN)]
    return table(say("Chance of a healthy stock"), head, rows, list(range(1, len(head))))


def questions(records: Records | None) -> dict[str, str]:
    if records is None:
        start, end = say("How was it when the records began?"), say("How was it when they ended?")
    else:
        start = say("How was the stock in {year}?", year=int(records.years[0]))
        end = say("And how was it in {year}?", year=int(records.years[-1]))
    return {"resilience": say("How fast does this fish rebuild?"), "start": start, "end": end}


def answer_names(question: str) -> Mapping[str, str]:
    if question == "resilience":
        return {
            UNKNOWN: say("I don't know"),
            "high": say("Fast, like dagaa or anchovy"),
            "medium": say("Fairly fast, like tilapia or cod"),
            "low": say("Slowly, like grouper or ling"),
            "very-low": say("Very slowly, like sharks or sturgeon"),
        }
    return {
        UNKNOWN: say("I don't know"),
        "unfished": say("Hardly fished: 75–100% left"),
        "healthy": say("Healthy: 40–80% left"),
        "reduced": say("Reduced: 20–60% left"),
        "low": say("Low: 10–40% left"),
        "very-low": say("Very low: 5–20% left"),
    }


def answer_rows(records: Records, answers: Answers) -> list[list[str]]:
    given = {name: getattr(answers, name) for name in questions(records)}
    return [
        [asked, answer_names(name).get(given[name], given[name].replace(":", "–"))]
        for name, asked in questions(records).items()
    ]


def method_limits() -> list[str]:
    return [
        say("The stock is one pool of biomass. Ages, sizes, places, predators and prey are not in the model."),
        say("Catches are taken as exact and complete. Unreported catch, if it has changed, misleads the advice."),
        say("An index is taken to follow the stock. Better gear or new grounds can hide a fall."),
        say("Growth and capacity are taken to stay the same, apart from good and bad years."),
        say("Records in which fishing leaves no mark fit a huge, healthy stock, whether or not it is one."),
        say("The advice is for one year. Assess again when that year's records are in."),
    ]


def method_words(found: Assessment) -> str:
    return say(
        "A Bayesian state-space production model ({shape}; seed {seed}). The advice is ICES's rule for such models: "
        "the 35th percentile of the catch at MSY fishing, less for a low stock, and held to MSY and to a cap on "
        "change. MSY is the greatest catch that can be taken year after year, and the MSY level is the stock that "
        "gives it.",
        shape=say("Fox") if found.question.shape == "fox" else say("Schaefer"),
        seed=found.question.seed,
    )


def titled(records: Records, title: str) -> str:
    return say("{name}: {records}", name=records.name, records=title) if records.name else title
