"""The Tipping points view: margins, the branch diagram, the map, families of paths, and recovery."""

from collections.abc import Mapping, Sequence

from fishery_core.dynamics.fate.standing import Rung, standing_at
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Model
from fishery_core.findings.judgement import Judgement
from fishery_core.scenario.links import INITIAL, number_text
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.branches import BranchDiagram
from fishery_core.tipping.recovery import DEEPEST_LOSS, Basins
from fishery_core.tipping.regimes import OutcomeMap
from layouts.features.tipping import figures as tipping
from layouts.kit import ids, theme
from layouts.kit.charts import series, story
from layouts.kit.controls import in_order, slider_scale
from layouts.kit.elements import (
    Child,
    Node,
    action,
    card,
    chart,
    choice,
    colour_key,
    component,
    entry,
    grid,
    note,
    notice,
    panel,
    tag,
    tools,
)
from layouts.kit.words.equilibria import company
from layouts.kit.words.rungs import shades_for
from layouts.language.wording import (
    listed,
    number,
    parameter_options,
    parameter_phrase,
    parameter_title,
    percent,
    say,
    state_title,
    stocks_named,
    symbol,
)


def state_options(model: Model) -> dict[str, str]:
    return {name: state_title(model, name) for name in model.state_names}


def basin_axes(model: Model) -> tuple[str, str]:
    """Prey against predator, where the model has them."""
    names = [stock.name for stock in model.stocks if stock.kind == "stock"] + list(model.state_names)
    return names[0], next((name for name in names if name != names[0]), names[0])


def frame(model: Model) -> Node:
    parameters, states = parameter_options(model), state_options(model)
    if not parameters:
        return notice(say("This model has no parameter to vary. Give a number in a rate a name."), "info")
    branches = card(
        say("Branch diagram"),
        tools(
            choice(
                ids.PARAMETER, say("Vary"), {"": say("Nearest to the edge")} | parameters, clears=[ids.LOW, ids.HIGH]
            ),
            choice(ids.STOCK, say("Show"), states),
            entry(ids.LOW, say("From"), say("auto")),
            entry(ids.HIGH, say("To"), say("auto")),
        ),
        panel("branches", model.name, [ids.PARAMETER, ids.STOCK, ids.LOW, ids.HIGH], nearest=ids.PARAMETER),
        terms=["branch", "fold", "transcritical", "hopf"],
        id="branches",
    )
    outcomes = card(
        say("Map of outcomes"),
        tools(
            choice(ids.MAP_ACROSS, say("Across"), parameters),
            choice(ids.MAP_UP, say("Up"), parameters, list(parameters)[:2][-1]),
        ),
        panel("map", model.name, [ids.MAP_ACROSS, ids.MAP_UP]),
        reading=say("How the fishery stands in the long run at each pair of values. Click to set both sliders."),
    )
    family = card(
        say("A family of paths"),
        tools(
            choice(ids.FAMILY, say("Vary"), parameters | _paired(model), clears=[ids.FAMILY_VALUES]),
            entry(ids.FAMILY_VALUES, say("Values"), say("such as 0.1 0.2 0.4"), long=True),
        ),
        _studies(model),
        panel("family", model.name, [ids.FAMILY, ids.FAMILY_VALUES]),
        wide=True,
    )
    return grid(
        card(
            say("How far is the edge?"),
            component(
                "Margins",
                label=say("Diagram"),
                inWords=say("In words"),
                scales={name: slider_scale(model.parameter(name)) for name in in_order(model)},
                parameter=ids.PARAMETER,
                clears=[ids.LOW, ids.HIGH],
            ),
            reading=say("Each bar is one slider, moved slowly and alone from where it stands now."),
            terms=["depleted", "tipping point", "msy", "mey"],
            wide=True,
        )
        if model.levers
        else None,
        branches,
        outcomes if len(parameters) > 1 else None,
        card(
            say("Recovery"),
            panel("recovery", model.name, [ids.BASIN_ACROSS, ids.BASIN_UP]),
            reading=say(
                "The map shows where each start ends. Other stocks start as the controls say. Click to try one."
            ),
            wide=True,
        ),
        family,
        card(say("Side by side"), panel("counterpart", model.name), wide=True) if model.counterpart else None,
    )


def family_options(model: Model) -> dict[str, str]:
    return parameter_options(model) | _paired(model)


def _paired(model: Model) -> dict[str, str]:
    groups = [study.varied for study in model.studies if len(study.varied) > 1]
    return {" ".join(names): listed(parameter_title(model, name) for name in names) for names in groups}


def _studies(model: Model) -> Child:
    buttons = [
        action(
            say(study.label),
            {name: number_text(value) for name, value in study.parameters.items()}
            | {ids.FAMILY: " ".join(study.varied), ids.FAMILY_VALUES: " ".join(map(number_text, study.values))},
            fresh=True,
        )
        for study in model.studies
    ]
    return tools(note(say("From the source:")), *buttons) if buttons else None


def branches(scenario: Scenario, diagram: BranchDiagram, state: str) -> Node:
    gaps = {"parameter": parameter_phrase(scenario.model, diagram.parameter), "low": diagram.low, "high": diagram.high}
    if not diagram.branches:
        return notice(say("There is no isolated equilibrium for {parameter} from {low} to {high}.", **gaps), "info")
    if diagram.changes_nothing:
        return notice(say("Changing {parameter} from {low} to {high} moves no equilibrium.", **gaps), "info")
    marks = [
        say(
            "{kind} where {symbol} is {value}",
            kind=tipping.kind_name(p.kind),
            symbol=symbol(diagram.parameter),
            value=number(p.value, 5),
        )
        for p in diagram.points
    ]
    found = "; ".join(marks) + "." if marks else say("There is no tipping point from {low} to {high}.", **gaps)
    figure = tipping.branch_figure(scenario, diagram, state)
    return tag("div.content", chart("branches", say("Branch diagram"), figure), note(found))


def same_twice() -> Node:
    return notice(say("Choose two different quantities for Across and Up."), "info")


def outcomes(scenario: Scenario, found: OutcomeMap, across: str, up: str) -> Node:
    shades = shades_for([regime.rung for regime in found.regimes])
    figure = tipping.map_figure(scenario, found, across, up, shades)
    return tag(
        "div.content",
        chart("map", say("Map of outcomes"), figure, {"x": across, "y": up}),
        colour_key([tipping.regime_name(scenario.model, regime) for regime in found.regimes], shades),
        tag("p", say("The outcome is the same all over this map.")) if len(found.regimes) == 1 else None,
        note(say("Without measures.")) if scenario.is_managed else None,
    )


def family(paths: Sequence[Path], values: Sequence[float], varied: str) -> Node:
    model, labels = paths[0].scenario.model, [f"{symbol(varied)} {number(value, 4)}" for value in values]
    charts = [
        chart(f"family-{stock.name}", state_title(model, stock.name), tipping.family_figure(paths, labels, stock.name))
        for stock in model.stocks
    ]
    return tag("div.multiples", *charts)


def side_by_side(paths: Sequence[Path]) -> Node:
    top = 1.05 * max(float(levels.max()) for path in paths for levels in path.series.values())
    halves = []
    for path in paths:
        model, figure = path.scenario.model, series.stocks_figure(path, years=story.eventful_years(paths))
        figure["layout"]["yaxis"]["range"] = [0, top]
        ends = {s.name: float(round(path.series[s.name][-1] / top, 9) * top) for s in model.stocks}
        levels = listed(say("{stock} at {level}", stock=say(model.state(n).label), level=v) for n, v in ends.items())
        caption = tag("p", say("The last year has {levels}.", levels=levels))
        halves.append(tag("div", tag("h4", say(model.title)), chart(model.name, say(model.title), figure), caption))
    return tag("div.multiples", *halves)


def single_fate(count: int) -> Node:
    if count:
        return tag("p", say("There is one stable state at these values, so no other can capture a depleted stock."))
    return tag("p", say("There is no stable state at these values, so there is none to recover to."))


def loss_words(model: Model, losses: Mapping[tuple[str, ...], float]) -> list[str]:
    lines = []
    for struck, share in losses.items():
        stocks = stocks_named(model, struck) if len(struck) == 1 else say("every stock at once")
        if share < DEEPEST_LOSS:
            lines.append(say("It survives losing up to {share} of {stocks}.", share=percent(share), stocks=stocks))
        else:
            lines.append(say("It survives losing even {share} of {stocks}.", share=percent(share), stocks=stocks))
    return lines


def recovery(
    judgement: Judgement,
    home: int,
    losses: Mapping[tuple[str, ...], float],
    axes: tuple[str, str],
    found: Basins | None,
) -> Node:
    model, stable = judgement.scenario.model, judgement.analysis.equilibria.stable
    states = state_options(model)
    across, up = basin_axes(model)
    words = tag(
        "div.content",
        tag("h4", say("How large a one-off loss does “{state}” survive?", state=company(model, stable[home].present))),
        tag("ul", *(tag("li", line) for line in loss_words(model, losses))),
        tools(choice(ids.BASIN_ACROSS, say("Across"), states, across), choice(ids.BASIN_UP, say("Up"), states, up)),
    )
    return tag("div.multiples", words, same_twice() if found is None else _basins(judgement, axes, found))


def _basins(judgement: Judgement, axes: tuple[str, str], found: Basins) -> Node:
    scenario, stable = judgement.scenario, judgement.analysis.equilibria.stable
    model, (across, up) = scenario.model, axes
    names = [say("Ends in “{state}”", state=company(model, one.present)) for one in stable]
    rungs = [standing_at(model, one.state, judgement.limits).rung for one in stable]
    if (found.cells < 0).any():
        names, rungs = [*names, say("Reaches neither in the time allowed")], [*rungs, Rung.UNKNOWN]
    shades = shades_for(rungs)
    traces = [
        *tipping.regions(found.x, found.y, found.cells % len(names), names, shades),
        theme.points(
            say("Stable states"),
            [one.state[across] for one in stable],
            [one.state[up] for one in stable],
            {"size": 11, "color": theme.INK},
            cliponaxis=False,
        ),
        theme.here(say("Your start"), scenario.initial[across], scenario.initial[up], "square"),
    ]
    x, y = (
        theme.state_axis(model, name, levels[-1], range=[0, levels[-1] + levels[0]])
        for name, levels in ((across, found.x), (up, found.y))
    )
    figure, click = theme.figure(traces, xaxis=x, yaxis=y), {"x": INITIAL + across, "y": INITIAL + up}
    return tag("div", chart("basins", say("Where each start ends"), figure, click), colour_key(names, shades))
