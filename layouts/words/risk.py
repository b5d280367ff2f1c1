"""Risk in plain words, and policies side by side."""

from collections.abc import Callable, Iterator, Sequence

from fishery_core.management.risk import ACCEPTED_RISK, Risk, StockRisk, beaten
from fishery_core.scenario.scenario import Scenario
from layouts.frame.elements import Cell, Node, table
from layouts.words.measures import policy_words
from layouts.words.wording import number, parameter_phrase, percent, say, sentence, state_title, stocks_named

_TWO_SIDED_95 = 1.96


def chance(share: float, error: float, runs: int) -> Cell:
    """With its 95% margin. Where no run or every run was hit, that is the rule of three."""
    if share in (0, 1):
        return percent(share), say("give or take {margin}", margin=percent(min(3 / runs, 1)))
    return percent(share), f"± {percent(_TWO_SIDED_95 * error)}"


def worst_stock(risk: Risk) -> str:
    stocks = risk.scenario.model.stocks
    return max(risk.stocks, key=lambda name: (risk.stocks[name].judged, risk.stocks[name].ever), default=stocks[0].name)


def judgement(risk: Risk) -> str:
    if risk.judged is None or risk.precautionary is None:
        return say(
            "This policy cannot be judged, because {stocks} have no limit.",
            stocks=stocks_named(risk.scenario.model, risk.unjudged),
        )
    name = worst_stock(risk)
    gaps = {
        "stock": stocks_named(risk.scenario.model, [name]),
        "share": percent(risk.judged),
        "most": percent(ACCEPTED_RISK),
    }
    if risk.stocks[name].rebuilding and not risk.precautionary:
        return say(
            "This policy is not precautionary: in the worst of the last ten years, {stock} are depleted in {share} "
            "of runs. No more than {most} is accepted.",
            **gaps,
        )
    if risk.precautionary and any(stock.relapse for stock in risk.stocks.values()):
        return say("This policy is precautionary only by its last ten years.")
    if risk.precautionary:
        return say(
            "This policy is precautionary: in each judged year, every stock is depleted in {most} of runs or fewer.",
            **gaps,
        )
    return say(
        "This policy is not precautionary: in the worst year, {stock} are depleted in {share} of runs. "
        "No more than {most} is accepted.",
        **gaps,
    )


def _rebuilding(risk: Risk) -> Iterator[str]:
    def named(test: Callable[[StockRisk], object]) -> str:
        names = [name for name, stock in risk.stocks.items() if test(stock)]
        return stocks_named(risk.scenario.model, names) if names else ""

    if stocks := named(lambda stock: stock.rebuilt_by):
        yield sentence(
            "{stocks} start below their limit, so their last ten years are judged. "
            "By year {year}, 95% of runs are above it.",
            stocks=stocks,
            year=max(stock.rebuilt_by or 0 for stock in risk.stocks.values()),
        )
    if stocks := named(lambda stock: stock.relapse):
        worst = percent(max(stock.relapse for stock in risk.stocks.values()))
        yield sentence(
            "{stocks} then fall back, and are depleted in up to {share} of runs.", stocks=stocks, share=worst
        )
    if stocks := named(lambda stock: stock.rebuilding and not stock.rebuilt_by):
        yield sentence("{stocks} start below their limit, and are never safely above it.", stocks=stocks)


def findings(risk: Risk) -> list[str]:
    model, name, lines = risk.scenario.model, worst_stock(risk), list(_rebuilding(risk))
    if causes := risk.influences.get(name):
        gaps = {
            "parameter": parameter_phrase(model, causes[0].parameter),
            "share": percent(causes[0].share),
            "stock": stocks_named(model, [name]),
        }
        if causes[0].yearly:
            lines.append(
                say("Good and bad years in {parameter} matter most: {share} of the spread in {stock}.", **gaps)
            )
        else:
            lines.append(
                say("Doubt about {parameter} matters most: it explains {share} of the spread in {stock}.", **gaps)
            )
    return lines


def risk_table(risk: Risk) -> Node:
    model, runs = risk.scenario.model, risk.scenario.uncertainty.runs
    rows = [
        [
            state_title(model, name),
            number(stock.limit),
            *(chance(getattr(stock, measure), error, runs) for measure, error in stock.errors.items()),
        ]
        for name, stock in risk.stocks.items()
    ]
    head = [
        say("Chance of being depleted"),
        say("Limit"),
        say("In an average year"),
        say("In the worst year"),
        say("At least once"),
    ]
    return table(say("Risk"), head, rows, [1, 2, 3, 4])


def by_name(scenario: Scenario, risks: Sequence[Risk]) -> dict[str, Risk]:
    """The results of `compare_policies` under names that differ."""
    names = [policy.name or say("Unnamed policy") for policy in scenario.compare]
    names = [say("The present settings")] * (len(risks) - len(names)) + names
    return {name + "′" * names[:i].count(name): risk for i, (name, risk) in enumerate(zip(names, risks, strict=True))}


def comparison_table(risks: Sequence[Risk], names: Sequence[str]) -> Node:
    rows = []
    for risk, name, better in zip(risks, names, beaten(risks), strict=True):
        safety = {True: say("✓ Precautionary"), False: say("✕ Not precautionary"), None: say("Cannot be judged")}
        remark = "" if better is None else say("Beaten, or matched, on every count by “{name}”", name=names[better])
        share = risk.judged or 0.0
        error = (share * (1 - share) / risk.scenario.uncertainty.runs) ** 0.5
        rows.append(
            [
                (name, policy_words(risk.scenario.model, risk.scenario.policy)),
                "–" if risk.judged is None else chance(share, error, risk.scenario.uncertainty.runs),
                number(risk.catch),
                number(risk.rent),
                percent(risk.swing),
                (safety[risk.precautionary], remark),
            ]
        )
    head = [
        say("Policy"),
        say("Risk in the worst judged year"),
        say("Mean catch"),
        say("Mean rent"),
        say("Catch swing"),
        say("Judgement"),
    ]
    return table(say("Policies side by side"), head, rows, [1, 2, 3, 4])
