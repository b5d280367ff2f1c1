"""Her plans in the briefing and in the workbook."""

from collections.abc import Iterator

from fishery_core.advice.plans.comparison import Plans
from layouts.documents.parts import Row, Sheet, section
from layouts.features.stock.plan import figures, words
from layouts.kit.elements import Cell, Figure, Node, chart, note, table, tag
from layouts.language.wording import percent, say


def plan_section(found: Plans) -> Node:
    chosen = found.plans[1]
    remarks = " ".join([words.for_the_council(chosen, found), words.reason_for(chosen, found), words.best_case(chosen)])
    income = chosen.income is not None
    facts = [words.facts_of(one, found) for one in found.plans]
    rows: list[list[Cell]] = [
        [(words.title_of(one.plan, found), words.judgement_of(one)), *own.values()]
        for one, own in zip(found.plans, facts, strict=True)
    ]
    named = len(found.plans) > 2  # the chart itself names only two

    def drawn(title: str, figure: Figure) -> Node:
        return chart("", title, figure | {"data": [{"showlegend": named} | trace for trace in figure["data"]]})

    return section(
        say("The plan: {title}", title=words.title_of(chosen.plan, found)),
        tag(f"p.verdict.{words.tone_of(chosen)}", tag("strong", words.judgement_of(chosen) + "."), remarks),
        tag(
            "div.pair",
            drawn(say("The stock"), figures.stock_figure(found)),
            drawn(
                say("Income each year") if income else say("Catch each year"),
                figures.yield_figure(found, income=income),
            ),
        ),
        table("", [say("Plan"), *facts[0]], rows, list(range(1, len(facts[0]) + 1))),
        note(
            " ".join(
                [
                    say("The MSY level is the stock that gives the greatest catch year after year."),
                    words.risk_meaning(found),
                    _prices(found),
                ]
            )
        ),
    )


def _prices(found: Plans) -> str:
    given = found.prices
    if given.price is None or given.cost is None:
        return ""
    return say(
        "Income is at a price of {price} and a yearly cost of {cost} for each unit of effort, "
        "discounted by {rate} a year.",
        price=words.money(given.price),
        cost=words.money(given.cost),
        rate=percent(given.discount),
    )


def plan_sheets(found: Plans) -> Iterator[Sheet]:
    head = [say("Plan"), say("As typed"), say("Judgement"), say("For the council"), say("Risk (share of futures)")]
    head += [say("Stock recovers"), say("Catches overtake"), say("Given up meanwhile"), say("Income, in today's money")]
    rows: list[Row] = [
        [
            words.title_of(one.plan, found),
            one.name,
            words.judgement_of(one),
            words.for_the_council(one, found),
            one.risk,
            one.recovered,
            one.break_even,
            one.shortfall,
            one.present_value,
        ]
        for one in found.plans
    ]
    yield say("Plans"), [head, *rows]
    unit = found.effort.unit or say("units of effort")
    head = [say("Plan"), say("Year"), say("Licensed ({unit})", unit=unit), say("Fishing ({unit})", unit=unit)]
    head += [
        say("Catch ({unit})", unit=found.unit or say("units of your catch")),
        say("Chance of being above the MSY level"),
        say("Income"),
        say("Jobs"),
    ]
    rows = []
    for one in found.plans:
        columns = (one.licensed, one.effort, one.catch, one.above_msy_level, one.income, one.jobs)
        title = words.title_of(one.plan, found)
        rows += [
            [title, year, *(None if own is None else float(own[i]) for own in columns)]
            for i, year in enumerate(found.years)
        ]
    yield say("Plans by year"), [head, *rows]
