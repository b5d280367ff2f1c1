"""The stock, and the catch or the income, under each plan."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishery_core.advice.plans.comparison import Plans
from fishery_core.advice.plans.outcome import PlanOutcome
from fishery_core.equations.model import Array
from layouts.features.stock.plan.words import money_scale, title_of
from layouts.kit import theme
from layouts.kit.charts.records import year_axis
from layouts.kit.elements import Figure
from layouts.kit.theme import INK, MUTED, PALETTE, Trace, line, literal, points, ribbon
from layouts.language.wording import number, say

# Carrying on, the chosen plan, and those that are kept.
LOOKS: tuple[dict[str, Any], ...] = (
    {"color": MUTED, "width": 2, "dash": "dash"},
    {"color": PALETTE[0], "width": 3.2},
    {"color": PALETTE[1], "width": 1.8},
    {"color": PALETTE[2], "width": 1.8, "dash": "dashdot"},
    {"color": PALETTE[3], "width": 1.8, "dash": "dot"},
)


def _lines(found: Plans, rows: Sequence[Array]) -> list[Trace]:
    return [
        line(literal(title_of(one.plan, found)), found.years, row, look)
        for one, row, look in zip(found.plans, rows, LOOKS, strict=False)
    ]


def _named(text: str, x: float, y: float, shade: str, *, above: bool = True) -> dict[str, object]:
    """`x` and `y` are shares of the chart."""
    place = {"xref": "paper", "yref": "paper", "x": x, "y": y, "xanchor": "right" if x else "left"}
    look = {"font": {"color": shade, "size": 12}, "showarrow": False, "yanchor": "bottom" if above else "top"}
    return {"text": text, **place, **look}


def _chart(
    found: Plans,
    traces: list[Trace],
    ends: Sequence[float],
    title: str,
    span: tuple[float, float],
    *marks: dict[str, object],
) -> Figure:
    """Carrying on and the chosen plan are named at their `ends`. Margins are fixed, so a drag shifts nothing."""
    usual, chosen = ((end - span[0]) / (span[1] - span[0]) for end in ends[:2])
    names = [
        _named(say("Carry on"), 1, usual, MUTED, above=usual > chosen),
        _named(say("This plan"), 1, chosen, PALETTE[0], above=usual <= chosen),
    ]
    return theme.figure(
        traces,
        xaxis=year_axis(range=[found.years[0] - 0.4, found.years[-1]], automargin=False),
        yaxis=theme.axis(literal(title), span[1], range=list(span), nticks=5, automargin=False),
        margin={"l": 38 + 8 * max(*(len(number(end, 2)) for end in span), 3), "b": 42},
        showlegend=False,
        annotations=[*names, *marks],
    )


def stock_figure(found: Plans) -> Figure:
    chosen, years = found.plans[1], np.array(found.years, float)
    top = max(2.0, float(np.ceil(2.2 * max(one.fan[1].max() for one in found.plans))) / 2)
    level = {"color": INK, "width": 1, "dash": "dot"}
    traces = [
        ribbon(say("8 futures in 10"), years, chosen.fan[0], np.minimum(chosen.fan[2], top), PALETTE[0], 0.13),
        theme.backdrop(line(say("MSY level"), years[[0, -1]], [1, 1], level)),
        *_lines(found, [one.fan[1] for one in found.plans]),
    ]
    ends = [float(one.fan[1, -1]) for one in found.plans]
    return _chart(
        found, traces, ends, say("Stock ÷ its MSY level"), (0, top), _named(say("MSY level"), 0, 1 / top, INK)
    )


def _yearly(one: PlanOutcome, *, income: bool) -> Array:
    return one.income if income and one.income is not None else one.catch


def yield_figure(found: Plans, *, income: bool) -> Figure:
    rows = [_yearly(one, income=income) for one in found.plans]
    size, scale = money_scale(float(np.abs(rows).max())) if income else (1.0, "")
    rows = [row / size for row in rows]
    traces, top = _lines(found, rows), 1.15 * max(float(np.max(rows)), 0.0 if income else found.advice) or 1.0
    title = say("Catch ({unit})", unit=found.unit) if found.unit else say("Catch")
    if income:
        title = say("Income ({scale})", scale=scale) if scale else say("Income")
    else:
        marker = {"symbol": "diamond", "size": 11, "color": "#fff", "line": {"color": INK, "width": 2}}
        traces.append(points(say("The advice"), found.years[:1], [found.advice], marker))
    advised = [] if income else [_named("  " + say("The advice"), 0, found.advice / top - 0.02, INK, above=False)]
    span = (min(1.1 * float(np.min(rows)), 0.0), top)
    return _chart(found, traces, [float(row[-1]) for row in rows], title, span, *advised)
