"""The Harvest view: reference points, yield against effort, discounting, floors, the Kobe plot and the best reserve."""

from collections.abc import Mapping

import numpy as np

from fishery_core.dynamics.equilibria.unfished import with_set_effort
from fishery_core.equations.model import Model
from fishery_core.findings.harvest_options import HarvestOptions, Option, Options
from fishery_core.findings.judgement import Judgement
from fishery_core.management.targets import DiscountedPoint, ReferencePoint, Target
from fishery_core.management.trade_offs import ReserveDesign, YieldSurface
from fishery_core.models import model_named
from fishery_core.production.kobe import quadrant_of
from fishery_core.scenario.links import changes_between, query_of
from fishery_core.scenario.own_cautions import has_own_catch
from fishery_core.scenario.scenario import Scenario
from layouts.features.harvest import figures as harvest
from layouts.features.harvest.impatience import impatience
from layouts.kit import ids
from layouts.kit.charts.kobe import kobe_figure
from layouts.kit.elements import (
    Cell,
    Child,
    Node,
    action,
    card,
    chart,
    colour_key,
    component,
    entry,
    note,
    notice,
    panel,
    switch,
    table,
    tag,
    tools,
)
from layouts.kit.theme import needed
from layouts.kit.words.kobe import quadrant_name
from layouts.kit.words.rungs import mark_of, tone_of
from layouts.kit.words.verdict import Verdict, findings, little_room, rests_on_weak_evidence, tone_for, troubles
from layouts.language.wording import (
    listed,
    number,
    parameter_phrase,
    percent,
    say,
    sentence,
    stocks_named,
    symbol,
    told,
)

USUAL_FLOOR = 40.0  # per cent
_SLOW = 250  # milliseconds of rest before the slower panels ask


def frame(model: Model) -> Node:
    if not model.fleets and has_own_catch(model):
        return notice(say("Your catch is a term of a rate. Edit the equations, and turn it into the fleet."), "info")
    if not model.fleets:
        return notice(
            say("No stock has a fleet whose effort you set. Edit the equations, and tick Fished beside one."), "info"
        )
    after = {ids.SURVEYED: "targets"}  # from the top down, so that each panel has the processor to itself
    reserve = card(
        say("The best reserve"),
        panel("design", model.name, delay=_SLOW // 5, needs={ids.CHARTED: "harvest"}),
        reading=say(
            "Each design is fished for the greatest catch that loses no stock. A gap means that there is none."
        ),
    )
    survey = panel("harvest", model.name, [ids.RAISED, ids.FLOOR], delay=_SLOW // 5, flat=ids.FLAT, needs=after)
    tiles = panel("targets", model.name, delay=_SLOW)
    return tag("div.stack", tiles, survey, reserve if model.reserve_levers else None)


def targets_card(scenario: Scenario, found: Options) -> Node:
    return card(
        say("What should be caught?"),
        targets(scenario, found),
        component("Hand", parts={ids.SURVEYED: "1"}),
        reading=say("These are long-run levels, at constant effort."),
        terms=["msy", "mey", "discounted", "tax", "open access", "rent"],
        id="targets",
    )


def options(found: HarvestOptions, *, flat: bool) -> Node:
    scenario = found.judgement.scenario
    raised = [switch(ids.RAISED, say("3D surface"))] if len(scenario.model.fleets) == 2 else []
    return tag(
        "div.stack",
        component("Hand", parts={ids.CHARTED: "1"}),
        card(
            say("Catch and rent against effort"),
            yields(scenario, found.surface, found.options, flat)
            if found.surface
            else notice(say("A chart has room for the efforts of two fleets, and this model has more."), "info"),
            controls=raised,
            reading=say(
                "Long-run totals, at the better state where the start decides. A gap has no stable state. "
                "Click a flat chart to set the effort."
            ),
        ),
        card(
            say("The price of impatience"),
            impatience(scenario, found.options, found.by_rate),
            reading=say("Each line is the discounted optimum, which is MEY at a rate of 0. Click to set the rate."),
            terms=["discount rate", "present value", "discounted"],
            id="impatience",
        ),
        card(
            say("The price of protection"),
            protection(scenario, found.floor, found.protected, found.by_floor),
            controls=[entry(ids.FLOOR, say("Floor, %"), number(USUAL_FLOOR))],
            terms=["floor"],
            id="protection",
        ),
        card(
            say("Kobe plot"),
            kobe(found.judgement, found.options.msy.target),
            terms=["kobe", "fishing mortality"],
            id="kobe",
        ),
    )


def named_options(scenario: Scenario, found: Options) -> dict[str, Option]:
    return {
        say("Now, without measures") if scenario.is_managed else say("Now"): found.now,
        say("Greatest catch (MSY)"): found.msy,
        say("Greatest rent (MEY)"): found.mey,
        say("Discounted at {rate}", rate=percent(scenario.discount)): found.discounted,
        say("Open access"): found.open_access,
    }


def option_verdict(model: Model, option: Option, msy: ReferencePoint | None = None) -> Verdict:
    """The judgement of an option, with its cautions as the details. A safe one is also set against `msy`.

    Like the figures, it is without measures. It is green only if it is so with them too.
    """
    verdict, managed = _without_measures(model, option, msy), option.with_measures
    if managed and verdict.tone == "good" and tone_for(managed) != "good":
        return Verdict(tone_for(managed), say("Safe only without your measures."), findings(managed))
    return verdict


def _without_measures(model: Model, option: Option, msy: ReferencePoint | None) -> Verdict:
    cautions = [told(warning) for warning in option.target.warnings]
    if option.target.point is None and option.judgement is None:
        return Verdict("unknown", say("There is none."), cautions)
    if option.judgement is None or option.rung > option.judgement.rung:
        found = troubles(model, option.standing) if option.standing else []
        if option.standing and option.standing.lost and not (option.applied or option.judgement):
            cautions.insert(0, say("The boats have then left."))
        return Verdict(tone_of(option.rung), " ".join(found) or say("Its safety could not be established."), cautions)
    if option.target.unstable and tone_for(option.judgement) == "good":
        return Verdict("warn", cautions[0], cautions[1:])
    tone, cautions = tone_for(option.judgement), little_room(option.judgement) + cautions
    if tone == "unknown" and option.judgement.safe and option.judgement.without_limit:
        cautions.insert(0, say("A stock has no limit to be judged by."))
    if tone != "good":
        return Verdict(tone, " ".join(findings(option.judgement)), cautions)
    short = _short_of_msy(model, option.target.point, msy) if option.target.point and msy else []
    return Verdict(tone, say("Safe from depletion.") if short else say("Safe."), short + cautions)


def _short_of_msy(model: Model, point: ReferencePoint, msy: ReferencePoint) -> list[str]:
    """What the Kobe plot says of each stock that is outside its best quadrant at this point."""
    lines = []
    for fleet in model.fleets:
        level, effort = msy.state[fleet.stock], msy.effort[fleet.effort]
        if level and effort:
            quadrant = quadrant_of(point.state[fleet.stock] / level, point.effort[fleet.effort] / effort)
            gaps = {"stock": stocks_named(model, [fleet.stock]), "status": quadrant_name(quadrant)}
            lines += [sentence("{stock}, against MSY: “{status}”.", **gaps)] * (quadrant != "green")
    return lines


def _judged(model: Model, option: Option, msy: ReferencePoint | None = None) -> Node:
    verdict = option_verdict(model, option, msy)
    headline = tag("strong", f"{mark_of(verdict.tone)} {verdict.headline}")
    return tag(f"p.notice.{verdict.tone}", headline, " ".join(["", *verdict.details]))


def efforts_text(point: ReferencePoint) -> str:
    return listed(f"{symbol(name)}\u00a0=\u00a0{number(value)}" for name, value in point.effort.items())


def taxes(model: Model, point: ReferencePoint | None) -> dict[str, float]:
    """By the title of each. Nothing is landed from a lost stock, so it has none."""
    if not isinstance(point, DiscountedPoint):
        return {}
    return {
        say("Tax on {stock}", stock=stocks_named(model, [fleet.stock])): tax
        for fleet in model.fleets
        if point.state[fleet.stock] and (tax := point.tax[fleet.effort]) is not None
    }


def apply_button(scenario: Scenario, name: str, option: Option) -> Child:
    """Where nobody sets effort, the button leads to the tab on which somebody does."""
    if option.applied is None:
        return None
    label = say("Apply: {name}", name=name)
    if scenario.model.managed_as is None:
        return action(say("Apply"), changes_between(scenario, option.applied), aria_label=label)
    return action(say("Apply"), query_of(option.applied), fresh=True, model=scenario.model.managed_as, aria_label=label)


def _tile(scenario: Scenario, name: str, option: Option, msy: ReferencePoint | None) -> Node:
    figures = None
    if point := option.target.point:
        results = {say("Catch"): number(point.catch), say("Rent"): number(point.rent)}
        if len(stocks := scenario.model.stocks) == 1:
            results[say("Stock")] = number(point.state[stocks[0].name])
        results |= {say("Effort {symbol}", symbol=symbol(key)): number(value) for key, value in point.effort.items()}
        results |= {title: number(tax) for title, tax in taxes(scenario.model, point).items()}
        figures = tag("dl", *(tag("div", tag("dt", key), tag("dd", value)) for key, value in results.items()))
    button = apply_button(scenario, name, option)
    return tag("div.tile", tag("h4", name), figures, _judged(scenario.model, option, msy), button)


def targets(scenario: Scenario, found: Options) -> Node:
    remarks = [
        say("These are without your measures. Apply removes any quota or harvest rule, and keeps the others.")
    ] * scenario.is_managed
    if scenario.model.managed_as:
        remarks.append(say("Apply opens the “{tab}” tab.", tab=say(model_named(scenario.model.managed_as).title)))
    if any(tax < 0 for tax in taxes(scenario.model, found.discounted.target.point).values()):
        remarks.append(say("A tax under 0 is a bounty: that stock costs the fishery more than it earns."))
    if not any(scenario.parameters[fleet.cost] for fleet in scenario.model.fleets):
        remarks.append(say("Effort costs nothing here, so rent is all the takings. Set a cost under Prices and costs."))
    named = named_options(scenario, found)
    tiles = [_tile(scenario, name, option, found.msy.target.point) for name, option in named.items()]
    return tag("div.content", tag("div.tiles", *tiles), *map(note, remarks))


def option_words(model: Model, option: Option, msy: ReferencePoint | None = None) -> str:
    verdict = option_verdict(model, option, msy)
    charges = [
        say("{title}: {tax} for each unit landed.", title=title, tax=tax)
        for title, tax in taxes(model, option.target.point).items()
    ]
    return " ".join([verdict.headline, *verdict.details, *charges])


def targets_table(scenario: Scenario, found: Options) -> Node:
    rows: list[list[Cell]] = [
        [
            (name, option_words(scenario.model, option, found.msy.target.point)),
            *([efforts_text(p), number(p.catch), number(p.rent)] if (p := option.target.point) else ["–"] * 3),
        ]
        for name, option in named_options(scenario, found).items()
    ]
    return table(
        say("Reference points"), [say("Policy"), say("Effort"), say("Catch a year"), say("Rent a year")], rows, [2, 3]
    )


def yields(scenario: Scenario, surface: YieldSurface, found: Options, flat: bool) -> Node:
    if np.isnan(surface.catch).all():
        return notice(
            say("No effort in this range gives a stable state, so there is no long-run yield to draw."), "info"
        )
    named = {say("MSY"): found.msy, say("MEY"): found.mey, say("Open access"): found.open_access, say("Now"): found.now}
    marked = {name: option.target.point for name, option in named.items() if option.target.point}
    managed, fleets = with_set_effort(scenario), scenario.model.fleets
    clicks = (flat or len(fleets) == 1) and not scenario.model.managed_as
    click = {axis: fleet.effort for axis, fleet in zip("xy", fleets, strict=False)} if clicks else None
    charts = [
        chart(
            f"yield-{goal}",
            harvest.goal_title(goal),
            harvest.yield_figure(managed, surface, goal, marked, flat=flat),
            click,
        )
        for goal in ("catch", "rent")
    ]
    return tag(
        "div.content",
        tag("div.multiples.tall", *charts),
        colour_key([say("A stock is depleted"), say("A stock is lost")], harvest.TROUBLE_SHADES),
    )


def protection(scenario: Scenario, floor: float, best: Option, steps: Mapping[float, ReferencePoint]) -> Node:
    if (point := best.target.point) is None:
        return _judged(scenario.model, best)
    free = max(one.rent for one in [point, *steps.values()])
    words = say(
        "With every stock above {floor} of unfished, {efforts} land {catch} a year, for a rent of {rent}.",
        floor=percent(floor),
        efforts=efforts_text(point),
        catch=point.catch,
        rent=point.rent,
    )
    if free - point.rent > 1e-6 * free:
        cost = say("This floor costs {share} of the greatest rent.", share=percent(1 - point.rent / free))
    else:
        cost = say("This floor costs no rent.")
    button = tools(apply_button(scenario, say("Floor"), best))
    return tag(
        "div.multiples.short",
        tag("div.content", tag("p", f"{words} {cost}"), _judged(scenario.model, best), button),
        chart("protection", say("The price of protection"), harvest.protection_figure(steps)) if steps else None,
    )


def design(scenario: Scenario, found: ReserveDesign, option: Option | None) -> Node:
    model, levers = scenario.model, scenario.model.reserve_levers
    if found.best is None or option is None:
        return notice(say("No setting of the reserve gives a stable state in which every stock persists."), "info")
    gaps = {"parameter": parameter_phrase(model, levers[0]), "value": found.best, "catch": found.best_catch}
    lines = [say("The greatest sustainable catch, {catch} a year, comes with {parameter} at {value}.", **gaps)]
    if option.target.point:
        lines.append(say("It takes {efforts}.", efforts=efforts_text(option.target.point)))
    if len(levers) > 1:
        lines.append(say("{symbols} move together here.", symbols=", ".join(map(symbol, levers))))
    if found.best == found.values[0]:
        lines.append(say("So this reserve is there for safety, and adds nothing to the catch."))
    button = tools(apply_button(scenario, say("The best reserve"), option))
    return tag(
        "div.multiples.short",
        tag("div.content", tag("p", " ".join(lines)), _judged(model, option), button),
        chart("design", say("The best reserve"), harvest.design_figure(scenario, found, found.best)),
    )


def kobe(judgement: Judgement, msy: Target) -> Node:
    path, model = judgement.analysis.path, judgement.scenario.model
    if msy.point is None:
        return notice(
            say("There is no MSY at these values, so there is nothing to measure the stocks against."), "info"
        )
    parts = []
    for fleet in model.fleets:
        name, level, effort = (
            stocks_named(model, [fleet.stock]),
            msy.point.state[fleet.stock],
            msy.point.effort[fleet.effort],
        )
        if not level:
            parts.append(notice(say("MSY wipes out {stock}, so they have no MSY level to plot.", stock=name), "info"))
        elif not effort:
            parts.append(notice(say("MSY leaves {stock} unfished, so there is no ratio to plot.", stock=name), "info"))
        else:
            catchability = path.settings[fleet.catchability] / path.scenario.parameters[fleet.catchability]
            ratios = np.array([path.series[fleet.stock] / level, catchability * path.effort[fleet.effort] / effort])
            kept = needed(path.times, ratios)
            quadrant = quadrant_of(ratios[0, -1], ratios[1, -1])
            title = sentence("{stock} at the horizon: {status}", stock=name, status=quadrant_name(quadrant))
            figure = kobe_figure(
                path.times[kept],
                ratios[0, kept],
                ratios[1, kept],
                safe=judgement.safe and not rests_on_weak_evidence(judgement),
            )
            both = None
            if quadrant != "green" and tone_for(judgement) == "good":
                both = note(
                    sentence("{stock} end above their limit, so they are safe. MSY is a higher bar.", stock=name)
                )
            parts.append(tag("div", tag("h4", title), both, chart(f"kobe-{fleet.stock}", title, figure)))
    return tag("div.multiples", *parts)
