"""The Harvest view: reference points, yield against effort, floors, the Kobe plot and the best reserve."""

from collections.abc import Mapping

import numpy as np

from fishery_core.dynamics.equilibria.unfished import with_set_effort
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Model
from fishery_core.findings.harvest_options import HarvestOptions
from fishery_core.management.targets import ReferencePoint, Target, Targets
from fishery_core.management.trade_offs import ReserveDesign, YieldSurface
from fishery_core.models import model_named
from fishery_core.scenario.links import number_text, query_of
from fishery_core.scenario.scenario import Scenario
from layouts.figures import harvest
from layouts.figures.theme import SHADES, needed
from layouts.frame import ids
from layouts.frame.elements import (
    Cell,
    Child,
    Node,
    action,
    card,
    chart,
    colour_key,
    entry,
    note,
    notice,
    panel,
    switch,
    table,
    tag,
)
from layouts.words.wording import (
    listed,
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

USUAL_FLOOR = 40.0  # per cent
_SLOW = 250  # milliseconds of rest before the slower panels ask


def frame(model: Model) -> Node:
    reserve = card(say("The best reserve"), panel("design", model.name, delay=2 * _SLOW))
    survey = panel("harvest", model.name, [ids.RAISED, ids.FLOOR], delay=_SLOW)
    return tag("div.stack", survey, reserve if model.reserve_levers else None)


def options(found: HarvestOptions, *, flat: bool) -> Node:
    scenario = found.path.scenario
    raised = [switch(ids.RAISED, say("3D surface"))] if len(scenario.model.fleets) == 2 else []
    points = targets(scenario, found.present, found.targets)
    curves = yields(scenario, found.surface, found.present, found.targets, flat)
    return tag(
        "div.stack",
        card(say("What should be caught?"), points, terms=["msy", "mey", "open access", "rent"], id="targets"),
        card(say("Catch and rent against effort"), curves, controls=raised),
        card(
            say("The price of protection"),
            protection(scenario, found.floor, found.protected, found.by_floor),
            controls=[entry(ids.FLOOR, say("Floor, %"), number(USUAL_FLOOR))],
            terms=["floor"],
            id="protection",
        ),
        card(say("Kobe plot"), kobe(found.path, found.targets.msy), terms=["kobe", "fishing mortality"], id="kobe"),
    )


def named_targets(targets: Targets) -> dict[str, Target]:
    return {
        say("Greatest catch (MSY)"): targets.msy,
        say("Greatest rent (MEY)"): targets.mey,
        say("Open access"): targets.open_access,
    }


def cautions(model: Model, target: Target) -> list[str]:
    lines = [told(warning) for warning in target.warnings]
    if target.point is None:
        return [say("There is none."), *lines]
    if target.point.lost:
        lines.insert(0, say("It wipes out {stocks}.", stocks=stocks_named(model, target.point.lost)))
    return lines


def efforts_text(point: ReferencePoint) -> str:
    return listed(f"{symbol(name)}\u00a0=\u00a0{number(value)}" for name, value in point.effort.items())


def apply_button(scenario: Scenario, name: str, point: ReferencePoint) -> Node:
    """Where nobody sets effort, the button leads to the tab on which somebody does."""
    efforts = {key: number_text(float(f"{value:.9g}")) for key, value in point.effort.items()}
    label = say("Apply: {name}", name=name)
    if scenario.model.managed_as is None:
        return action(say("Apply"), {**efforts, "rules": None}, aria_label=label)
    values = query_of(with_set_effort(scenario)) | efforts
    return action(say("Apply"), values, fresh=True, model=scenario.model.managed_as, aria_label=label)


def _tile(model: Model, name: str, point: ReferencePoint | None, lines: list[str], button: Child) -> Node:
    figures = []
    if point is not None:
        results = {say("Catch a year"): number(point.catch), say("Rent a year"): number(point.rent)}
        results |= {say("Effort {symbol}", symbol=symbol(key)): number(value) for key, value in point.effort.items()}
        results |= {state_title(model, stock.name): number(point.state[stock.name]) for stock in model.stocks}
        figures = [tag("dl", *(tag("div", tag("dt", key), tag("dd", value)) for key, value in results.items()))]
    return tag("div.tile", tag("h4", name), *figures, notice(" ".join(lines)) if lines else None, button)


def targets(scenario: Scenario, present: ReferencePoint | None, found: Targets) -> Node:
    model = scenario.model
    restless = [] if present else [say("The present efforts lead to no steady state from this start.")]
    tiles = [_tile(model, say("Now"), present, restless, None)]
    for name, target in named_targets(found).items():
        button = apply_button(scenario, name, target.point) if target.point else None
        tiles.append(_tile(model, name, target.point, cautions(model, target), button))
    remarks = [say("These are long-run levels, at constant effort.")]
    if scenario.is_managed:
        remarks.append(say("They leave out the measures on the Policies view, and Apply removes any harvest rule."))
    if model.managed_as:
        other = say(model_named(model.managed_as).title)
        remarks.append(say("Nobody sets effort here, so Apply opens the “{tab}” tab at the same values.", tab=other))
    return tag("div.content", tag("div.tiles", *tiles), note(" ".join(remarks)))


def targets_table(model: Model, present: ReferencePoint | None, found: Targets) -> Node:
    rows: list[list[Cell]] = [
        [
            (name, " ".join(cautions(model, target)) if target.point or target.warnings else ""),
            *([efforts_text(p), number(p.catch), number(p.rent)] if (p := target.point) else ["–"] * 3),
        ]
        for name, target in ({say("Now"): Target(present)} | named_targets(found)).items()
    ]
    return table(
        say("Reference points"), [say("Policy"), say("Effort"), say("Catch a year"), say("Rent a year")], rows, [2, 3]
    )


def yields(
    scenario: Scenario, surface: YieldSurface, present: ReferencePoint | None, found: Targets, flat: bool
) -> Node:
    if np.isnan(surface.catch).all():
        return notice(
            say("No effort in this range gives a stable state, so there is no long-run yield to draw."), "info"
        )
    named = {say("MSY"): found.msy.point, say("MEY"): found.mey.point, say("Open access"): found.open_access.point}
    marked = {name: point for name, point in (named | {say("Now"): present}).items() if point}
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
        note(say("Click a chart to set the effort.")) if click else None,
        colour_key([say("A stock is lost")], SHADES["loss"][:1]) if surface.collapsed.any() else None,
        note(say("Long-run totals, at the better state where the start decides. A gap has no stable state.")),
    )


def protection(scenario: Scenario, floor: float, best: Target, steps: Mapping[float, ReferencePoint]) -> Node:
    model = scenario.model
    if best.point is None:
        return notice(" ".join(cautions(model, best)), "info")
    point, free = best.point, max(one.rent for one in [best.point, *steps.values()])
    words = say(
        "With every stock at {floor} or more of its unfished level, the best efforts are {efforts}. "
        "They land {catch} a year, for a rent of {rent}.",
        floor=percent(floor),
        efforts=efforts_text(point),
        catch=point.catch,
        rent=point.rent,
    )
    if free - point.rent > 1e-6 * free:
        cost = say("This floor costs {share} of the greatest rent.", share=percent(1 - point.rent / free))
    else:
        cost = say("This floor costs no rent.")
    return tag(
        "div.content",
        tag("p", " ".join([words, cost, *cautions(model, best)]), " ", apply_button(scenario, say("Floor"), point)),
        chart("protection", say("The price of protection"), harvest.protection_figure(steps)) if steps else None,
    )


def design(scenario: Scenario, found: ReserveDesign) -> Node:
    model, levers = scenario.model, scenario.model.reserve_levers
    if found.best is None:
        return notice(say("No setting of the reserve gives a stable state in which every stock persists."), "info")
    best = float(f"{found.best:.3g}")
    gaps = {"parameter": parameter_phrase(model, levers[0]), "value": best, "catch": found.best_catch}
    lines = [say("The greatest sustainable catch, {catch} a year, comes with {parameter} at {value}.", **gaps)]
    if len(levers) > 1:
        lines.append(say("{symbols} move together here.", symbols=", ".join(map(symbol, levers))))
    if found.best == found.values[0]:
        lines.append(say("So this reserve is there for safety, and adds nothing to the catch."))
    button = action(say("Apply"), dict.fromkeys(levers, number_text(best)), aria_label=say("Apply the best reserve"))
    return tag(
        "div.content",
        tag("p", " ".join(lines), " ", button),
        chart("design", say("The best reserve"), harvest.design_figure(scenario, found, found.best)),
        note(say("Each design is fished for the greatest catch that loses no stock. A gap means that there is none.")),
    )


def kobe(path: Path, msy: Target) -> Node:
    model = path.scenario.model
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
            status = harvest.quadrant_name(*harvest.quadrant(ratios[0, -1], ratios[1, -1]))
            title = sentence("{stock} at the horizon: {status}", stock=name, status=status)
            figure = harvest.kobe_figure(path.times[kept], ratios[0, kept], ratios[1, kept])
            parts.append(tag("div", tag("h4", title), chart(f"kobe-{fleet.stock}", title, figure)))
    return tag("div.multiples", *parts)
