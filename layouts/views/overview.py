"""The Overview: stocks over time, the phase portrait, catch and rent, and the equilibria."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Model
from fishery_core.scenario.links import INITIAL, query_of
from layouts.figures import portrait, series
from layouts.frame import ids
from layouts.frame.elements import Child, Node, action, card, chart, choice, component, note, switch, tag
from layouts.words.equilibria import equilibria_card
from layouts.words.wording import say, state_title, symbol

OPTIONS = (ids.LOG, *ids.AXES, ids.WITH_TIME, ids.PIN)


@dataclass(frozen=True)
class Display:
    """How the user has chosen to see the Overview."""

    axes: Sequence[str]
    log: bool = False
    with_time: bool = False
    pinned: Path | None = None


def frame(model: Model) -> Node:
    return tag("div.cards", id=ids.OVERVIEW)


def overview(analysis: Analysis, display: Display) -> list[Node]:
    path, model = analysis.path, analysis.scenario.model
    fished = any(effort.any() for effort in path.effort.values())
    cards = [
        _stocks(analysis, display),
        _portrait(analysis, display),
        card(
            say("Catch and rent"),
            chart("catch", say("Catch and rent over time"), series.catch_figure(path, display.pinned)),
            None if fished else note(say("Nobody fishes in this scenario. Raise an effort to see a catch.")),
            terms=["rent"],
        ),
        equilibria_card(analysis),
    ]
    if model.managed_as or analysis.scenario.is_managed:
        efforts = series.effort_figure(path, display.pinned, log=display.log)
        cards.append(card(say("Effort"), chart("effort", say("Effort over time"), efforts), terms=["effort"]))
    if model.tallies:
        totals = chart("tallies", say("Accumulated rent"), series.tallies_figure(path, display.pinned))
        meaning = note(say("Each fleet's rent, added up from year 0 and multiplied by its stiffness."))
        cards.append(card(say("Accumulated rent"), totals, meaning))
    return cards


def _stocks(analysis: Analysis, display: Display) -> Node:
    controls: list[Child] = [switch(ids.LOG, say("Log scale"))]
    if display.pinned is None:
        pin = {ids.PIN: "?" + urlencode(query_of(analysis.scenario))}
        controls.append(action(say("Pin to compare"), pin, title=say("Keep this scenario faintly behind the next")))
        reading = say("Each line is one stock. Drag a slider and watch where the lines end up.")
    else:
        controls.append(action(say("Unpin"), {ids.PIN: None}))
        changed = [f"{symbol(key)} {text}" for key, text in query_of(display.pinned.scenario).items()]
        reading = say("The faint lines are pinned: {values}.", values=", ".join(changed) or say("the default values"))
    figure = series.stocks_figure(analysis.path, display.pinned, log=display.log)
    if display.log and analysis.outcome.lost:
        series.spare_the_survivors(figure, analysis.path, analysis.outcome.lost)
    return card(
        say("Stocks over time"), chart("stocks", say("Stocks over time"), figure), note(reading), controls=controls
    )


def _portrait(analysis: Analysis, display: Display) -> Node:
    model, title = analysis.scenario.model, say("Phase portrait")
    play = component("Play", charts=["stocks", "portrait"])
    starts = {key: INITIAL + name for key, name in zip("xy", model.state_names, strict=False)}
    if len(model.states) == 1:
        figure = portrait.line_figure(analysis, display.pinned)
        reading = say("The stock grows where the curve is above zero, and falls below it. Click to set the start.")
        return card(title, chart("portrait", title, figure, starts), note(reading), controls=[play])
    if len(model.states) == 2:
        controls = [play, switch(ids.WITH_TIME, say("3D, with time"))]
        if not display.with_time:
            figure = portrait.plane_figure(analysis, display.pinned)
            reading = say("One stock against the other. Arrows show the way they move. Click to set the start.")
            plane = chart("portrait", title, figure, starts)
            return card(title, plane, note(reading), controls=controls, terms=["nullcline"])
    else:
        options = {name: f"{symbol(name)}: {state_title(model, name)}" for name in model.state_names}
        labels = (say("Across"), say("Deep"), say("Up"))
        picks = [choice(key, label, options, name) for key, label, name in zip(ids.AXES, labels, options, strict=False)]
        controls = [play, tag("details.menu", tag("summary", say("Axes")), tag("div.sheet", *picks))]
    figure = portrait.space_figure(analysis, display.axes, display.pinned)
    reading = say("The stocks against one another, in biomass units. Grey paths start elsewhere. Drag to turn.")
    return card(title, chart("portrait", title, figure), note(reading), controls=controls)
