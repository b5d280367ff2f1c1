"""What stands above every view: the verdict, its numbers in tiles, and the stability badges."""

from dataclasses import dataclass

from fishery_core.dynamics.fate.standing import Standing
from fishery_core.equations.model import State
from fishery_core.findings.judgement import Judgement
from fishery_core.findings.landings import Landings, landings
from fishery_core.scenario.links import number_text
from fishery_core.scenario.scenario import MAX_HORIZON, Scenario
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, component, tag
from layouts.kit.theme import colour
from layouts.kit.words.equilibria import badges
from layouts.kit.words.rungs import mark_of, tone_of
from layouts.kit.words.verdict import share_of_unfished, verdict_of, whence_words
from layouts.language.wording import first_year, in_own_unit, number, percent, say, state_title

_UNCHANGED = 5e-3
_FAR = 2.0  # the factor between a chart's last level and the long run at which a tile gives both


@dataclass(frozen=True)
class Baseline:
    """What the present scenario is set against: the pinned one, or else the preset that it was made from."""

    judgement: Judgement
    name: str
    pinned: bool


def summary(judgement: Judgement, baseline: Baseline | None, *, beside_records: bool = False) -> list[Node]:
    verdict = verdict_of(judgement)
    tone, details = verdict.tone, verdict.details
    if beside_records:
        tone, details = "unknown", [*details, say("This is the model at the sliders' values, not your records.")]
    words = " ".join(["", *details, ""])
    text = tag(
        "p", tag("strong", verdict.headline), words, _further(judgement), component("Caution"), component("Margin")
    )
    box = tag(
        f"div.verdict.{tone}", text, _tiles(judgement, baseline), _whence(judgement), id=ids.VERDICT, role="status"
    )
    stability = badges(judgement.analysis, safe=tone == "good" and not judgement.scenario.is_managed)
    return [box, tag("div.beneath", stability, _provenance(judgement.scenario))]


def _provenance(scenario: Scenario) -> Child:
    """A model is not the lake. An assessed stock says where it comes from in the verdict itself."""
    if scenario.assessed:
        return None
    biology = [one for one in scenario.model.parameters if one.group == "biology"]
    if scenario.model.typed:
        words = say("Your own model, not an assessment.")
    elif any(scenario.parameters[one.name] != one.value for one in biology):
        words = say("Example values, not an assessment.")
    elif all(one.origin == "published" for one in biology):
        words = say("A paper's values, not an assessment.")
    else:
        words = say("Illustrative values, not an assessment.")
    link = component("Tab", model=ids.ASSESS, label=say("Assess your stock"))
    return tag("nav.provenance", words, " ", link, aria_label=say("From a model to your records"))


def _whence(judgement: Judgement) -> Child:
    if not (stock := judgement.scenario.assessed):
        return None
    return tag("span.whence.weak-evidence" if stock.weak else "span.whence", whence_words(stock))


def _further(judgement: Judgement) -> Child:
    """A way to see the fate that lies beyond the chart."""
    outcome, horizon = judgement.analysis.outcome, judgement.scenario.horizon
    years = [1.2 * year for year in outcome.lost.values() if year]
    years = years or [15 * ((outcome.equilibrium and outcome.equilibrium.recovery_time) or horizon)]
    longer = min(float(f"{max(years):.2g}"), MAX_HORIZON)
    if not judgement.analysis.false_calm or longer <= horizon:
        return None
    return action(say("Show {years} years", years=float(longer)), {"horizon": number_text(longer)}, "quiet")


def _tiles(judgement: Judgement, baseline: Baseline | None) -> Child:
    against = say("change from “{name}”", name=baseline.name) if baseline else None
    return component("Tiles", tiles=found, against=against) if (found := tiles(judgement, baseline)) else None


def tiles(judgement: Judgement, baseline: Baseline | None) -> list[dict[str, object]]:
    if judgement.analysis.outcome.kind not in ("settles", "cycles"):
        return []
    before = baseline.judgement if baseline and baseline.judgement.standing.known else None
    found = [_stock_tile(judgement, stock, before) for stock in judgement.scenario.model.stocks]
    if judgement.scenario.model.fleets:
        found += _landing_tiles(landings(judgement.analysis), landings(before.analysis) if before else None)
    return found


def _stock_tile(judgement: Judgement, stock: State, before: Judgement | None) -> dict[str, object]:
    model, cycle, name = judgement.scenario.model, judgement.analysis.outcome.cycle, stock.name
    low, found = judgement.lowest[name] or 0.0, judgement.standing
    lost, depleted, crashing = (tuple({name} & set(names)) for names in (found.lost, found.depleted, found.crashing))
    own = Standing(lost, depleted, crashing)
    tone = tone_of(own.rung) if own != Standing() else None
    high, last = cycle.high[name] if cycle else low, float(judgement.analysis.path.series[name][-1])
    value = "–".join(dict.fromkeys([number(low), number(high)]))
    remark = say("lost") if own.lost else share_of_unfished(judgement, name)
    if name in judgement.still_low or (low and not low / _FAR <= last <= _FAR * high):
        value = f"{number(last)} → {value}"
        remark = say("later {share}", share=remark) if remark else say("horizon → long run")
        tone = tone or ("warn" if name in judgement.still_low else None)
    return {
        "label": in_own_unit(state_title(model, name)),
        "colour": colour(model, name),
        "dashed": stock.kind == "reserve",
        "value": value,
        "remark": remark,
        "tone": tone,
        "mark": tone and mark_of(tone),
        "change": _change(low, before.lowest[name] if before else None),
    }


def _landing_tiles(now: Landings, before: Landings | None) -> list[dict[str, object]]:
    remark = say("a year")
    if now.years:
        first, last = (str(round(start + year)) if (start := first_year()) else year for year in now.years)
        remark = say("mean of years {first}–{last}", first=first, last=last)
    return [
        {
            "label": label,
            "value": number(getattr(now, goal)),
            "remark": say("a loss") if getattr(now, goal) < 0 and not now.years else remark,
            "change": _change(getattr(now, goal), getattr(before, goal) if before else None),
        }
        for goal, label in (("catch", in_own_unit(say("Catch"))), ("rent", say("Rent")))
    ]


def _change(now: float, before: float | None) -> str:
    """As a share where that reads well, and otherwise as an amount."""
    if before is None or abs(now - before) <= _UNCHANGED * abs(before):
        return ""
    as_share = before > 0 and 0 <= now < 10 * before
    return ("▲" if now > before else "▼") + (percent(abs(now / before - 1)) if as_share else number(abs(now - before)))
