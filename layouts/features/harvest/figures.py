"""Yield against effort, the price of protection, and the best reserve."""

from collections.abc import Mapping

import numpy as np

from fishery_core.dynamics.fate.standing import Rung
from fishery_core.equations.model import Model
from fishery_core.management.targets import ReferencePoint
from fishery_core.management.trade_offs import ReserveDesign, YieldSurface
from fishery_core.management.yields import Goal
from fishery_core.scenario.scenario import Scenario
from layouts.kit import theme
from layouts.kit.elements import Figure
from layouts.kit.theme import ACCENT, INK, here, line, packed, parameter_axis
from layouts.kit.words.rungs import shades_for
from layouts.language.wording import say, symbol

_SYMBOLS = ("square", "diamond", "cross", "circle")
TROUBLE_SHADES = _DEPLETED, _COLLAPSE = shades_for([Rung.DEPLETED, Rung.LOST])
_YIELD = [[0, "#eef5f9"], [1, "#3d93b8"]]


def goal_title(goal: Goal) -> str:
    return say("Catch (biomass units a year)") if goal == "catch" else say("Rent (money a year)")


def _marks(model: Model, marked: Mapping[str, ReferencePoint], goal: Goal, axes: str) -> list[theme.Trace]:
    traces = []
    for (name, point), shape in zip(marked.items(), _SYMBOLS, strict=False):
        place = [*(point.effort[fleet.effort] for fleet in model.fleets), getattr(point, goal)]
        flat = {"size": 11, "color": "#fff", "line": {"color": INK, "width": 2}}
        marker = {"symbol": shape, **(flat if len(axes) == 2 else {"size": 9 if shape == "cross" else 6, "color": INK})}
        trace = {"name": name, "mode": "markers", "marker": marker} | {
            k: [v] for k, v in zip(axes, place, strict=False)
        }
        traces.append(trace | ({"type": "scatter3d"} if len(axes) == 3 else {"cliponaxis": False, "zorder": 2}))
    return traces


def yield_figure(
    scenario: Scenario, found: YieldSurface, goal: Goal, marked: Mapping[str, ReferencePoint], *, flat: bool
) -> Figure:
    model, values = scenario.model, found.catch if goal == "catch" else found.rent
    axes = [parameter_axis(scenario, f.effort, 0, e[-1]) for f, e in zip(model.fleets, found.efforts, strict=True)]
    largest = float(np.fmax.reduce(np.abs(values), axis=None, initial=0.0))
    height = theme.axis(goal_title(goal), largest)
    troubles = [
        (say("A stock is depleted"), found.depleted, _DEPLETED),
        (say("A stock is lost"), found.collapsed, _COLLAPSE),
    ]
    if len(axes) == 1:
        traces = [line(say("Long-run yield"), found.efforts[0], values, {"color": ACCENT}, showlegend=False)]
        for name, where, shade in troubles:
            if where.any():
                traces.append(
                    line(
                        name,
                        found.efforts[0],
                        np.where(where, values, np.nan),
                        {"color": shade, "width": 7},
                        showlegend=False,
                    )
                )
        return theme.figure([*traces, *_marks(model, marked, goal, "xy")], xaxis=axes[0], yaxis=height)
    grid = {"name": goal_title(goal), "x": packed(found.efforts[0]), "y": packed(found.efforts[1]), "z": packed(values)}
    if flat:
        bar = {"title": {"text": goal_title(goal), "side": "right"}, "thickness": 10, "tickformat": ",~r"}
        contour = grid | {
            "type": "contour",
            "colorscale": _YIELD,
            "colorbar": bar,
            "line": {"width": 0.4},
            "ncontours": 24,
        }
        x, y = found.efforts
        veils = [theme.region(x, y, where, shade, opacity=0.8) for _, where, shade in troubles if where.any()]
        return theme.figure([contour, *veils, *_marks(model, marked, goal, "xy")], xaxis=axes[0], yaxis=axes[1])
    paint = np.select([found.collapsed, found.depleted], [-1.0, -0.4], np.nan_to_num(values).clip(0) / (largest or 1.0))
    colours = [
        [0, _COLLAPSE],
        [0.15, _COLLAPSE],
        [0.1501, _DEPLETED],
        [0.4, _DEPLETED],
        [0.4001, "#dbeaf2"],
        [1, "#3d93b8"],
    ]
    painted = {"surfacecolor": packed(paint), "colorscale": colours, "cmin": -1, "cmax": 1, "showscale": False}
    surface = grid | painted | {"type": "surface", "opacity": 0.88, "lighting": {"ambient": 0.85, "diffuse": 0.35}}
    for axis, fleet in zip(axes, model.fleets, strict=True):
        axis["title"] = {"text": say("Effort {symbol}", symbol=symbol(fleet.effort))}
    height["title"] = {"text": say("Catch a year") if goal == "catch" else say("Rent a year")}
    height["range"] = [min(float(np.nanmin(values)), 0.0), float(np.nanmax(values)) + 0.12 * (largest or 1.0)]
    return theme.scene_figure([surface, *_marks(model, marked, goal, "xyz")], [*axes, height], eye=(-1.05, -1.55, 1.15))


def protection_figure(steps: Mapping[float, ReferencePoint]) -> Figure:
    rents = [point.rent for point in steps.values()]
    curve = line(say("Greatest rent"), [100 * floor for floor in steps], rents, {"color": ACCENT}, mode="lines+markers")
    return theme.figure(
        [curve],
        xaxis=theme.axis(say("Floor (% of each unfished stock)")),
        yaxis=theme.axis(goal_title("rent"), max(map(abs, rents)), rangemode="tozero"),
    )


def design_figure(scenario: Scenario, design: ReserveDesign, best: float) -> Figure:
    lever = scenario.model.reserve_levers[0]
    order = np.argsort(values := np.append(design.values, best))
    catches = np.append(design.catch, design.best_catch)[order]
    curve = line(say("Greatest sustainable catch"), values[order], catches, {"color": ACCENT}, mode="lines+markers")
    return theme.figure(
        [curve, here(say("Best"), best, design.best_catch)],
        xaxis=parameter_axis(scenario, lever, values.min(), values.max()),
        yaxis=theme.axis(goal_title("catch"), design.best_catch, rangemode="tozero"),
    )
