"""Draws the page's flat figures as SVG, for a briefing that needs no script.

Plotly's own export drives a browser, and Matplotlib needs a writable disk, so neither suits the container.
"""

import base64
import html
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fishery_core.equations.model import Array
from layouts.kit.elements import Figure
from layouts.kit.theme import INK, MUTED, RULE, Trace
from layouts.language.wording import number

_WIDTH, _HEIGHT = 360, 200
_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 350, 6, 168
_BLEED = 4  # room for a marker on the edge
_FRAME = f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-size="9" fill="{INK}"'
_DASHES = {"dash": "6 4", "dot": "1.5 3", "dashdot": "6 3 1.5 3"}


@dataclass(frozen=True)
class _Scale:
    low: float
    high: float
    start: float
    end: float

    def __call__(self, values: Any) -> Any:
        return self.start + (values - self.low) * ((self.end - self.start) / (self.high - self.low))

    def ticks(self) -> list[float]:
        """Round values, about 40 units apart on the page, and never fewer than two."""
        rough = (self.high - self.low) / max(abs(self.end - self.start) / 40, 2.5)
        power = 10.0 ** math.floor(math.log10(rough))
        steps = [size * power for size in (1, 2, 5, 10) if size * power <= (self.high - self.low) / 2]
        step = next((one for one in steps if one >= 0.8 * rough), steps[-1])
        return [i * step for i in range(math.ceil(self.low / step), math.floor(self.high / step + 1e-9) + 1)]


def unpacked(values: Any) -> Array:
    if isinstance(values, dict):
        return np.frombuffer(base64.b64decode(values["bdata"]), "<" + values["dtype"]).astype(float)
    return np.array(values, float)


def _text(markup: str) -> str:
    """Plotly's markup, in which a user's words are already escaped, as text for SVG or HTML."""
    return html.escape(html.unescape(markup))


def _scale(axis: dict[str, Any], arrays: list[Array], start: float, end: float, *, from_zero: bool) -> _Scale:
    values = np.concatenate([*arrays, [0.0] * from_zero])
    low, high = axis.get("range") or (np.nanmin(values), np.nanmax(values))
    room = 0.0 if "range" in axis else 0.03 * (high - low)
    return _Scale(low - room * (low != 0), high + room if high > low else low + 1, start, end)


def svg_of(figure: Figure, label: str) -> str:
    """The drawing, and its legend as HTML."""
    layout = figure["layout"]
    keys = [_key(trace) for trace in figure["data"] if trace.get("showlegend", "annotations" not in layout)]
    shaded = [shape for shape in layout.get("shapes", ()) if "path" in shape]
    keys += [_key({"name": one["name"], "fill": 1, "fillcolor": one["fillcolor"]}) for one in shaded]
    drawing = f'<svg {_FRAME} role="img" aria-label="{html.escape(label)}">{_parts(figure)}</svg>'
    return f'{drawing}<p class="legend">{"".join(keys)}</p>'


def picture_of(figure: Figure) -> str:
    """The drawing as a file of its own."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {_FRAME} font-family="system-ui, sans-serif">{_parts(figure)}</svg>'
    )


def _parts(figure: Figure) -> str:
    layout, traces = figure["layout"], figure["data"]
    if layout["xaxis"].get("visible") is False:
        return _without_axes(figure)
    across = _scale(layout["xaxis"], [unpacked(trace["x"]) for trace in traces], _LEFT, _RIGHT, from_zero=False)
    first = int(layout["xaxis"].get("labelalias", {}).get("0", 0))
    parts = [
        f'<text x="{across(tick):.1f}" y="{_BOTTOM + 12}" text-anchor="middle">{first + tick:g}</text>'
        for tick in across.ticks()
    ]
    title = _text(layout["xaxis"]["title"]["text"])
    parts.append(f'<text x="{(_LEFT + _RIGHT) / 2}" y="{_HEIGHT - 5}" text-anchor="middle">{title}</text>')
    shapes = layout.get("shapes", ())
    for shape in (one for one in shapes if "path" in one):  # their x is in years, and their y a share of the height
        slope = (_RIGHT - _LEFT) / (across.high - across.low)
        matrix = f"{slope} 0 0 {_TOP - _BOTTOM} {across(0.0)} {_BOTTOM}"
        parts.append(_clipped(f'<path d="{shape["path"]}" transform="matrix({matrix})" fill="{shape["fillcolor"]}"/>'))
    for name in [name for name in ("y", "y2") if "yaxis" + name[1:] in layout]:
        axis, own = layout["yaxis" + name[1:]], [trace for trace in traces if trace.get("yaxis", "y") == name]
        bottom, top = (_BOTTOM + share * (_TOP - _BOTTOM) for share in axis.get("domain", (0, 1)))
        up = _scale(axis, [unpacked(trace["y"]) for trace in own], bottom, top, from_zero=True)
        levels = [
            _corner(one, across, up) if "label" in one and one["type"] == "rect" else _level(one, up)
            for one in shapes
            if "y0" in one
        ]
        parts += [*_y_axis(axis, up), *levels, _clipped("".join(_drawn(trace, across, up) for trace in own))]
    return "".join([*parts, *map(_annotation, layout.get("annotations", ()))])


def _without_axes(figure: Figure) -> str:
    """It is moved left, over the room that an axis would have had."""
    layout = figure["layout"]
    across, up = (
        _scale(layout["xaxis"], [], _LEFT, _RIGHT, from_zero=True),
        _scale(layout["yaxis"], [], _BOTTOM, _TOP, from_zero=True),
    )
    parts = [*(_drawn(trace, across, up) for trace in figure["data"]), *map(_annotation, layout["annotations"])]
    return f'<g transform="translate(-{_LEFT // 2} 12)">{"".join(parts)}</g>'


def _clipped(marks: str) -> str:
    """An inner svg hides whatever lies beyond the years that are shown."""
    width = _RIGHT - _LEFT + 2 * _BLEED
    return (
        f'<svg x="{_LEFT - _BLEED}" width="{width}" height="{_HEIGHT}" '
        f'viewBox="{_LEFT - _BLEED} 0 {width} {_HEIGHT}">{marks}</svg>'
    )


def _level(shape: dict[str, Any], up: _Scale) -> str:
    paint = _paint({"mode": "lines", "line": shape["line"]})
    return f'<path d="M{_LEFT} {up(shape["y0"]):.1f}H{_RIGHT}" {paint}/>'


def _corner(shape: dict[str, Any], across: _Scale, up: _Scale) -> str:
    """A quadrant of a Kobe plot, with its name."""
    left, right, bottom, top = across(shape["x0"]), across(shape["x1"]), up(shape["y0"]), up(shape["y1"])
    place = f'x="{right - 3:.1f}" text-anchor="end"' if shape["x0"] else f'x="{left + 3:.1f}"'
    height = top + 9 if shape["y0"] > 0 else bottom - 3
    return (
        f'<path d="M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}z" fill="{shape["fillcolor"]}"/>'
        f'<text {place} y="{height:.1f}" font-size="7">{_text(shape["label"]["text"])}</text>'
    )


def _annotation(note: dict[str, Any]) -> str:
    x, y = _LEFT + note["x"] * (_RIGHT - _LEFT), _BOTTOM + note["y"] * (_TOP - _BOTTOM) - 3
    look = f'fill="{note["font"]["color"]}" font-size="{0.75 * note["font"]["size"]}"'
    anchor, y = "start" if note.get("xanchor") == "left" else "end", y + 11 * (note.get("yanchor") == "top")
    return f'<text x="{x}" y="{y:.1f}" text-anchor="{anchor}" {look}>{_text(note["text"])}</text>'


def _y_axis(axis: dict[str, Any], up: _Scale) -> list[str]:
    parts = [
        f'<path d="M{_LEFT} {up(tick):.1f}H{_RIGHT}" stroke="{MUTED if tick == 0 else RULE}" stroke-width="0.6"/>'
        f'<text x="{_LEFT - 4}" y="{up(tick) + 3:.1f}" text-anchor="end">{number(tick)}</text>'
        for tick in up.ticks()
    ]
    lines = axis["title"]["text"].replace("<br>", " ").replace(" (", "\n(").splitlines()
    middle = (up.start + up.end) / 2
    return parts + [
        f'<text transform="translate({8 + 10 * i} {middle}) rotate(-90)" '
        f'text-anchor="middle" font-size="8">{_text(line)}</text>'
        for i, line in enumerate(lines)
    ]


def _paint(trace: Trace) -> str:
    if trace.get("fill") or trace.get("mode") != "lines":
        stroke = f' stroke="{rim["color"]}"' if (rim := trace.get("marker", {}).get("line")) else ""
        return f'fill="{trace.get("fillcolor") or trace["marker"]["color"]}"{stroke}'
    style = trace["line"]
    dashes, width = _DASHES.get(style.get("dash"), "none"), 0.7 * style.get("width", 2.4)
    return f'fill="none" stroke="{style["color"]}" stroke-width="{width:.1f}" stroke-dasharray="{dashes}"'


def _drawn(trace: Trace, across: _Scale, up: _Scale) -> str:
    places = np.array([across(unpacked(trace["x"])), up(unpacked(trace["y"]))]).T
    is_drawn = np.isfinite(places).all(axis=1)
    places, begins = places[is_drawn], np.append(True, ~is_drawn[:-1])[is_drawn]
    if trace.get("mode") == "markers":
        places = places[places[:, 1] >= up.end]
    if trace.get("type") == "bar":
        half = 0.4 * abs(across(1.0) - across(0.0))
        outline = "".join(f"M{x - half:.1f} {up(0.0):.1f}V{y:.1f}h{2 * half:.1f}V{up(0.0):.1f}z" for x, y in places)
    elif trace["mode"] == "markers":
        outline = "".join(f"M{x - 2:.1f} {y:.1f}a2 2 0 1 0 4 0a2 2 0 1 0-4 0" for x, y in places)
    else:
        moves = np.where(begins, "M", " ").tolist()
        outline = "".join(f"{move}{x:.1f} {y:.1f}" for move, (x, y) in zip(moves, places.tolist(), strict=True))
    return f'<path d="{outline}" {_paint(trace)} opacity="{trace.get("opacity", 1)}"/>'


def _key(trace: Trace) -> str:
    outline = "M0 4H18" if trace.get("mode") == "lines" and not trace.get("fill") else "M5 0h8v8h-8z"
    swatch = f'<svg viewBox="0 0 18 8" aria-hidden="true"><path d="{outline}" {_paint(trace)}/></svg>'
    return f"<span>{swatch}{_text(trace['name'])}</span>"
