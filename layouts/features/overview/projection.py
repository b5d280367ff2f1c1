"""A portrait in space, drawn flat: for a browser with no WebGL, and for the moments before plotly.js has come."""

from typing import Any

import numpy as np

from fishery_core.equations.model import Array
from layouts.documents.svg import unpacked
from layouts.kit import theme
from layouts.kit.elements import Figure
from layouts.kit.theme import FAINT, MUTED, RULE, Trace, backdrop, broken, line, packed
from layouts.language.wording import number, say

# Where a step along each axis of the unit cube goes on the page. The second axis recedes.
_OBLIQUE = np.array([[1.0, 0.45, 0.0], [0.0, 0.35, 1.0]])
_ACROSS, _UP = (-0.06, 1.5), (-0.14, 1.42)
_BOX = ("000 100 110 010 000", "001 011 010", "011 111 110")  # the floor and the far walls, as runs of corners
_SHRUNK = {"width": 0.5, "size": 1.7}  # a scene's lines and markers, to look the same on a flat chart


def projected(space: Figure) -> Figure:
    axes = [space["layout"]["scene"][f"{key}axis"] for key in "xyz"]
    tops = np.array([axis["range"][1] or 1.0 for axis in axes])[:, None]
    cubes = [np.array([unpacked(trace[key]) for key in "xyz"]) / tops for trace in space["data"]]
    box = broken(np.array([list(corner) for corner in run.split()], float).T for run in _BOX)
    edges = broken(np.column_stack([np.zeros(3), end]) for end in np.eye(3))
    marked = np.hstack([cube for trace, cube in zip(space["data"], cubes, strict=True) if trace["mode"] == "markers"])
    # A line down to the floor shows how far back a point stands.
    stems = broken(np.column_stack([point, point * [1, 1, 0]]) for point in marked.T)
    scenery = [
        _scenery(box, {"color": RULE, "width": 1.5}),
        _scenery(edges, {"color": MUTED, "width": 1.2}),
        _scenery(stems, {"color": FAINT, "width": 1, "dash": "dot"}),
    ]
    hidden = {"visible": False, "fixedrange": True, "title": {"text": ""}}
    return theme.figure(
        [*scenery, *(_flat(trace, cube, tops) for trace, cube in zip(space["data"], cubes, strict=True))],
        xaxis=hidden | {"range": _ACROSS},
        yaxis=hidden | {"range": _UP},
        annotations=[
            _named(axis, place)
            for axis, place in zip(axes, ((1, -0.13, "right"), (0.47, 0.36, "left"), (0, 1.01, "left")), strict=True)
        ],
        meta={"numbers": space},
    )


def _scenery(places: Array, style: dict[str, Any]) -> Trace:
    x, y = _OBLIQUE @ places
    return backdrop(line("", x, y, style))


def _flat(trace: Trace, cube: Array, tops: Array) -> Trace:
    x, y = _OBLIQUE @ cube
    flat: Trace = {key: value for key, value in trace.items() if key not in ("z", "type")} | {
        "x": packed(x),
        "y": packed(y),
    }
    for part, size in (("line", "width"), ("marker", "size")):
        if part in flat:
            flat[part] = flat[part] | {size: flat[part][size] * _SHRUNK[size]}
    if trace["mode"] != "markers":
        return flat | {"hoverinfo": trace.get("hoverinfo", "none")}
    levels = [", ".join(map(number, point)) for point in (cube * tops).T.tolist()]
    names = trace.get("text", [trace["name"]] * len(levels))
    return flat | {
        "hovertext": [f"{name}: {own}" for name, own in zip(names, levels, strict=True)],
        "hoverinfo": "text",
    }


def _named(axis: dict[str, Any], place: tuple[float, float, str]) -> dict[str, Any]:
    x, y = ((at - low) / (high - low) for at, (low, high) in zip(place[:2], (_ACROSS, _UP), strict=True))
    text = say("{name}, to {top}", name=axis["title"]["text"], top=float(axis["range"][1]))
    font = {"size": 12, "color": MUTED} | axis["title"].get("font", {})
    anchors = {"xref": "paper", "yref": "paper", "xanchor": place[2], "yanchor": "bottom"}
    return {"text": text, "x": x, "y": y, **anchors, "font": font, "showarrow": False}
