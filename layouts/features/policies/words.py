"""Risk in plain words, and policies side by side."""

from collections.abc import Callable, Iterator, Sequence

from fishery_core.advice.outlook import YEARS
from fishery_core.findings.policy_comparison import JudgedPolicy, PolicyComparison, compared
from fishery_core.management.risk import ACCEPTED_RISK, Risk, StockRisk, beaten
from fishery_core.management.tuning import setting_of
from fishery_core.scenario.policy import Quota
from fishery_core.scenario.scenario import Scenario
from layouts.kit.elements import Cell, Node, table
from layouts.kit.words import verdict
from layouts.kit.words.measures import open_part, policy_words
from layouts.kit.words.rungs import Tone, mark_of
from layouts.kit.words.verdict import tone_for
from layouts.language.wording import chance as rounded_chance
from layouts.language.wording import (
    in_own_unit,
    number,
    parameter_phrase,
    percent,
    say,
    sentence,
    state_title,
    stocks_named,
    symbol,
    told,
)

_TWO_SIDED_95 = 1.96
_MOSTLY = 0.5  # of the present risk


def chance(share: float, error: float, runs: int) -> Cell:
    """With its 95% margin. Where no run or every run was hit, that is the rule of three."""
    if share in (0, 1):
        return percent(share), f"±\u00a0{percent(min(3 / runs, 1))}"
    return percent(share), f"±\u00a0{percent(_TWO_SIDED_95 * error)}"


def worst_stock(risk: Risk) -> str:
    stocks = risk.scenario.model.stocks
    return max(risk.stocks, key=lambda name: (risk.stocks[name].judged, risk.stocks[name].ever), default=stocks[0].name)


def policy_tone(row: JudgedPolicy) -> Tone:
    """Green takes both a low risk over the horizon and a safe long run."""
    tone = tone_for(row.judgement)
    if row.risk.precautionary is None:
        return "unknown" if tone == "good" else tone
    if not row.risk.precautionary:
        return "bad"
    return "warn" if tone == "good" and any(stock.relapse for stock in row.risk.stocks.values()) else tone


def policy_verdict(row: JudgedPolicy) -> tuple[str, str]:
    """A few words, and the reason for them."""
    risk, model = row.risk, row.risk.scenario.model
    if risk.precautionary is None and not row.judgement.safe:
        return say("Not safe"), " ".join(verdict.findings(row.judgement))
    if risk.precautionary is None:
        return say("Cannot be judged"), sentence("{stocks} have no limit.", stocks=stocks_named(model, risk.unjudged))
    if not risk.precautionary:
        return say("Not precautionary"), " ".join(_reasons(risk))
    if row.judgement.safe and row.judgement.above_advice:
        return say("Starts above the advice"), " ".join(verdict.findings(row.judgement))
    if row.judgement.safe and verdict.rests_on_weak_evidence(row.judgement):
        return say("Low risk, on weak evidence"), ""
    if row.judgement.safe and verdict.rests_on_doubtful_rates(row.judgement):
        return say("Low risk, if the equations are as meant"), ""
    last_years = ""
    if low := [name for name, stock in risk.stocks.items() if stock.rebuilding]:
        last_years = sentence("{stocks} start low, so only the last ten years count.", stocks=stocks_named(model, low))
    if tone_for(row.judgement) != "good":
        return say("Low risk, but not safe"), " ".join(
            [*(verdict.quota_cure(row.judgement) or verdict.findings(row.judgement)), last_years]
        ).strip()
    if any(stock.relapse for stock in risk.stocks.values()):
        return say("Precautionary only by its last ten years"), ""
    return say("Precautionary"), last_years


def _reasons(risk: Risk) -> Iterator[str]:
    model = risk.scenario.model
    if risk.at_risk:
        stocks = stocks_named(model, risk.at_risk)
        yield say("The risk to {stocks} is over {most}.", stocks=stocks, most=percent(ACCEPTED_RISK))
    for fleet in model.fleets:
        if fleet.effort in risk.quotas_missed:
            share = percent(risk.missed[fleet.effort])
            yield say("The {fleet} misses its quota in {share} of years.", fleet=say(fleet.label), share=share)


def despite_the_verdict(row: JudgedPolicy) -> str:
    """A green verdict takes the values as certain. Whoever reads no further must see if doubt would change it."""
    if row.risk.precautionary is not False or not row.judgement.safe:
        return ""
    return say("Allowing for doubt and bad years, this policy is not precautionary.")


def cause(found: PolicyComparison) -> str:
    """Said where stopping all fishing would not be precautionary either."""
    if found.unfished is None or not found.unfished.at_risk:
        return ""
    share = found.unfished.judged or 0.0
    if share < _MOSTLY * (found.present.risk.judged or 0.0):
        return say("Fishing is not the only cause: with none at all, the risk is still {share}.", share=percent(share))
    return say("Fishing is not the cause: with none at all, the risk is {share}.", share=percent(share))


def is_as_green_as_can_be(row: JudgedPolicy) -> bool:
    """The table's own test. A doubt that keeps every policy from green rules out none."""
    tone = policy_tone(row)
    return tone == "good" or (tone == "unknown" and row.sound and verdict.rests_on_doubt(row.judgement))


def best_words(best: JudgedPolicy, effort: str) -> str:
    scenario = best.risk.scenario
    gaps = {
        "value": number(setting_of(scenario, effort), 4),
        "catch": best.risk.catch,
        "risk": percent(best.risk.judged or 0.0),
    }
    if not is_as_green_as_can_be(best):
        headline, reason = policy_verdict(best)
        return say(
            "No setting is green. With this fleet closed: {judgement}. {reason}", judgement=headline, reason=reason
        )
    if isinstance(rule := scenario.rules.get(effort), Quota):
        gaps["value"] = number(open_part(scenario.changes, effort) * rule.catch, 4)
        return say(
            "The best is {value} a year, with effort up to {most}: a mean catch of {catch}, at a risk of {risk}.",
            most=number(rule.max_effort, 4),
            **gaps,
        )
    return say("The best is {value}: a mean catch of {catch}, at a risk of {risk}.", **gaps)


def cautions(risk: Risk) -> list[str]:
    """The core's warnings, but for the missed quotas that the verdict has told already."""
    return [told(warning) for warning in risk.warnings if "effort" not in warning.values]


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


def _risk_cell(share: float | None, runs: int) -> Cell:
    return "–" if share is None else chance(share, (share * (1 - share) / runs) ** 0.5, runs)


def risk_table(risk: Risk) -> Node:
    model, runs = risk.scenario.model, risk.scenario.uncertainty.runs
    rows = [[state_title(model, name), number(s.limit), _risk_cell(s.judged, runs)] for name, s in risk.stocks.items()]
    return table(say("Risk"), [say("Stock"), say("Limit"), say("Risk")], rows, [1, 2])


def policy_names(scenario: Scenario) -> list[str]:
    """Names that differ, for the policies that are `compared`."""
    policies = compared(scenario)
    today = scenario.today.policy
    implied = [
        say("These measures")
        if p.changes or p.rules
        else say("No measures")
        if p.same_as(today)
        else say("These efforts")
        for p in policies
    ]
    names = implied[: len(policies) - len(scenario.compare)] + [
        p.name or say("Unnamed policy") for p in scenario.compare
    ]
    return [name + "′" * names[:i].count(name) for i, name in enumerate(names)]


def _efforts(scenario: Scenario) -> str:
    """Each fleet's constant effort, or the most that its rule allows."""
    parts = []
    for name in scenario.model.efforts:
        rule = scenario.rules.get(name)
        most = (
            scenario.parameters[name] if rule is None else rule.max_effort if isinstance(rule, Quota) else rule.effort
        )
        parts.append(f"{symbol(name)}\u00a0{'≤' if rule else '='}\u00a0{number(most, 4)}")
    return ", ".join(parts)


def comparison_table(found: PolicyComparison, names: Sequence[str], *, described: bool = False) -> Node:
    rows, betters = [], beaten([row.risk for row in found.rows])
    for row, name, better in zip(found.rows, names, betters, strict=True):
        risk, (headline, reason) = row.risk, policy_verdict(row)
        if better is not None and row.sound and found.rows[better].sound:
            reason = say("“{name}” does as well on every count.", name=names[better]) + " " + reason
        rows.append(
            [
                (name, policy_words(risk.scenario.model, risk.scenario.policy))
                if described
                else (name, _efforts(risk.scenario)),
                _risk_cell(risk.judged, risk.scenario.uncertainty.runs),
                number(risk.catch),
                number(risk.rent),
                percent(round(risk.swing, 4)),
                (f"{mark_of(policy_tone(row))}\u00a0{headline}", reason),
            ]
        )
    means = [in_own_unit(say("Mean catch")), say("Mean rent")]
    head = [say("Policy"), say("Risk"), *means, say("Swing"), say("Judgement")]
    scenario = found.present.risk.scenario
    if scenario.assessed:  # the same year as the assessment's own outlook ends in
        years = min(YEARS - 1, int(scenario.horizon))
        head.insert(2, say("Above MSY level in {year}", year=scenario.assessed.first_year + years))
        for cells, row in zip(rows, found.rows, strict=True):
            shares = row.risk.above_msy_level
            cells.insert(2, "–" if shares is None else rounded_chance(float(shares[years - 1])))
    drawn = table(say("Policies side by side"), head, rows, list(range(1, len(head) - 1)))
    drawn["props"]["tones"] = [policy_tone(row) for row in found.rows]
    return drawn
