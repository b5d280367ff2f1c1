"""An assessment in an officer's words, for the page, the briefing and the workbook."""

from collections.abc import Mapping

from fishery_core.advice.assessment import Assessment, Estimate
from fishery_core.advice.effort import EffortAdvice
from fishery_core.advice.outlook import Outlook
from fishery_core.advice.rule import rule_of
from fishery_core.assessment.priors import UNKNOWN, Answers
from fishery_core.tables.records import Records
from layouts.kit.elements import Cell, Node, table, tag
from layouts.kit.words.rungs import Tone
from layouts.language.wording import number, say, told

_YEARS_SHOWN = (0, 1, 2, 4, 6, 9)


def with_unit_of(value: float, unit: str) -> str:
    return f"{number(value)}\u00a0{unit}" if unit else number(value)


def amount(value: float, records: Records) -> str:
    return with_unit_of(value, records.unit)


def effort_amount(value: float, effort: EffortAdvice) -> str:
    if not effort.is_counted:
        return say("{value}% of today's fishing", value=value)
    return f"{number(value, 4)}\u00a0{effort.unit or say('units of effort')}"


def in_unit(title: str, records: Records) -> str:
    return say("{title} ({unit})", title=title, unit=records.unit) if records.unit else title


def titled(records: Records, title: str) -> str:
    return say("{name}: {records}", name=records.name, records=title) if records.name else title


def stock_name(records: Records) -> str:
    return records.name or say("Your stock")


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
    """Of two catches that would be printed alike, the one with a remark stays."""
    spread = sorted(found.spread_around(found.advice.rounded), key=lambda catch: bool(catch_remark(found, catch)))
    return found.projection(sorted({number(catch): catch for catch in spread}.values()))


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
        say("Catches are taken as complete. Unreported catch, if it has changed, misleads the advice."),
        say("An index is taken to follow the stock. Better gear or new grounds can hide a fall."),
        say("Growth and capacity are taken to stay the same, apart from good and bad years."),
        say("Records in which fishing leaves no mark fit a huge, healthy stock, whether or not it is one."),
        say("The advice is for one year. Assess again when that year's records are in."),
    ]


def method_words(found: Assessment) -> str:
    question = found.question
    curves = {"fox": say("Fox's curve"), "schaefer": say("Schaefer's curve"), "uncertain": say("an uncertain curve")}
    return say(
        "A Bayesian state-space production model (the {method} method; {curve}; seed {seed}). The advice is ICES's "
        "rule for such models: percentile {percentile} of the catch at MSY fishing, less for a low stock, and held to "
        "MSY and to a cap on change. MSY is the greatest catch that can be taken year after year, and the MSY level "
        "is the stock that gives it.",
        method=question.method_used,
        curve=curves[question.curve],
        seed=question.seed,
        percentile=round(100 * rule_of(question).fractile),
    )
