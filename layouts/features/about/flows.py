"""The diagram of a model: who eats whom, who moves where, and who fishes what."""

import base64
import math
import textwrap
from html import escape

from fishery_core.equations.model import Model
from layouts.kit.theme import INK, MUTED, colour, translucent
from layouts.language.wording import say, sentence, state_title

_WIDTH, _HEIGHT = 150, 52
_ACROSS, _DOWN = 270, 112
_LIFT = 22  # of an arch, for each column that it crosses
_Place = tuple[float, float]


def flow_diagram(model: Model) -> str:
    """An SVG image as a data address: a column for each species, with reserves above and fleets below."""
    species = list(dict.fromkeys(stock.species for stock in model.stocks))
    first = 0 if any(stock.kind == "reserve" for stock in model.stocks) else 1
    places = {
        stock.name: _place(species.index(stock.species), (stock.kind != "reserve") - first) for stock in model.stocks
    }
    words = {
        "predation": say("eaten by"),
        "migration": say("move to"),
        "competition": say("hold back"),
        "support": say("add to"),
    }
    pairs = {(arrow.source, arrow.target) for arrow in model.flows}
    parts, rise = [], 0.0
    for arrow in model.flows:
        source, target = places[arrow.source], places[arrow.target]
        returning = (arrow.target, arrow.source) in pairs and source > target
        if source[1] == target[1] and (returning or abs(target[0] - source[0]) > _ACROSS):
            lift = _LIFT * (abs(target[0] - source[0]) / _ACROSS + 0.5 * returning)
            parts.append(_arch(source, target, lift, words[arrow.kind]))
            rise = max(rise, lift + 16)
        else:
            parts.append(_arrow(source, target, words[arrow.kind]))
    for fleet in model.fleets:
        boats = _place(species.index(model.state(fleet.stock).species), 2 - first)
        parts += [_arrow(places[fleet.stock], boats, say("caught by")), _box(boats, sentence(fleet.label), MUTED)]
    parts += [
        _box(places[stock.name], state_title(model, stock.name), colour(model, stock.name), stock.kind == "reserve")
        for stock in model.stocks
    ]
    width, height = (
        _ACROSS * (len(species) - 1) + _WIDTH + 8,
        _DOWN * (1 + bool(model.fleets) - first) + _HEIGHT + 8 + rise,
    )
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 {-rise} {width} {height}" '
        f'font-family="system-ui, sans-serif" font-size="14" text-anchor="middle" fill="{INK}">'
        '<marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="7" markerHeight="7" orient="auto">'
        f'<path d="M0 0 8 4 0 8z" fill="{MUTED}"/></marker>{"".join(parts)}</svg>'
    )
    return "data:image/svg+xml;base64," + base64.b64encode(drawing.encode()).decode()


def _place(column: int, row: int) -> _Place:
    return 4 + _WIDTH / 2 + column * _ACROSS, 4 + _HEIGHT / 2 + row * _DOWN


def _box(place: _Place, label: str, stroke: str, dashed: bool = False) -> str:
    x, y = place
    lines = textwrap.wrap(label, 17, max_lines=3, placeholder="…")
    text = "".join(
        f'<text x="{x}" y="{y + 5 + 17 * (i - (len(lines) - 1) / 2)}">{escape(line)}</text>'
        for i, line in enumerate(lines)
    )
    return (
        f'<rect x="{x - _WIDTH / 2}" y="{y - _HEIGHT / 2}" width="{_WIDTH}" height="{_HEIGHT}" rx="10" '
        f'stroke="{stroke}" fill="{translucent(stroke, 0.08)}" stroke-width="2" '
        f'stroke-dasharray="{"7 4" if dashed else "none"}"/>{text}'
    )


def _arch(source: _Place, target: _Place, lift: float, label: str) -> str:
    """An arrow over the boxes, where a straight one would cross a box or another arrow."""
    top, middle = source[1] - _HEIGHT / 2 - 3, (source[0] + target[0]) / 2
    inwards = math.copysign(_WIDTH / 5, target[0] - source[0])
    return (
        f'<path d="M{source[0] + inwards} {top}Q{middle} {top - 2 * lift} {target[0] - inwards} {top}" fill="none" '
        f'stroke="{MUTED}" stroke-width="1.5" marker-end="url(#tip)"/>'
        f'<text x="{middle}" y="{top - lift - 4}" font-size="12" fill="{MUTED}">{escape(label)}</text>'
    )


def _arrow(source: _Place, target: _Place, label: str) -> str:
    dx, dy = target[0] - source[0], target[1] - source[1]
    inside = min((_WIDTH / 2 + 4) / abs(dx) if dx else math.inf, (_HEIGHT / 2 + 4) / abs(dy) if dy else math.inf)
    x, y = source[0] + dx / 2, source[1] + dy / 2
    beside = f'x="{x + 4}" y="{y - 8}"' if dx else f'x="{x + 8}" y="{y + 2}" text-anchor="start"'
    return (
        f'<path d="M{source[0] + inside * dx} {source[1] + inside * dy}'
        f'l{(1 - 2 * inside) * dx} {(1 - 2 * inside) * dy}" '
        f'stroke="{MUTED}" stroke-width="1.5" marker-end="url(#tip)"/>'
        f'<text {beside} font-size="12" fill="{MUTED}">{escape(label)}</text>'
    )
