"""The Kobe plot: the stock against the fishing, each over its level at MSY."""

from typing import Any

from fishery_core.equations.model import Array
from fishery_core.production.kobe import QUADRANTS
from layouts.kit import theme
from layouts.kit.elements import Figure
from layouts.kit.theme import INK, here, line, points
from layouts.kit.words.kobe import quadrant_name
from layouts.language.wording import say

_BAND = 0.15  # of the height, above and beneath all data, for the names of the quadrants
_SHADES = {"green": "#cdebd9", "yellow": "#fbf0b8", "orange": "#fbd9ae", "red": "#f3bcb3"}


def kobe_figure(
    years: Array, stock: Array, pressure: Array, *, safe: bool = True, reach: tuple[float, float] = (0, 0)
) -> Figure:
    """The best corner is green only in a fishery that is `safe`. The axes go at least as far as `reach`."""
    right, top = (
        max(2.0, 1.08 * max(float(stock.max()), reach[0])),
        max(2.0, 1.08 * max(float(pressure.max()), reach[1])),
    )
    shapes: list[dict[str, Any]] = []
    for quadrant, (healthy, over) in QUADRANTS.items():
        colour = theme.RULE if quadrant == "green" and not safe else _SHADES[quadrant]
        x, y = (1, right) if healthy else (0, 1), (1, (1 + _BAND) * top) if over else (-_BAND * top, 1)
        place = f"{'top' if over else 'bottom'} {'right' if healthy else 'left'}"
        label = {"text": quadrant_name(quadrant), "textposition": place, "font": {"size": 11}, "padding": 5}
        corners = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1]}
        shapes.append(
            {"type": "rect", **corners, "fillcolor": colour, "line": {"width": 0}, "layer": "below", "label": label}
        )
    named = [say("Year {year}", year=f"{year:.4g}") for year in years]
    traces = [
        line(say("Path"), stock, pressure, {"color": INK, "width": 1.8}, text=named),
        points(say("Start"), stock[:1], pressure[:1], {"symbol": "square", "color": INK, "size": 9}),
        here(say("End"), float(stock[-1]), float(pressure[-1])),
    ]
    return theme.figure(
        traces,
        xaxis=theme.axis(say("Stock ÷ its level at MSY"), range=[0, right], showgrid=False),
        yaxis=theme.axis(say("Fishing ÷ its level at MSY"), range=[-_BAND * top, (1 + _BAND) * top], showgrid=False),
        shapes=shapes,
    )
