"""The Overview: stocks over time, the phase portrait, catch and rent, and the equilibria."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Model
from fishery_core.findings.judgement import Judgement
from fishery_core.scenario.links import INITIAL, query_of
from layouts.documents import svg
from layouts.features.overview import portrait
from layouts.features.overview.projection import projected
from layouts.features.overview.summary import Baseline
from layouts.features.tipping.view import family_options
from layouts.features.working import view as working
from layouts.kit import ids
from layouts.kit.charts import series, story
from layouts.kit.elements import (
    Child,
    Figure,
    Node,
    action,
    card,
    chart,
    choice,
    component,
    entry,
    note,
    panel,
    switch,
    tag,
)
from layouts.kit.theme import without_markup
from layouts.kit.words.equilibria import equilibria_card
from layouts.language.wording import say, state_title, symbol

OPTIONS = (ids.LOG, *ids.AXES, ids.WITH_TIME, ids.PIN, ids.PRESET, ids.WHOLE, ids.LESSON, ids.STEP)
_REST = 100  # milliseconds


@dataclass(frozen=True)
class Display:
    """How the user has chosen to see the Overview."""

    axes: Sequence[str]
    log: bool = False
    with_time: bool = False
    whole: bool = False
    plain: bool = False  # the first chart comes as a picture too, and so does the portrait in space
    flat: bool = False  # that portrait is a projection


def frame(model: Model) -> Node:
    family = _family(model) if model.parameters else None
    return tag(
        "div", working.frame(model), component("When", family, name=ids.SPREAD), tag("div.cards", id=ids.OVERVIEW)
    )


def _family(model: Model) -> Node:
    controls = [
        choice(ids.FAMILY, say("Vary"), family_options(model), clears=[ids.FAMILY_VALUES]),
        entry(ids.FAMILY_VALUES, say("Values"), say("auto"), long=True),
        action(say("Close"), {ids.SPREAD: None}, data_focus=ids.RESULTS),
    ]
    paths = panel("spread", model.name, [ids.FAMILY, ids.FAMILY_VALUES], delay=_REST)
    return card(say("A family of paths"), paths, controls=controls, id="spread")


def years_shown(judgement: Judgement, baseline: Baseline | None, display: Display) -> tuple[float, bool]:
    """Also whether the eventful years are fewer than the horizon's."""
    analysis, horizon = judgement.analysis, judgement.scenario.horizon
    if analysis.false_calm or display.log:  # the calm, or the long fall, is the very thing to see
        return horizon, False
    paths = [analysis.path, *([baseline.judgement.analysis.path] if baseline and baseline.pinned else [])]
    eventful = story.eventful_years(paths, analysis.outcome.cycle.period if analysis.outcome.cycle else None)
    return horizon if display.whole else eventful, eventful < horizon


def _first_figure(judgement: Judgement, baseline: Baseline | None, display: Display, years: float) -> Figure:
    path, before = judgement.analysis.path, baseline.judgement.analysis.path if baseline else None
    other = say("before") if baseline and not baseline.pinned else ""
    figure = story.story_figure(path, judgement.limits, before, other, years, log=display.log)
    if display.log and judgement.lost:
        series.spare_the_survivors(figure, path, judgement.lost)
    return figure


def first_chart_alone(judgement: Judgement, baseline: Baseline | None, display: Display) -> Node:
    years, _ = years_shown(judgement, baseline, display)
    return component(
        "ChartNews", name="stocks", figure=without_markup(_first_figure(judgement, baseline, display, years))
    )


def overview(judgement: Judgement, baseline: Baseline | None, display: Display) -> list[Node]:
    analysis, model, path = judgement.analysis, judgement.scenario.model, judgement.analysis.path
    pinned = baseline.judgement.analysis.path if baseline and baseline.pinned else None
    years, framed = years_shown(judgement, baseline, display)
    cards = [_stocks(judgement, baseline, display, years, framed), _portrait(analysis, display, pinned)]
    if model.fleets:
        fished = any(effort.any() for effort in path.effort.values())
        catch = chart("catch", say("Catch and rent over time"), series.catch_figure(path, pinned, years))
        idle = None if fished else note(say("Nobody fishes in this scenario. Raise an effort to see a catch."))
        cards.append(card(say("Catch and rent"), catch, idle, terms=["rent"]))
    cards.append(equilibria_card(analysis))
    if model.managed_as or (analysis.scenario.is_managed and model.fleets):
        efforts = series.effort_figure(path, pinned, log=display.log)
        cards.append(card(say("Effort"), chart("effort", say("Effort over time"), efforts), terms=["effort"]))
    if model.tallies:
        totals = chart("tallies", say("Accumulated rent"), series.tallies_figure(path, pinned))
        meaning = say("Each fleet's rent, added up from year 0 and multiplied by its stiffness.")
        cards.append(card(say("Accumulated rent"), totals, reading=meaning))
    return cards


def _stocks(judgement: Judgement, baseline: Baseline | None, display: Display, years: float, framed: bool) -> Node:
    path, title = judgement.analysis.path, say("Stocks over time")
    controls: list[Child] = [
        switch(ids.WHOLE, say("{years} years", years=float(path.scenario.horizon))) if framed else None,
        switch(ids.LOG, say("Log")),
    ]
    reading = say("Each line is one stock, and the thin line of its colour is its limit.")
    if baseline and baseline.pinned:
        controls.append(action(say("Unpin"), {ids.PIN: None}))
        changed = [f"{symbol(key)} {text}" for key, text in query_of(baseline.judgement.scenario).items()]
        faint = say("The faint lines are pinned: {values}.", values=", ".join(changed) or say("the default values"))
    else:
        pin = {ids.PIN: "?" + urlencode(query_of(path.scenario))}
        controls.append(action(say("Pin"), pin, aria_label=say("Pin to compare"), title=say("Pin to compare")))
        faint = say("The faint lines are “{name}”.", name=baseline.name) if baseline else ""
    figure = _first_figure(judgement, baseline, display, years)
    picture = svg.picture_of(figure) if display.plain and not display.log else None
    drawn = chart("stocks", title, figure, picture=picture, eager=True)
    return card(title, drawn, controls=controls, reading=f"{reading} {faint}", id="stocks")


def _portrait(analysis: Analysis, display: Display, pinned: Path | None) -> Node:
    model, title = analysis.scenario.model, say("Phase portrait")
    play = component("Play", charts=["stocks", "portrait"])
    starts = {key: INITIAL + name for key, name in zip("xy", model.state_names, strict=False)}
    if len(model.states) == 1:
        figure = portrait.line_figure(analysis, pinned)
        reading = say("The stock grows where the curve is above zero, and falls below it. Click to set the start.")
        return card(title, chart("portrait", title, figure, starts), reading=reading, controls=[play])
    if len(model.states) == 2:
        controls = [play, switch(ids.WITH_TIME, say("3D, with time"))]
        if not display.with_time:
            figure = portrait.plane_figure(analysis, pinned)
            reading = say("One stock against the other. Arrows show the way they move. Click to set the start.")
            plane = chart("portrait", title, figure, starts)
            return card(title, plane, reading=reading, controls=controls, terms=["nullcline"])
    else:
        options = {name: f"{symbol(name)}: {state_title(model, name)}" for name in model.state_names}
        labels = (say("Across"), say("Deep"), say("Up"))
        picks = [choice(key, label, options, name) for key, label, name in zip(ids.AXES, labels, options, strict=False)]
        controls = [play, tag("details.menu", tag("summary", say("Axes")), tag("div.sheet", *picks))]
    figure = portrait.space_figure(analysis, display.axes, pinned)
    reading = say("The stocks against one another, in biomass units. Grey paths start elsewhere.")
    flat = projected(figure) if display.flat or display.plain else figure
    drawn = chart(
        "portrait", title, flat if display.flat else figure, picture=svg.picture_of(flat) if display.plain else None
    )
    return card(
        title, drawn, reading=reading if display.flat else f"{reading} {say('Drag to turn.')}", controls=controls
    )
