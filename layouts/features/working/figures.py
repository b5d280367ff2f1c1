"""The eigenvalues on the complex plane, and the ranked elasticities."""

import textwrap
from collections.abc import Sequence

import numpy as np

from fishery_core.dynamics.equilibria.stability import INFINITE
from layouts.kit import theme
from layouts.kit.elements import Figure
from layouts.language.wording import number, say

_FADES, _GROWS = "#0b6b4b", "#a32b1c"
_LABEL_WIDTH = 24  # characters


def plane_figure(eigenvalues: Sequence[complex]) -> Figure:
    """Zero is always in view, since all turns on which side of it a point lies."""
    values = np.array([value for value in eigenvalues if abs(value) < INFINITE], complex)
    reach = float(np.abs(values).max(initial=0.0)) or 1.0
    left = min(values.real.min(initial=0.0), -0.3 * reach) - 0.15 * reach
    right = max(values.real.max(initial=0.0), 0.3 * reach) + 0.15 * reach
    height = 1.5 * max(np.abs(values.imag).max(initial=0.0), 0.3 * reach)
    kinds = [
        (say("Fades"), values.real < 0, "circle", _FADES),
        (say("Undecided"), values.real == 0, "diamond", theme.INK),
        (say("Grows"), values.real > 0, "triangle-up", _GROWS),
    ]
    edge = {"color": "#fff", "width": 1}
    traces = [
        theme.points(name, values.real[own], values.imag[own], {"symbol": mark, "size": 13, "color": c, "line": edge})
        for name, own, mark, c in kinds
        if own.any()
    ]
    sides = [(left, say("Fades"), _FADES, "left"), (right, say("Grows"), _GROWS, "right")]
    band = {"type": "rect", "yref": "paper", "x0": 0, "y0": 0, "y1": 1, "line": {"width": 0}, "layer": "below"}
    caption = {"yref": "paper", "y": 1, "yanchor": "top", "showarrow": False}
    return theme.figure(
        traces,
        xaxis=theme.axis(say("Real part (per year)"), reach, range=[left, right], zerolinecolor=theme.INK),
        yaxis=theme.axis(say("Imaginary part (swings)"), reach, range=[-height, height]),
        shapes=[band | {"x1": x, "fillcolor": theme.translucent(shade, 0.07)} for x, _, shade, _ in sides],
        annotations=[caption | {"x": x, "text": t, "font": {"color": c}, "xanchor": side} for x, t, c, side in sides],
        showlegend=False,
    )


def ranking_figure(ranked: Sequence[tuple[str, float]], quantity: str) -> Figure:
    """`ranked` has each parameter's title and elasticity, the largest first."""
    titles, values = [title for title, _ in ranked], np.array([value for _, value in ranked])
    ranks = list(range(1, len(ranked) + 1))
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": quantity,
        "x": theme.packed(values),
        "y": ranks,
        "text": titles,
        "hovertemplate": "%{text}: %{x:+.3~g}%<extra></extra>",
        "textposition": "none",
        "marker": {"color": [theme.PALETTE[int(value < 0)] for value in values]},
    }
    labels = ["<br>".join(textwrap.wrap(title, _LABEL_WIDTH, max_lines=2, placeholder="…")) for title in titles]
    beside = {"xanchor": "left", "xshift": 2, "showarrow": False}
    reach = float(np.abs(values).max())
    span = [min(values.min(), 0) - 0.05 * reach, max(values.max(), 0) + 0.6 * reach]
    return theme.figure(
        [bars],
        xaxis=theme.axis(say("Change (%)"), reach, range=span, zerolinecolor=theme.INK, fixedrange=True),
        yaxis={"tickvals": ranks, "ticktext": labels, "range": [len(ranks) + 0.5, 0.5], "showgrid": False}
        | {"tickfont": {"size": 11}, "fixedrange": True},
        annotations=[
            beside | {"x": max(value, 0), "y": rank, "text": "+" * (value > 0) + number(value)}
            for rank, value in zip(ranks, values.tolist(), strict=True)
        ],
        showlegend=False,
    )
