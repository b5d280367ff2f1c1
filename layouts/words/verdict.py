"""The answer in plain words, and the stability badges under it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.dynamics.fate.outcome import Cycle
from fishery_core.equations.model import Model
from fishery_core.findings.judgement import depleted_stocks
from fishery_core.scenario.links import number_text
from fishery_core.scenario.scenario import MAX_HORIZON
from layouts.frame import ids
from layouts.frame.elements import Child, Node, action, component, tag
from layouts.words.equilibria import badges
from layouts.words.wording import listed, number, say, sentence, stocks_named, told

Tone = Literal["good", "warn", "bad", "unknown"]


@dataclass(frozen=True)
class Verdict:
    tone: Tone
    headline: str
    details: list[str]


def verdict_of(analysis: Analysis) -> Verdict:
    outcome = analysis.outcome
    if outcome.kind == "unresolved":
        advice = say("The charts show the path as far as the horizon. Slightly different values may give an answer.")
        return Verdict("unknown", say("The dashboard cannot tell where this start ends."), [advice])
    details = [*_losses(analysis), *_destination(analysis), *_caveats(analysis), *map(told, analysis.warnings)]
    if analysis.scenario.is_managed:
        details.append(say("This is with the measures in force."))
    depleted = depleted_stocks(analysis)
    doubtful = (
        depleted or analysis.start_decides or analysis.false_calm or outcome.kind == "unbounded" or _absent(analysis)
    )
    return Verdict("bad" if outcome.lost else "warn" if doubtful else "good", _headline(analysis, depleted), details)


def verdict_box(verdict: Verdict, button: Child = None) -> Node:
    text = tag("p", tag("strong", verdict.headline), f" {' '.join(verdict.details)} ", button)
    return tag(f"div.verdict.{verdict.tone}", text, component("Margin"), id=ids.VERDICT, role="status")


def summary(analysis: Analysis, *, beside_records: bool = False) -> list[Node]:
    verdict = verdict_of(analysis)
    if beside_records:
        caution = say("This is the model at the sliders' values. What your records say is below.")
        verdict = Verdict("unknown", verdict.headline, [*verdict.details, caution])
    return [verdict_box(verdict, _further(analysis)), badges(analysis)]


def _further(analysis: Analysis) -> Child:
    """A way to see the fate that lies beyond the chart."""
    horizon, reached = analysis.scenario.horizon, analysis.outcome.equilibrium
    years = [1.2 * year for year in analysis.outcome.lost.values() if year]
    years = years or [15 * ((reached and reached.recovery_time) or horizon)]
    longer = min(float(f"{max(years):.2g}"), MAX_HORIZON)
    if not analysis.false_calm or longer <= horizon:
        return None
    return action(say("Show {years} years", years=float(longer)), {"horizon": number_text(longer)}, "quiet")


def _absent(analysis: Analysis) -> list[str]:
    """Stocks that start at zero and stay there."""
    series = analysis.path.series
    return [stock.name for stock in analysis.scenario.model.stocks if not series[stock.name].any()]


def _headline(analysis: Analysis, depleted: tuple[str, ...]) -> str:
    model, outcome = analysis.scenario.model, analysis.outcome
    absent = _absent(analysis)
    if analysis.false_calm:
        if outcome.lost:
            return say("The calm on screen ends in collapse.")
        return say("The fish persist, but the calm on screen does not last.")
    if len(absent) == len(model.stocks):
        return say("There are no fish to begin with.")
    if outcome.lost:
        if analysis.start_decides:
            return sentence("{stocks} collapse, but the start decides.", stocks=stocks_named(model, outcome.lost))
        if len(outcome.lost) + len(absent) < len(model.stocks):
            return sentence("{stocks} collapse.", stocks=stocks_named(model, outcome.lost))
        return say("Every stock collapses.") if len(model.stocks) > 1 else say("The stock collapses.")
    if outcome.kind == "unbounded":
        return sentence("{stocks} grow without limit.", stocks=stocks_named(model, outcome.growing))
    if absent:
        return say("There are no {stocks}, and the other fish persist.", stocks=stocks_named(model, absent))
    if depleted and len(model.stocks) == 1:
        return say("The stock persists, but it is depleted.")
    if depleted and not analysis.start_decides:
        return say("The fish persist, but {stocks} are depleted.", stocks=stocks_named(model, depleted))
    if analysis.start_decides:
        return say("The fish persist from here, but the start decides.")
    if outcome.kind == "cycles" and analysis.scenario.is_managed:
        return say("The fish persist, rising and falling.")
    if outcome.kind == "cycles":
        return say("The fish persist, in a cycle that never settles.")
    species = len({stock.species for stock in model.stocks})
    return {1: say("The stock persists."), 2: say("Both fish persist.")}.get(species, say("All the fish persist."))


def _losses(analysis: Analysis) -> list[str]:
    model, outcome = analysis.scenario.model, analysis.outcome
    by_year: dict[str, list[str]] = {}
    for name, year in outcome.lost.items():
        by_year.setdefault("" if year is None else number(year, 2), []).append(name)
    lines = [
        sentence("{stocks} are all but gone by year {year}.", stocks=stocks_named(model, names), year=year)
        if year
        else sentence("{stocks} are lost in the long run.", stocks=stocks_named(model, names))
        for year, names in by_year.items()
    ]
    if outcome.lost and outcome.equilibrium and outcome.equilibrium.stability == "neutral":
        lines.append(say("These values sit exactly on a threshold, so they dwindle slowly to nothing."))
    return lines


def _destination(analysis: Analysis) -> list[str]:
    model, outcome = analysis.scenario.model, analysis.outcome
    if outcome.cycle is not None:
        return [_swings(model, outcome.cycle)]
    if outcome.state is not None:
        levels = levels_in_words(model, outcome.state)
        return (
            [say("The long run leaves {levels}.", levels=levels), *_earnings(analysis, outcome.state)] if levels else []
        )
    growing = stocks_named(model, outcome.growing or model.state_names)
    return [say("The model lets {stocks} grow without bound, which no real water allows.", stocks=growing)]


def _earnings(analysis: Analysis, state: Mapping[str, float]) -> list[str]:
    """Said only where it is news: when effort is not the user's own choice, or fishing does not pay."""
    scenario, fleets = analysis.scenario, analysis.scenario.model.fleets
    values = {**scenario.parameters, **state}
    if scenario.is_managed or analysis.outcome.lost:
        return []
    if scenario.model.managed_as:
        return [
            say("The fleets land {catch} a year, for no profit.", catch=float(sum(f.catch(values) for f in fleets)))
        ]
    losing = [say(f.label) for f in fleets if f.rent(values) < -1e-6 * values[f.cost] * values[f.effort]]
    if len(losing) > 1:
        return [say("The fleets lose money.")]
    return [say("The {fleet} loses money.", fleet=fleet) for fleet in losing]


def levels_in_words(model: Model, state: Mapping[str, float]) -> str:
    present = [stock for stock in model.stocks if state[stock.name] > 0]
    levels = [say("{stock} at {level}", stock=say(stock.label), level=state[stock.name]) for stock in present]
    return listed(levels) if levels else ""


def _swings(model: Model, cycle: Cycle) -> str:
    ends = [(say(s.label), number(cycle.low[s.name]), number(cycle.high[s.name])) for s in model.stocks]
    ranges = listed(
        say("{stock} from {low} to {high}", stock=stock, low=low, high=high)
        if low != high
        else say("{stock} at {level}", stock=stock, level=low)
        for stock, low, high in [one for one in ends if one[2] != "0"] or ends
    )
    if cycle.period is None:
        return say("The swings are irregular, with {ranges}.", ranges=ranges)
    if cycle.period == 1:
        return say("Each year repeats the last, with {ranges}.", ranges=ranges)
    return say("A swing lasts {period} years, with {ranges}.", period=cycle.period, ranges=ranges)


def _caveats(analysis: Analysis) -> list[str]:
    model, reached = analysis.scenario.model, analysis.outcome.equilibrium
    if analysis.outcome.lost and (absent := _absent(analysis)):
        return [say("There are no {stocks} from the start.", stocks=stocks_named(model, absent))]
    if reached is not None and reached.stability == "unstable":
        return [say("This state is unstable: the smallest disturbance, such as a few arriving fish, would end it.")]
    others = [found for found in analysis.equilibria.stable if found != reached]
    if not (analysis.start_decides and others):
        return []
    missing = [stock.name for stock in model.stocks if others[0].state[stock.name] == 0]
    if missing and missing != list(analysis.outcome.lost):
        return [say("From a worse start, {stocks} are lost for good.", stocks=stocks_named(model, missing))]
    return [say("Another start would leave {levels}.", levels=levels_in_words(model, others[0].state))]
