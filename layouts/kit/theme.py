"""What all figures share: colours, axes, and compact arrays."""

import base64
import html
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.ndimage import gaussian_filter, maximum_filter

from fishery_core.equations.model import Array, Model
from fishery_core.scenario.scenario import Scenario
from layouts.language.wording import first_year, parameter_title, say, state_title, with_unit

Trace = dict[str, Any]

ACCENT = "#0d5c7d"
INK, MUTED, FAINT, RULE = "#17252f", "#52636f", "#aab6bf", "#e4e9ed"
PALETTE = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
)  # Okabe and Ito's, safe for colour blindness
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_DASHES = {"stock": "solid", "reserve": "dash", "effort": "dot"}
_EYE = (1.4, -1.6, 0.65)
_DRAWING_ERROR = 1e-3  # of the height of a chart
_MOST_POINTS = 4000
_BLUR = 1.4  # cells
_TEXTS = ("name", "text", "hovertext", "ticktext", "legendgroup")
_HOLDS_TEXT = re.compile(r"[xyz]axis|scene|title|annotations|shapes|label$|colorbar|legendgrouptitle")
_MARKUP = re.compile(r"<(?!br>)|\$")

_AXIS = {
    "gridcolor": RULE,
    "zerolinecolor": FAINT,
    "automargin": True,
    "title": {"standoff": 8, "font": {"size": 12}},
    "ticklabelstandoff": 4,
}
_SCENE_AXIS = {
    "gridcolor": "#d5dde3",
    "zerolinecolor": FAINT,
    "showspikes": False,
    "nticks": 5,
    "tickfont": {"size": 11},
}
TEMPLATE = {
    "layout": {
        "font": {"family": "system-ui, 'Segoe UI', Roboto, sans-serif", "size": 12, "color": INK},
        "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
        "paper_bgcolor": "#fff",
        "plot_bgcolor": "#fff",
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "tracegroupgap": 0},
        "hoverlabel": {"bgcolor": "#fff", "bordercolor": FAINT, "font": {"color": INK}, "namelength": -1},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "scene": {"xaxis": _SCENE_AXIS, "yaxis": _SCENE_AXIS, "zaxis": _SCENE_AXIS},
    },
    "data": {"scatter": [{"line": {"width": 2.4}}]},
}


def colour(model: Model, state: str) -> str:
    species = list(dict.fromkeys(one.species for one in model.states))
    return PALETTE[species.index(model.state(state).species) % len(PALETTE)]


def state_line(model: Model, state: str) -> dict[str, Any]:
    return {"color": colour(model, state), "dash": _DASHES[model.state(state).kind]}


def translucent(hex_colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def literal(text: str) -> str:
    """A user's words, as Plotly must be given them if it is not to read them as markup or as TeX."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def packed(values: ArrayLike) -> dict[str, str]:
    """An array as Plotly reads it from bytes, in single precision unless it is too large for that."""
    array = np.asarray(values, float)
    kind = "f8" if np.fmax.reduce(np.abs(array), axis=None, initial=0.0) > 1e37 else "f4"
    spec = {"dtype": kind, "bdata": base64.b64encode(array.astype("<" + kind).tobytes()).decode()}
    return spec | {"shape": ",".join(map(str, array.shape))} if array.ndim > 1 else spec


def line(name: str, x: ArrayLike, y: ArrayLike, style: dict[str, Any], **more: Any) -> Trace:
    return {"name": name, "x": packed(x), "y": packed(y), "mode": "lines", "line": style, **more}


def points(name: str, x: ArrayLike, y: ArrayLike, marker: dict[str, Any], **more: Any) -> Trace:
    return {"name": name, "x": packed(x), "y": packed(y), "mode": "markers", "marker": marker, **more}


def ribbon(name: str, x: Array, low: Array, high: Array, shade: str, opacity: float = 0.2) -> Trace:
    """The area between two curves."""
    filled = {"fill": "toself", "fillcolor": translucent(shade, opacity), "hoveron": "points"}
    return line(name, np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]]), {"width": 0}, **filled)


def region(x: Array, y: Array, inside: NDArray[np.bool_], shade: str, **more: Any) -> Trace:
    """The cells of a grid that are `inside`, as an area with a smooth edge: a contour of their blurred mask."""
    rims = [np.concatenate([[1.5 * at[0] - 0.5 * at[1]], at, [1.5 * at[-1] - 0.5 * at[-2]]]) for at in (x, y)]
    blurred = gaussian_filter(np.pad(inside, 1, "edge").astype(float), _BLUR)
    blurred = np.where(np.pad(inside, 1, "edge") & (maximum_filter(blurred, 5) < 0.5), 0.7, blurred)  # a thin strip
    heights = base64.b64encode(np.round(200 * blurred).astype("u1").tobytes()).decode()
    grid = {"x": packed(rims[0]), "y": packed(rims[1])}
    grid["z"] = {"dtype": "u1", "bdata": heights, "shape": ",".join(map(str, blurred.shape))}
    edge = {"contours": {"type": "constraint", "operation": "<", "value": 100.5}, "line": {"width": 0}}
    return backdrop({"type": "contour", "name": "", **grid, **edge, "fillcolor": shade, **more})


def broken(curves: Iterable[Array]) -> Array:
    """Several curves, each with a row for every axis, as one with gaps between them."""
    return np.hstack([part for curve in curves for part in (curve, np.full((len(curve), 1), np.nan))])


def backdrop(trace: Trace) -> Trace:
    """The trace as scenery, which is left out of the legend, the hover label and the numbers."""
    return trace | {"showlegend": False, "hoverinfo": "skip"}


def axis(title: str, largest: float = 1.0, *, log: bool = False, **more: Any) -> dict[str, Any]:
    """Plain numbers with separators, unless the scale is logarithmic or extreme."""
    if log or not (largest == 0 or 1e-5 < largest < 1e10):
        numbers = {"exponentformat": "power", "hoverformat": ".4~g"}
    else:
        numbers = {"tickformat": ",~r", "hoverformat": ",.4~r"}
    return {"title": {"text": title}, "type": "log" if log else "linear", **numbers, **more}


def time_axis(**more: Any) -> dict[str, Any]:
    """For a real stock, each whole year is named by the calendar."""
    if (first := first_year()) is None:
        return axis(say("Time (years)"), **more)
    names = {str(year): str(first + year) for year in range(int(more["range"][1]) + 2)}
    whole = {"dtick": 1} if more["range"][1] < 8 else {}
    return axis(say("Year"), **more) | {"labelalias": names, "tickformat": "d", "hoverformat": "d", **whole}


def state_axis(model: Model, name: str, largest: float, **more: Any) -> dict[str, Any]:
    title = with_unit(state_title(model, name), model.state(name).unit)
    return axis(title if len(title) < 34 else title.replace(" (", "<br>("), largest, **more)


def parameter_axis(scenario: Scenario, name: str, low: float, high: float, *, log: bool = False) -> dict[str, Any]:
    title = with_unit(parameter_title(scenario.model, name), scenario.model.parameter(name).unit)
    return axis(title, high, log=log, range=np.log10([low, high]).tolist() if log else [low, high])


def here(name: str, x: float, y: float, symbol: str = "circle") -> Trace:
    marker = {"symbol": symbol, "size": 13, "color": "#fff", "line": {"color": INK, "width": 2.5}}
    return points(name, [x], [y], marker, cliponaxis=False)


def figure(traces: Sequence[Trace], **layout: Any) -> dict[str, Any]:
    return {"data": list(traces), "layout": layout}


def without_markup(drawn: dict[str, Any]) -> dict[str, Any]:
    """Whatever names a trace or titles an axis may hold a user's label, which must not be read as markup."""
    return drawn | {"data": _as_text(drawn["data"]), "layout": _as_text(drawn["layout"])}


def _as_text(part: Any, is_text: bool = False) -> Any:
    if isinstance(part, str) and is_text:
        return _MARKUP.sub(lambda sign: literal(sign[0]), part)
    if isinstance(part, dict):
        return {
            key: _as_text(value, key in _TEXTS) if key in _TEXTS or _HOLDS_TEXT.match(key) else value
            for key, value in part.items()
        }
    return [_as_text(item, is_text) for item in part] if isinstance(part, list) else part


def scene_figure(
    traces: Sequence[Trace], axes: Sequence[dict[str, Any]], eye: Sequence[float] = _EYE
) -> dict[str, Any]:
    camera = {"eye": dict(zip("xyz", eye, strict=True)), "center": {"x": 0, "y": 0, "z": -0.22}}
    scene = {**dict(zip(("xaxis", "yaxis", "zaxis"), axes, strict=True)), "aspectmode": "cube", "camera": camera}
    legend = {"y": 1, "yanchor": "top", "bgcolor": "rgba(255,255,255,0)"}
    return figure(traces, scene=scene, margin=dict.fromkeys("lrtb", 0), legend=legend, uirevision="space")


def needed(times: Array, curves: Array, fewest: int = 40, slack: float = 1) -> NDArray[np.intp]:
    """The indices of the points that it takes to draw these curves, one in each row, to `slack` pixels.

    A chord of length h misses a curve by h² f''/8, so points are spread by the root of f''.
    """
    if len(times) <= fewest:
        return np.arange(len(times))
    with np.errstate(all="ignore"):
        steps = times[1:] - times[:-1]
        high, low = curves.max(axis=1, keepdims=True), curves.min(axis=1, keepdims=True)
        slopes = (curves[:, 1:] - curves[:, :-1]) / (steps * np.maximum(high - low, 1e-3 * np.abs(high)))
        bends = np.fmax.reduce(np.abs(slopes[:, 1:] - slopes[:, :-1]), initial=0.0)
        weights = np.sqrt(bends * steps[1:] / (8 * slack * _DRAWING_ERROR)) + fewest * steps[1:] / (
            times[-1] - times[0]
        )
    count = np.cumsum(np.fmin(weights, 1.0))
    count = np.floor(count * min(1.0, _MOST_POINTS / count[-1]))
    return np.concatenate([[True, count[0] > 0], count[1:] > count[:-1], [True]]).nonzero()[0]
