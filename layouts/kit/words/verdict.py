"""The judgement in plain words. Every finding is said, the worst first."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from fishery_core.advice.one_stock_scenario import PER_CENT
from fishery_core.dynamics.fate.outcome import Cycle, Outcome
from fishery_core.dynamics.fate.rebuilding import Recovery
from fishery_core.dynamics.fate.standing import Rung, Standing, standing_of
from fishery_core.equations.model import Model
from fishery_core.findings.judgement import Judgement
from fishery_core.scenario.assessed import Assessed
from fishery_core.scenario.own_cautions import cautions
from fishery_core.scenario.policy import Quota
from layouts.kit.words.rungs import Tone, tone_of
from layouts.language.wording import listed, number, percent, say, sentence, stocks_named, told

_NEAR = 1.5  # times a limit
_LOW = 0.4  # of the unfished level
_LOW_START = Recovery(year=1, dips=False)


@dataclass(frozen=True)
class Verdict:
    """`levels` says where the stocks end, for a place that has no tiles to show it."""

    tone: Tone
    headline: str
    details: list[str]
    levels: str = ""

    @property
    def whole(self) -> list[str]:
        return [*self.details, *([self.levels] if self.levels else [])]


def verdict_of(judgement: Judgement) -> Verdict:
    analysis = judgement.analysis
    if analysis.outcome.kind == "unresolved":
        advice = say("The charts show the path as far as the horizon. Slightly different values may give an answer.")
        reason = told(analysis.path.stopped) if analysis.path.stopped else advice
        return Verdict("unknown", say("The dashboard cannot tell where this start ends."), [reason])
    headline, *others = _reasons(judgement) or [_all_is_well(judgement)]
    leading = {} if judgement.lost else _leading(judgement)
    headline = " ".join([*_rebuilding(judgement.scenario.model, leading), headline])
    lesser = {name: recovery for name, recovery in judgement.recoveries.items() if name not in leading}
    details = [
        *others,
        *_rebuilding(judgement.scenario.model, lesser),
        *_particulars(judgement),
        *little_room(judgement),
        *quota_cure(judgement),
        *map(told, analysis.warnings),
    ]
    tone, today = tone_for(judgement), _low_today(judgement)
    if today and not judgement.lost:
        tone, headline = "warn" if tone == "good" else tone, f"{today} {headline}"
    return Verdict(tone, headline, details, _levels(judgement.scenario.model, analysis.outcome))


def whence_words(stock: Assessed) -> str:
    """What a reader of a carried stock's results must know."""
    gaps = {"name": stock.name or say("Your stock"), "year": stock.first_year}
    if stock.weak:
        origin = say("{name}, as assessed on weak evidence; year 0 is {year}.", **gaps)
    else:
        origin = say("{name}, as assessed; year 0 is {year}.", **gaps)
    scope = say("These are long-run levels, not next year's advice. Only a policy's risk allows for the uncertainty.")
    if stock.values.get("q", PER_CENT) == PER_CENT:
        effort = say("Effort is the per cent of the stock caught in a year.")
    else:
        effort = say("Effort is in the unit of your records.")
    return " ".join([origin, scope, effort, say("Rent means nothing until you set prices.")])


def rests_on_weak_evidence(judgement: Judgement) -> bool:
    return bool(judgement.scenario.assessed and judgement.scenario.assessed.weak)


def rests_on_doubtful_rates(judgement: Judgement) -> bool:
    return bool(cautions(judgement.scenario.model))


def rests_on_doubt(judgement: Judgement) -> bool:
    """Such a doubt keeps every setting of the fishery from green."""
    return rests_on_weak_evidence(judgement) or rests_on_doubtful_rates(judgement)


def _low_today(judgement: Judgement) -> str:
    """A real stock that is low now gets no green for a recovery that is still to come."""
    stock, name = judgement.scenario.assessed, judgement.scenario.model.stocks[0].name
    if not stock or name not in judgement.unfished:
        return ""
    share = judgement.scenario.initial[name] / judgement.unfished[name]
    gaps = {"year": stock.first_year, "share": percent(share)}
    return say("In {year} the stock is low, at {share} of unfished.", **gaps) if share < _LOW else ""


def little_room(judgement: Judgement) -> list[str]:
    """Safe takes every value as certain, so a stock that is only just safe gets a caution."""
    near = [name for name, limit in judgement.limits.items() if (judgement.lowest[name] or math.inf) < _NEAR * limit]
    if not (judgement.safe and near):
        return []
    stocks = stocks_named(judgement.scenario.model, near)
    return [sentence("{stocks} end close to their limit, and bad years could deplete them.", stocks=stocks)]


def quota_cure(judgement: Judgement) -> list[str]:
    quotas = [rule for rule in judgement.scenario.rules.values() if isinstance(rule, Quota)]
    if not (quotas and judgement.rung is Rung.START_DECIDES):
        return []
    return [say("A fixed quota keeps fishing a falling stock. Lower its most effort, or use a harvest rule.")]


def tone_for(judgement: Judgement) -> Tone:
    """A fishery that lacks a stock, or whose chart ends under a limit, is not shown as safe.

    Nor is one that outgrows its water shown as unknown.
    """
    if judgement.safe and (judgement.above_advice or judgement.still_low):
        return "warn"
    if judgement.safe and (rests_on_doubt(judgement) or (judgement.without_limit and not _absent(judgement))):
        return "unknown"
    odd = judgement.analysis.outcome.kind == "unbounded" or (judgement.safe and _absent(judgement))
    return "warn" if odd and judgement.rung <= Rung.UNKNOWN else tone_of(judgement.rung)


def findings(judgement: Judgement) -> list[str]:
    """One short sentence for each reason that the fishery is not safe, or the one that says it is."""
    if reasons := _reasons(judgement):
        return reasons
    if judgement.still_low:
        stocks, year = stocks_named(judgement.scenario.model, judgement.still_low), judgement.scenario.horizon
        return [sentence("{stocks} are still under their limit in year {year}.", stocks=stocks, year=year)]
    doubt = [say("The equations may not say what was meant.")] * rests_on_doubtful_rates(judgement)
    return [_all_is_well(judgement), *doubt]


def _reasons(judgement: Judgement) -> list[str]:
    model, outcome, absent = judgement.scenario.model, judgement.analysis.outcome, _absent(judgement)
    if outcome.kind == "unresolved":
        return [say("The dashboard cannot tell where this start ends.")]
    if len(absent) == len(model.stocks):
        return [say("There are no fish to begin with.")]
    lines = troubles(model, judgement.standing)
    if outcome.kind == "unbounded":
        lines.append(
            sentence("{stocks} grow without limit.", stocks=stocks_named(model, outcome.growing or model.state_names))
        )
    if judgement.start_decides:
        lines.append(say("The start decides.") if lines else say("The fish persist from here, but the start decides."))
    if judgement.unsure:
        lines.append(say("The dashboard cannot tell whether the fish are safe from other starts."))
    fleets = {fleet.effort: say(fleet.label) for fleet in model.fleets}
    lines += [say("The {fleet} cannot land its quota.", fleet=fleets[name]) for name in judgement.quota_missed]
    if absent:
        lines.append(say("There are no {stocks} from the start.", stocks=stocks_named(model, absent)))
    if judgement.lost and judgement.analysis.false_calm:
        lines.insert(0, say("The calm on screen ends in collapse."))
    if excess := judgement.above_advice:
        lines.append(say("The first year lands {catch} biomass units, above the advice of {advice}.", **vars(excess)))
    if not lines and rests_on_weak_evidence(judgement):
        return [say("The stock may persist, but the evidence is weak.")]
    return lines


def troubles(model: Model, standing: Standing) -> list[str]:
    lines, alone = [], len(model.stocks) == 1
    if len(standing.lost) == len(model.stocks):
        lines.append(say("The stock collapses.") if alone else say("Every stock collapses."))
    elif standing.lost:
        lines.append(sentence("{stocks} collapse.", stocks=stocks_named(model, standing.lost)))
    if standing.crashing:
        lines.append(sentence("{stocks} crash in every cycle.", stocks=stocks_named(model, standing.crashing)))
    if standing.depleted and alone:
        lines.append(say("The stock is depleted."))
    elif standing.depleted:
        lines.append(sentence("{stocks} are depleted.", stocks=stocks_named(model, standing.depleted)))
    return lines


def _absent(judgement: Judgement) -> list[str]:
    return [stock.name for stock in judgement.scenario.model.stocks if stock.name in judgement.analysis.absent]


def _all_is_well(judgement: Judgement) -> str:
    scenario = judgement.scenario
    if judgement.analysis.outcome.kind == "cycles" and not scenario.is_managed:
        return say("The fish persist, in a cycle that never settles.")
    species = len({stock.species for stock in scenario.model.stocks})
    return {1: say("The stock persists."), 2: say("Both fish persist.")}.get(species, say("All the fish persist."))


def _leading(judgement: Judgement) -> dict[str, Recovery]:
    """The recoveries that open the verdict: those past the horizon, or else all but a mere low start."""
    lasting = {name: recovery for name, recovery in judgement.recoveries.items() if recovery != _LOW_START}
    return {name: lasting[name] for name in lasting if name in judgement.still_low} or lasting


def _rebuilding(model: Model, found: Mapping[str, Recovery]) -> Iterator[str]:
    for recovery in dict.fromkeys(found.values()):
        stocks = stocks_named(model, [name for name in found if found[name] == recovery])
        if recovery == _LOW_START:
            yield sentence("{stocks} start under their limit.", stocks=stocks)
        elif recovery.year is None and recovery.dips:
            yield sentence("{stocks} dip under their limit until far beyond the horizon.", stocks=stocks)
        elif recovery.year is None:
            yield sentence("{stocks} stay under their limit until far beyond the horizon.", stocks=stocks)
        elif recovery.dips:
            yield sentence(
                "{stocks} dip under their limit until year {year}.", stocks=stocks, year=f"{recovery.year:,}"
            )
        else:
            yield sentence(
                "{stocks} are under their limit until year {year}.", stocks=stocks, year=f"{recovery.year:,}"
            )


def _particulars(judgement: Judgement) -> Iterator[str]:
    model, outcome = judgement.scenario.model, judgement.analysis.outcome
    if gone := {name: year for name, year in outcome.lost.items() if year is not None}:
        year = number(max(gone.values()), 2)
        if len(model.stocks) == 1:
            yield say("The stock is all but gone by year {year}.", year=year)
        else:
            yield sentence("{stocks} are all but gone by year {year}.", stocks=stocks_named(model, gone), year=year)
    if outcome.lost and outcome.equilibrium and outcome.equilibrium.stability == "neutral":
        yield say(
            "These values sit exactly on a threshold, so {stocks} dwindle slowly to nothing.",
            stocks=stocks_named(model, outcome.lost),
        )
    if judgement.analysis.false_calm and not outcome.lost:
        yield say("The calm on screen does not last.")
    if outcome.equilibrium and outcome.equilibrium.stability == "unstable" and not outcome.lost:
        yield say("This state is unstable: a few arriving fish would end it.")
    if judgement.elsewhere is not None and len(_absent(judgement)) < len(model.stocks):
        yield _other_start(judgement, standing_of(model, judgement.elsewhere, judgement.limits))
    if judgement.safe and judgement.without_limit:
        yield sentence(
            "{stocks} have no steady unfished level, so it cannot be told if they are depleted. "
            "Set a limit under Policies.",
            stocks=stocks_named(model, judgement.without_limit),
        )


def _other_start(judgement: Judgement, other: Standing) -> str:
    model = judgement.scenario.model
    if lost := [name for name in other.lost if name not in judgement.lost]:
        return say("From a worse start, {stocks} are lost for good.", stocks=stocks_named(model, lost))
    if depleted := [name for name in other.depleted if name not in judgement.depleted + judgement.lost]:
        return say("From a worse start, {stocks} stay depleted.", stocks=stocks_named(model, depleted))
    if saved := [name for name in judgement.lost if name not in other.lost]:
        return say("From a better start, {stocks} persist.", stocks=stocks_named(model, saved))
    lifted = [name for name in judgement.depleted if name not in other.depleted]
    return say("From a better start, {stocks} stay above their limit.", stocks=stocks_named(model, lifted))


def share_of_unfished(judgement: Judgement, stock: str) -> str:
    low, unfished = judgement.lowest[stock], judgement.unfished.get(stock)
    return say("{share} of unfished", share=percent(low / unfished)) if low is not None and unfished else ""


def _levels(model: Model, outcome: Outcome) -> str:
    if outcome.cycle is not None:
        return _swings(model, outcome.cycle)
    levels = levels_in_words(model, outcome.state) if outcome.state else ""
    return say("The long run leaves {levels}.", levels=levels) if levels else ""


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
