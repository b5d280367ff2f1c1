"""Policies side by side: their paths overlaid, and catch against risk."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fishery_core.dynamics.paths.path import Path
from fishery_core.dynamics.paths.yearly import YearlyTotals
from fishery_core.equations.model import Array
from fishery_core.management.risk import ACCEPTED_RISK, Risk
from fishery_core.scenario.scenario import Scenario
from layouts.kit import theme
from layouts.kit.charts.series import swing_envelope
from layouts.kit.charts.story import limit_marks
from layouts.kit.elements import Figure
from layouts.kit.theme import INK, MUTED, line, literal, needed
from layouts.language.wording import in_own_unit, say, state_title

# None of them is a species' colour, or a rung's.
_BARE = "#8a97a1"
_SHADES = (INK, "#8a4b2a", "#7b3fb5", "#0e8ea3", "#b5368a", "#7a6a12")
_MOST_STEPS = 100
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "star")


def shades(scenarios: Sequence[Scenario]) -> list[str]:
    """Beside policies with measures, the first with none is always grey."""
    bare = (
        next((one for one in scenarios if not one.is_managed), None) if any(s.is_managed for s in scenarios) else None
    )
    others = iter(_SHADES)
    return [_BARE if one is bare else next(others) for one in scenarios]


def _overlaid(paths: Sequence[Path], names: Sequence[str], curve: Callable[[Path], Array], title: str) -> Figure:
    traces, top = [], 0.0
    for path, name, shade, dash in zip(
        paths, names, shades([path.scenario for path in paths]), theme.DASHES, strict=False
    ):
        times, values = path.times, curve(path)[None]
        if envelope := swing_envelope(path, values):
            times, values, low, high = envelope
            traces.append(theme.backdrop(theme.ribbon("", times, low[0], high[0], shade, 0.12)))
            top = max(top, float(high.max()))
        kept, top = needed(times, values), max(top, float(values.max()))
        traces.append(line(literal(name), times[kept], values[0, kept], {"color": shade, "dash": dash, "width": 2}))
    return _over_time(traces, paths[0].scenario.horizon, title, top)


def _over_time(traces: Sequence[theme.Trace], horizon: float, title: str, top: float) -> Figure:
    return theme.figure(
        traces,
        xaxis=theme.time_axis(range=[0, horizon]),
        yaxis=theme.axis(title, top, range=[0, 1.08 * top or 1]),
        hovermode="x unified",
        showlegend=False,
    )


def stocks_figure(paths: Sequence[Path], names: Sequence[str], stock: str, limit: float | None) -> Figure:
    model = paths[0].scenario.model
    drawn = _overlaid(paths, names, lambda path: path.series[stock], in_own_unit(state_title(model, stock)))
    shapes, labels = limit_marks(model, {stock: limit} if limit else {}, drawn["layout"]["yaxis"]["range"][1])
    drawn["layout"] |= {"shapes": shapes, "annotations": labels}
    return drawn


def catches_figure(paths: Sequence[Path], totals: Sequence[YearlyTotals | None], names: Sequence[str]) -> Figure:
    """Each year's total as a step. Where some policy has no totals, all are drawn as rates."""
    horizon, catches = paths[0].scenario.horizon, [one.total_catch for one in totals if one]
    if len(catches) < len(paths) or horizon < 1:
        return _overlaid(paths, names, lambda path: sum(path.catch.values(), 0 * path.times), say("Catch rate"))
    years, traces = np.arange(int(horizon), dtype=float), []
    for catch, name, shade, dash in zip(
        catches, names, shades([p.scenario for p in paths]), theme.DASHES, strict=False
    ):
        style = {"color": shade, "dash": dash, "width": 2, "shape": "hv" if horizon <= _MOST_STEPS else "linear"}
        kept = needed(years, catch[None], _MOST_STEPS)
        traces.append(line(literal(name), years[kept], catch[kept], style))
        traces.append(theme.backdrop(line("", years[-1] + np.arange(2), catch[[-1, -1]], style)))
    return _over_time(traces, horizon, in_own_unit(say("Catch a year")), float(np.max(catches)))


def trade_off_figure(risks: Sequence[Risk], names: Sequence[str]) -> Figure:
    """Up and to the left is better."""
    traces = [
        theme.points(
            literal(name),
            [100 * risk.judged],
            [risk.catch],
            {"color": shade, "symbol": symbol, "size": 13},
            cliponaxis=False,
        )
        for risk, name, shade, symbol in zip(
            risks, names, shades([risk.scenario for risk in risks]), _SYMBOLS, strict=False
        )
        if risk.judged is not None
    ]
    right, top = max(12.0, *(110 * (risk.judged or 0) for risk in risks)), max(risk.catch for risk in risks)
    accepted: dict[str, Any] = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "x0": 100 * ACCEPTED_RISK}
    accepted |= {"x1": accepted["x0"], "line": {"color": MUTED, "width": 1, "dash": "dot"}}
    label = {"text": say("accepted"), "x": accepted["x0"], "y": 0, "yref": "paper", "showarrow": False}
    label |= {"xanchor": "left", "yanchor": "bottom", "font": {"size": 10, "color": MUTED}}
    return theme.figure(
        traces,
        xaxis=theme.axis(say("Risk (%)"), range=[-0.04 * right, right]),
        yaxis=theme.axis(in_own_unit(say("Mean catch")), top, range=[0, 1.15 * top or 1]),
        shapes=[accepted],
        annotations=[label],
        showlegend=False,
    )
