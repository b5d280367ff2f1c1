"""Phase portraits: a line for one state, a plane for two, and a space for three or more."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.dynamics.paths.path import Path
from fishery_core.dynamics.paths.portrait import direction_field, extent, neighbours, nullclines, rates_at
from fishery_core.equations.model import Array
from layouts.kit import theme
from layouts.kit.elements import Figure
from layouts.kit.theme import FAINT, INK, MUTED, Trace, backdrop, needed, packed
from layouts.kit.words.equilibria import company, stability_word
from layouts.language.wording import capitalised, say, state_title, symbol

_MARKERS = {
    "stable": {"symbol": "circle", "color": theme.ACCENT},
    "unstable": {"symbol": "diamond-open", "color": "#9a3412"},
    "neutral": {"symbol": "circle-open", "color": INK},
}


def space_figure(analysis: Analysis, names: Sequence[str], pinned: Path | None = None) -> Figure:
    """Three states against one another, or two against time."""
    model = analysis.scenario.model
    rows = [model.state_names.index(name) for name in names]
    timed = len(rows) == 2
    top = extent(analysis.path, analysis.equilibria)
    axes = []
    for name, high in zip(names, top[rows].tolist(), strict=True):
        axes.append(theme.axis(f"{state_title(model, name)} {symbol(name)}", high, range=[0, high]))
        axes[-1]["title"]["font"] = {"size": 12, "color": theme.colour(model, name)}
    if timed:
        axes.append(theme.time_axis(range=[0, analysis.scenario.horizon]))
    return theme.scene_figure(
        [trace | {"type": "scatter3d"} for trace in _motion(analysis, pinned, top, rows, timed)], axes
    )


def plane_figure(analysis: Analysis, pinned: Path | None = None) -> Figure:
    scenario, model = analysis.scenario, analysis.scenario.model
    top = extent(analysis.path, analysis.equilibria)
    field = _curve("", _arrows(*direction_field(scenario, top), top), {"color": FAINT, "width": 1})
    steady = [
        _curve(say("{stock} steady", stock=state_title(model, name)), _segments(ends), theme.state_line(model, name))
        for name, ends in zip(model.state_names, nullclines(scenario, top), strict=True)
    ]
    for trace in steady:
        trace["line"]["width"] = 1.3
    x, y = (
        theme.state_axis(model, name, high, range=[-0.025 * high, high], showgrid=False)
        for name, high in zip(model.state_names, top.tolist(), strict=True)
    )
    scenery = [backdrop(field), *steady]
    motion = _motion(analysis, pinned, top, [0, 1], timed=False)
    for trace in motion:
        trace.get("line", {})["shape"] = "spline"
    return theme.figure([*scenery, *motion], xaxis=x, yaxis=y)


def line_figure(analysis: Analysis, pinned: Path | None = None) -> Figure:
    """The yearly change against the stock: it grows where the curve is above zero."""
    scenario, model = analysis.scenario, analysis.scenario.model
    name, top = model.state_names[0], float(extent(analysis.path, analysis.equilibria)[0])
    levels = np.linspace(0, top, 100)[None]
    change = rates_at(scenario, levels)
    traces = [_curve(say("Growth less catch"), np.vstack([levels, change]), theme.state_line(model, name))]
    if pinned is not None:
        faint = np.vstack([levels, rates_at(pinned.scenario, levels)])
        traces.append(_curve(say("Pinned"), faint, theme.state_line(model, name)) | {"opacity": 0.3})
    path = analysis.path
    kept = needed(path.times, path.series[name][None])
    passed = path.series[name][None, kept]
    route = _curve(say("Path"), np.vstack([passed, rates_at(scenario, passed)]), {"color": INK, "width": 4})
    traces.append(route | _timed(path.times[kept]))
    start = scenario.start[:, None]
    traces += [_start(np.vstack([start, rates_at(scenario, start)]), 2), *_equilibria(analysis, [0], [0.0])]
    return theme.figure(
        traces,
        xaxis=theme.state_axis(model, name, top, range=[-0.025 * top, top]),
        yaxis=theme.axis(say("Change (biomass units a year)"), float(np.abs(change).max())),
    )


def _motion(analysis: Analysis, pinned: Path | None, top: Array, rows: list[int], timed: bool) -> list[Trace]:
    """Neighbours, the pinned path, the path, its start and the equilibria."""
    width = 2.4 if len(rows) + timed == 2 else 5

    def track(times: Array, states: Array) -> Array:
        kept = needed(times, states[rows], fewest=8)
        return np.vstack([states[rows][:, kept], times[kept]])

    def drawn(places: Array) -> Array:
        return places if timed else places[:-1]

    others = [
        drawn(np.vstack([one.states[rows], one.times]))
        for one in neighbours(analysis.scenario, analysis.equilibria, top)
    ]
    traces = [backdrop(_curve("", theme.broken(others), {"color": FAINT, "width": width * 0.4}))] if others else []
    if pinned is not None:
        places = drawn(track(pinned.times, np.exp(pinned.logs.T)))
        traces.append(_curve(say("Pinned"), places, {"color": MUTED, "width": width, "dash": "dot"}) | {"opacity": 0.5})
    own = track(analysis.path.times, np.exp(analysis.path.logs.T))
    traces.append(_curve(say("Path"), drawn(own), {"color": INK, "width": width}) | _timed(own[-1]))
    marks = _equilibria(analysis, rows, [analysis.scenario.horizon] if timed else [])
    return [*traces, _start(drawn(own)[:, :1], len(rows) + timed), *marks]


def _timed(times: Array) -> Trace:
    """What the play button needs of a curve that it is to follow."""
    return {"customdata": packed(times), "meta": "track", "showlegend": False}


def _start(place: Array, dimensions: int) -> Trace:
    marker = {"symbol": "square", "color": INK, "size": 9 if dimensions == 2 else 4}
    return {"name": say("Start"), **_placed(place), "mode": "markers", "marker": marker}


def _equilibria(analysis: Analysis, rows: list[int], further: list[float]) -> list[Trace]:
    traces = []
    for stability, marker in _MARKERS.items():
        alike = [found for found in analysis.equilibria.isolated if found.stability == stability]
        if alike:
            places = np.array([[*found.point[rows], *further] for found in alike]).T
            size = 12 if len(places) == 2 else 7 if stability == "stable" else 5
            traces.append(
                {
                    "name": capitalised(stability_word(stability)),
                    **_placed(places),
                    "text": [company(analysis.scenario.model, found.present) for found in alike],
                    "mode": "markers",
                    "marker": marker | {"size": size, "line": {"width": 2, "color": marker["color"]}},
                }
            )
    return traces


def _placed(places: Array) -> dict[str, Any]:
    return {key: packed(row) for key, row in zip("xyz", places, strict=False)}


def _curve(name: str, places: Array, style: dict[str, Any]) -> Trace:
    return {"name": name, **_placed(places), "mode": "lines", "line": style}


def _arrows(tails: Array, heads: Array, top: Array) -> Array:
    """One stroke for each arrow and its two barbs. Plotly's arrow markers are far slower to draw."""
    back = 0.4 * (tails - heads)
    aside = 0.45 * np.array([-back[1] * top[0] / top[1], back[0] * top[1] / top[0]])
    return _segments(np.stack([tails, heads, heads + back + aside, heads + back - aside, heads], axis=-1))


def _segments(ends: Array) -> Array:
    return np.concatenate([ends, np.full((*ends.shape[:2], 1), np.nan)], axis=-1).reshape(2, -1)
