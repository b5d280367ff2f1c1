"""The controls of a plan, and what follows from them."""

from typing import Any

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.effort import EffortAdvice
from fishery_core.advice.plans.comparison import Plans
from fishery_core.advice.plans.futures import Futures
from fishery_core.advice.plans.gentlest import starting_effort
from fishery_core.advice.plans.monitoring import NO_LOOP
from fishery_core.advice.plans.outcome import PlanOutcome
from fishery_core.advice.plans.plan import FOLLOW, MONTHS, Plan
from fishery_core.advice.plans.settings import BETWEEN, KEPT, MOST_KEPT, Settings, kept_texts
from fishery_core.advice.rule import rounded_down
from fishery_core.scenario.scenario import USUAL_DISCOUNT
from layouts.features.stock.plan import figures, words
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, card, chart, command, component, entry, note, panel, tag, tools
from layouts.kit.words.rungs import mark_of
from layouts.language.wording import capitalised, number, say, told

SHOWN = "shown"
_MOST_YEARS = 10


def key_of(name: str, suffix: str) -> str:
    return ids.PLAN + name + suffix


def control_names() -> dict[str, str]:
    """As a refusal names each."""
    return {
        "effort": say("The effort"),
        "over": say("The number of years"),
        "closed": say("The number of closed months"),
        "obeyed": say("The share that is obeyed"),
        "price": say("The price"),
        "cost": say("The cost"),
        "crew": say("The number of people"),
        "discount": say("The discount rate"),
    }


def frame(asked: tuple[str, ...]) -> Node:
    """`asked` are the keys that the assessment depends on."""
    futures, own = {ids.FUTURES: "advice"}, {"scenario": False, "oneStock": True}
    gentlest = command(
        "plan-gentlest", say("Find the gentlest sound plan"), "primary", needs=futures, watches=[ids.PLAN]
    )
    controls = component(
        "Drawer",
        component("Handed", name="levers", panel="advice"),
        tag("div.gentlest", gentlest),
        component("Handed", name="prices", panel="advice"),
        label=say("Your plan"),
    )
    options = [ids.PLAN, ids.DATA_STOCK]
    results = tag(
        "div.stack",
        panel("plan", ids.ASSESS, options, needs=futures, takes={ids.LOOP: "loop"}, **own),
        component(
            "Following",
            panel("loop", ids.ASSESS, [*asked, ids.PLAN + "obeyed"], **own),
            word=FOLLOW,
            name=ids.PLAN + KEPT,
        ),
    )
    return component("Handed", tag("div.planning", controls, results), name="levers", panel="advice")


def _slider(
    key: str, label: str, usual: float, ends: tuple[float, float], step: float | None, unit: str, help: str
) -> Node:
    scale = {"low": ends[0], "high": ends[1], "closed": step is not None, **({"step": step} if step else {})}
    return component("Slider", name=key, label=label, fallback=usual, scale=scale, unit=unit, help=help)


def levers(futures: Futures, suffix: str) -> Node:
    effort = futures.effort
    unit = effort.unit or say("units of effort")
    label = say("{unit} licensed", unit=capitalised(unit)) if effort.is_counted else say("Fishing, % of today's")
    most = rounded_down(1.3 * max(effort.now, effort.advised), 2)
    return tag(
        "div.levers",
        _slider(
            key_of("effort", suffix),
            label,
            starting_effort(futures),
            (0, most),
            None,
            unit,
            say("Today it is {now}. The plan holds this level for twenty years.", now=number(effort.now, 4)),
        ),
        _slider(
            key_of("over", suffix),
            say("Years to get there"),
            1,
            (1, _MOST_YEARS),
            1,
            say("years"),
            say("The change is made in equal steps, the first next year."),
        ),
        _slider(
            key_of("closed", suffix),
            say("Closed months"),
            0,
            (0, MONTHS),
            0.5,
            say("months a year"),
            say("Each takes away a twelfth of the fishing."),
        ),
        _slider(
            key_of("obeyed", suffix),
            say("Obeyed, %"),
            100,
            (0, 100),
            5,
            say("per cent"),
            say("How much of the cut really takes place."),
        ),
    )


def prices(found: Assessment, suffix: str) -> Node:
    unit = found.effort.unit if found.effort.is_counted and found.effort.unit else say("units of effort")
    fields = [
        entry(key_of("price", suffix), say("Price for 1 {unit}", unit=found.records.unit or say("unit of catch"))),
        entry(
            key_of("cost", suffix),
            say("Yearly cost of one of the {unit}", unit=unit)
            if found.effort.is_counted
            else say("Yearly cost of 1% of today's fishing"),
        ),
        entry(key_of("crew", suffix), say("People in each")),
        entry(key_of("discount", suffix), say("Discount rate, %"), number(100 * USUAL_DISCOUNT)),
    ]
    return tag("details.group", tag("summary", say("Prices and crew")), tag("div.asking", *fields))


def plan_view(found: Plans, settings: Settings, suffix: str, *, can_follow: bool) -> Node:
    chosen = found.plans[1]
    lead = tag("strong", words.judgement_of(chosen) + ".")
    remarks = " ".join(filter(None, [words.reason_for(chosen, found), words.best_case(chosen)]))
    sentence = tag(
        f"div.verdict.council.{words.tone_of(chosen)}",
        tag("p", lead, " " + words.for_the_council(chosen, found), tag("span.reason", remarks)),
        role="status",
    )
    has_income, wants_catch = chosen.income is not None, settings.get(SHOWN) == "catch"
    income = has_income and not wants_catch
    other = action(
        say("Show catch") if income else say("Show income"),
        {key_of(SHOWN, suffix): "catch" if income else None},
        "quiet",
    )
    stock, yields = say("The stock"), say("Income each year") if income else say("Catch each year")
    reading = say(
        "Each line is the middle of many futures, through good years and bad. The band holds 8 in 10 of this plan's."
    )
    half_given = (
        note(say("Give both a price and a cost to see income."))
        if not has_income and (settings.get("price") or settings.get("cost"))
        else None
    )
    charts = tag(
        "div.cards",
        card(
            stock, chart("plan-stock", stock, figures.stock_figure(found), eager=True), reading=reading, terms=["msy"]
        ),
        card(
            yields,
            chart("plan-yield", yields, figures.yield_figure(found, income=income), eager=True),
            half_given,
            controls=[other] * has_income,
        ),
    )
    return tag("div.stack", sentence, charts, _side_by_side(found, settings, suffix, can_follow=can_follow))


def _side_by_side(found: Plans, settings: Settings, suffix: str, *, can_follow: bool) -> Node:
    kept, key, chosen = kept_texts(settings), key_of(KEPT, suffix), found.plans[1]

    def keeping(label: str, texts: list[str], style: str = "plain", **props: Any) -> Node:
        return action(label, {key: BETWEEN.join(texts) or None}, style, **props)

    tiles = [_tile(one, found, look) for one, look in zip(found.plans[:2], figures.LOOKS, strict=False)]
    for one, look in zip(found.plans[2:], figures.LOOKS[2:], strict=False):
        again = (
            action(say("Use"), settings_of(one.plan, found.effort, suffix), "quiet")
            if one.plan.kind == "effort"
            else None
        )
        others = [text for text in kept if text != (FOLLOW if one.plan.kind == "advice" else one.name)]
        remove = keeping(
            say("Remove"), others, "quiet", aria_label=say("Remove {name}", name=words.title_of(one.plan, found))
        )
        tiles.append(_tile(one, found, look, tools(again, remove)))
    has_room = len(kept) < MOST_KEPT
    buttons = [
        note(say("Kept. Move a slider to try another.")) if chosen.name in kept else None,
        keeping(say("Keep this plan"), [*kept, chosen.name]) if has_room and chosen.name not in kept else None,
        keeping(say("Follow the advice each year"), [*kept, FOLLOW])
        if has_room and can_follow and FOLLOW not in kept
        else None,
        keeping(say("Stop following the advice"), [text for text in kept if text != FOLLOW])
        if FOLLOW in kept and not any(one.plan.kind == "advice" for one in found.plans)
        else None,
        None if has_room else note(say("Remove one to keep another.")),
    ]
    sound = say("A plan is sound if that is 5% or less, and its first catch is within the advice.")
    reading = " ".join([words.risk_meaning(found), sound, say("Catches are set against carrying on.")])
    why_not = None if can_follow else note(told(NO_LOOP))
    return card(say("Side by side"), tag("div.tiles.plans", *tiles), why_not, controls=buttons, reading=reading)


def _tile(one: PlanOutcome, found: Plans, look: dict[str, Any], buttons: Child = None) -> Node:
    tone, stroke = words.tone_of(one), {None: "solid", "dot": "dotted"}.get(look.get("dash"), "dashed")
    swatch = tag("i", style={"borderTop": f"3px {stroke} {look['color']}"})
    facts = [tag("div", tag("dt", name), tag("dd", value)) for name, value in words.facts_of(one, found).items()]
    judgement = tag(f"p.judged.{tone}", f"{mark_of(tone)} {words.judgement_of(one)}")
    return tag("div.tile", tag("h4", swatch, words.title_of(one.plan, found)), judgement, tag("dl", *facts), buttons)


def settings_of(one: Plan, effort: EffortAdvice, suffix: str) -> dict[str, str | None]:
    """The keys that put this plan on the sliders."""
    values = {"over": (one.over, 1), "closed": (one.closed, 0), "obeyed": (100 * one.obeyed, 100)}
    keys = {name: None if value == usual else f"{value:.10g}" for name, (value, usual) in values.items()}
    return {key_of(name, suffix): text for name, text in (keys | {"effort": f"{one.share * effort.now:.10g}"}).items()}
