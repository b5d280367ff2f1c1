"""The branch diagram, families of paths, and the maps of outcomes and of starts."""

from collections.abc import Sequence

import numpy as np

from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.dynamics.fate.standing import Rung
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Array, Model
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.branches import BranchDiagram
from fishery_core.tipping.regimes import OutcomeMap, Regime
from layouts.kit import theme
from layouts.kit.charts.story import eventful_years
from layouts.kit.elements import Figure
from layouts.kit.theme import INK, MUTED, Trace, broken, here, line, needed, packed, parameter_axis, points
from layouts.kit.words.rungs import rung_name
from layouts.language.wording import capitalised, say, sentence, stocks_named

_SYMBOLS = {"fold": "circle", "transcritical": "square", "hopf": "star", "other": "x"}


def kind_name(kind: str) -> str:
    names = {"fold": say("Fold"), "transcritical": say("Crossing"), "hopf": say("Hopf point")}
    return names.get(kind, say("Other change"))


def branch_figure(scenario: Scenario, diagram: BranchDiagram, state: str) -> Figure:
    model, row = scenario.model, scenario.model.state_names.index(state)
    colour, traces = theme.colour(model, state), []
    for band in diagram.bands:
        low, high = (np.array([getattr(cycle, end)[state] for cycle in band.cycles]) for end in ("low", "high"))
        traces.append(theme.ribbon(say("Range of the cycle"), np.array(band.values), low, high, colour, 0.15))
    styles = {False: (say("Not stable"), {"color": MUTED, "dash": "dash", "width": 1.5}), True: (say("Stable"), {})}
    for stable, (name, style) in styles.items():
        curves = [np.array([b.values, b.states[row]]) for b in diagram.branches if b.stable == stable]
        distinct = {curve.astype("f4").tobytes(): curve for curve in curves}.values()
        if thinned := [curve[:, needed(curve[0], curve[1:])] for curve in distinct]:
            x, y = broken(thinned)
            traces.append(line(name, x, y, style or {"color": colour, "width": 3.5}))
    for kind, symbol in _SYMBOLS.items():
        if marked := [point for point in diagram.points if point.kind == kind]:
            marker = {"symbol": symbol, "size": 11, "color": "#fff", "line": {"color": INK, "width": 2}}
            traces.append(points(kind_name(kind), [p.value for p in marked], [p.state[state] for p in marked], marker))
    top = 1.08 * _height(diagram, row, state, scenario.parameters[diagram.parameter])
    span = model.parameter(diagram.parameter).span
    log = span.log_from is not None and 0 < 100 * diagram.low < diagram.high
    now = scenario.parameters[diagram.parameter]
    if diagram.low <= now <= diagram.high:
        traces.append(line(say("Now"), [now, now], [0, top], {"color": INK, "width": 1, "dash": "dot"}))
    return theme.figure(
        traces,
        xaxis=parameter_axis(scenario, diagram.parameter, diagram.low, diagram.high, log=log),
        yaxis=theme.state_axis(model, state, top, range=[-0.04 * top, top]),
    )


def _height(diagram: BranchDiagram, row: int, state: str, now: float) -> float:
    """The top of the branches, less any that runs off to infinity at one end."""
    even = np.append(np.linspace(diagram.low, diagram.high, 60)[1:-1], now)
    levels = [np.interp(even, b.values, b.states[row], left=0, right=0).max() for b in diagram.branches]
    levels += [cycle.high[state] for band in diagram.bands for cycle in band.cycles]
    return float(max([*levels, *(point.state[state] for point in diagram.points), 0.0])) or 1.0


def family_figure(paths: Sequence[Path], labels: Sequence[str], state: str) -> Figure:
    model, traces = paths[0].scenario.model, []
    for i, (path, label) in enumerate(zip(paths, labels, strict=True)):
        kept = needed(path.times, path.series[state][None])
        shade = theme.translucent(theme.colour(model, state), 1 - 0.5 * i / len(paths))
        style = {"color": shade, "dash": theme.DASHES[i % len(theme.DASHES)], "width": 2}
        traces.append(line(label, path.times[kept], path.series[state][kept], style))
    top = max(float(path.series[state].max()) for path in paths)
    yaxis = theme.state_axis(model, state, top, rangemode="tozero")
    return theme.figure(
        traces,
        xaxis=theme.time_axis(range=[0, eventful_years(paths)]),
        yaxis=yaxis,
        hovermode="x unified",
        showlegend=True,
    )


def regime_name(model: Model, regime: Regime) -> str:
    if regime.stocks and regime.rung is Rung.UNKNOWN:
        return sentence("{stocks} persist, with no limit", stocks=stocks_named(model, regime.stocks))
    if regime.stocks:
        return sentence("{stocks} {state}", stocks=stocks_named(model, regime.stocks), state=rung_name(regime.rung))
    return say("Not steady: click to see") if regime.rung is Rung.UNKNOWN else capitalised(rung_name(regime.rung))


def regions(x: Array, y: Array, cells: Indices, names: Sequence[str], shades: Sequence[str]) -> list[Trace]:
    """A map of categories, whose cells are indices into the names. An unseen layer holds its numbers."""
    numbers = {
        "type": "heatmap",
        "name": say("Outcome"),
        "x": packed(x),
        "y": packed(y),
        "z": packed(cells),
        "opacity": 0,
        "showscale": False,
        "meta": {"labels": list(names)},
        "hovertemplate": "%{x}, %{y}<extra></extra>",
    }
    return [*(theme.region(x, y, cells >= i, shade) for i, shade in enumerate(shades)), numbers]


def map_figure(scenario: Scenario, found: OutcomeMap, across: str, up: str, shades: Sequence[str]) -> Figure:
    names = [regime_name(scenario.model, regime) for regime in found.regimes]
    spans = [scenario.reach(name) for name in (across, up)]
    x, y = (
        parameter_axis(scenario, name, span.log_from or span.low, span.high, log=span.log_from is not None)
        for name, span in zip((across, up), spans, strict=True)
    )
    now = [max(scenario.parameters[name], span.log_from or 0) for name, span in zip((across, up), spans, strict=True)]
    traces = [*regions(found.x, found.y, found.cells, names, shades), here(say("Now"), now[0], now[1])]
    return theme.figure(traces, xaxis=x, yaxis=y, showlegend=True)
