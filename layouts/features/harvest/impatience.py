"""How the discounted optimum slides from MEY towards open access as the discount rate rises."""

from collections.abc import Callable, Mapping

from fishery_core.equations.model import BIOMASS, EFFORT, Model
from fishery_core.findings.harvest_options import Options
from fishery_core.management.targets import DiscountedPoint, ReferencePoint
from fishery_core.scenario.links import DISCOUNT
from fishery_core.scenario.scenario import Scenario
from layouts.kit import theme
from layouts.kit.elements import Figure, Node, chart, notice, tag
from layouts.language.wording import listed, percent, say, sentence, state_title, stocks_named, with_unit

_Curves = Mapping[str, tuple[str, str]]  # by the name of a stock or an effort: its title and its colour


def impatience(scenario: Scenario, found: Options, by_rate: Mapping[float, DiscountedPoint]) -> Node:
    model = scenario.model
    if not by_rate:
        return notice(say("There is no MEY at these values, so there is no optimum to follow from it."), "info")
    stocks = {f.stock: (state_title(model, f.stock), theme.colour(model, f.stock)) for f in model.fleets}
    fleets = {f.effort: (sentence(f.label), theme.colour(model, f.stock)) for f in model.fleets}
    parts: list[tuple[str, str, _Curves, Callable[[ReferencePoint], Mapping[str, float]]]] = [
        ("stock", with_unit(say("Stock"), BIOMASS), stocks, lambda point: point.state),
        ("effort", with_unit(say("Effort"), EFFORT), fleets, lambda point: point.effort),
    ]
    charts = [
        chart(
            f"impatience-{name}",
            say("{quantity} against the discount rate", quantity=title),
            _figure(title, curves, levels, by_rate, found.open_access.target.point, scenario.discount),
            {"x": DISCOUNT},
        )
        for name, title, curves, levels in parts
    ]
    lines = [*_kept(model, scenario.discount, by_rate), *_limits(model, by_rate)]
    return tag("div.content", tag("p", " ".join(lines)), tag("div.multiples.short", *charts))


def _kept(model: Model, rate: float, by_rate: Mapping[float, DiscountedPoint]) -> list[str]:
    if rate not in by_rate:
        return []
    levels = [
        say("{stock} at {level}", stock=stocks_named(model, [name]), level=by_rate[rate].state[name])
        for name in dict.fromkeys(fleet.stock for fleet in model.fleets)
    ]
    return [
        say("An owner who discounts at {rate} a year keeps the {levels}.", rate=percent(rate), levels=listed(levels))
    ]


def _limits(model: Model, by_rate: Mapping[float, DiscountedPoint]) -> list[str]:
    """The first rate at which each further stock is lost, and the last at which there is a steady state."""
    lines, gone = [], set(by_rate[0].lost)
    for rate, point in by_rate.items():
        if lost := [name for name in point.lost if name not in gone]:
            gone.update(lost)
            gaps = {"rate": percent(rate), "stocks": stocks_named(model, lost)}
            lines.append(say("By {rate}, impatience makes it pay to wipe out the {stocks}.", **gaps))
    if max(by_rate) < 1:
        lines.append(say("Beyond about {rate}, no steady state follows on from MEY.", rate=percent(max(by_rate))))
    return lines


def _figure(
    title: str,
    curves: _Curves,
    levels: Callable[[ReferencePoint], Mapping[str, float]],
    by_rate: Mapping[float, DiscountedPoint],
    open_access: ReferencePoint | None,
    rate: float,
) -> Figure:
    traces, marks, top = [], [], 0.0
    for name, (label, colour) in curves.items():
        values = [levels(point)[name] for point in by_rate.values()]
        traces.append(theme.line(label, list(by_rate), values, {"color": colour}))
        if open_access:
            values.append(level := levels(open_access)[name])
            dotted = {"color": colour, "dash": "dot", "width": 1.5}
            title_there = say("{name}, under open access", name=label)
            traces.append(theme.line(title_there, [0, 1], [level] * 2, dotted, showlegend=False, cliponaxis=False))
            marks.append(_mark(say("Open access"), 1, level, colour, "right"))
        top = max(top, *values)
    marks.append(_mark(say("MEY"), 0, max(levels(by_rate[0])[name] for name in curves), theme.INK, "center", 5))
    for label, at, shape in ((say("MEY"), 0.0, "diamond"), (say("Your rate"), rate, "circle")):
        if at in by_rate:
            marker = {"symbol": shape, "size": 10, "color": "#fff", "line": {"color": theme.INK, "width": 2}}
            heights = [levels(by_rate[at])[name] for name in curves]
            traces.append(theme.points(label, [at] * len(curves), heights, marker, cliponaxis=False, showlegend=False))
    across = theme.axis(say("Discount rate"), range=[-0.05, 1.02], zeroline=False) | {
        "tickformat": ".0%",
        "hoverformat": ".1~%",
    }
    up = theme.axis(title, top, range=[0, 1.15 * top or 1])
    return theme.figure(traces, xaxis=across, yaxis=up, annotations=marks, showlegend=len(curves) > 1)


def _mark(text: str, x: float, y: float, colour: str, anchor: str, lift: int = 0) -> dict[str, object]:
    place = {"x": x, "y": y, "xanchor": anchor, "yanchor": "bottom", "yshift": lift}
    return {"text": text, "showarrow": False, "font": {"size": 11, "color": colour}, **place}
