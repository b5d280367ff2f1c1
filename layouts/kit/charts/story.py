"""The first chart: the years in which something happens, with named lines, the limits and the baseline."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Array, Model
from layouts.kit.charts.series import stocks_figure, swing_envelope
from layouts.kit.elements import Figure
from layouts.kit.theme import colour
from layouts.language.wording import number, say, state_title

_Mark = dict[str, Any]
_STILL = 0.015  # of the chart's height
_STILL_OWN = 0.1  # of the stock's own peak, for one that is small on the chart
_AFTERWARDS = 1.6  # times the years of movement, so that the calm is seen too
_MOST_SWINGS = 10
_HEADROOM = 1.12
_LINE_OF_TEXT = 0.065  # of the chart's height


def eventful_years(paths: Sequence[Path], period: float | None = None) -> float:
    """A round number of years, after which these paths hardly move, or only repeat a swing of this `period`."""
    horizon, last = paths[0].scenario.horizon, 0.0
    for path in paths:
        times, levels = _outline(path)
        peaks = levels.max(axis=1, keepdims=True)
        moving = (np.abs(levels - levels[:, -1:]) > np.minimum(_STILL * peaks.max(), _STILL_OWN * peaks)).any(axis=0)
        last = max(last, float(times[moving].max(initial=0.0)))
    if period and not paths[0].scenario.is_managed:
        last = min(last, _MOST_SWINGS * period)
    wanted = max(_AFTERWARDS * last, 2.0)
    power = 10.0 ** math.floor(math.log10(wanted))
    return min(next(size * power for size in (1, 2, 3, 5, 10) if size * power >= wanted), horizon) if last else horizon


def _outline(path: Path) -> tuple[Array, Array]:
    levels = np.array([path.series[stock.name] for stock in path.scenario.model.stocks])
    envelope = swing_envelope(path, levels)
    return (envelope[0], envelope[1]) if envelope else (path.times, levels)


def story_figure(
    path: Path, limits: Mapping[str, float], baseline: Path | None, other: str, years: float, *, log: bool
) -> Figure:
    model, drawn = path.scenario.model, stocks_figure(path, baseline, log=log, other=other, years=years)
    layout, names = drawn["layout"], [stock.name for stock in model.stocks]
    if log:
        return drawn
    paths = [path, *([baseline] if baseline else [])]
    top = _HEADROOM * max(float(one.series[name][one.times <= years].max()) for one in paths for name in names) or 1.0
    late = (path.times >= 0.6 * years) & (path.times <= years)
    ends = {name: float(path.series[name][late].max(initial=0.0)) / top for name in names}
    lines, labels = limit_marks(model, limits, top)
    named = [_label(state_title(model, name), colour(model, name), 1, y) for name, y in _apart(ends).items()]
    # To find its own margins Plotly draws twice, and they would shift as the numbers do.
    layout["yaxis"] |= {"range": [0, top], "nticks": 5, "automargin": False}
    layout["xaxis"]["automargin"] = False
    layout["margin"] = {"l": 36 + 8 * max(len(number(top, 2)), 3), "b": 44}
    layout |= {"showlegend": False, "shapes": layout["shapes"] + lines, "annotations": named + labels}
    return drawn


def limit_marks(model: Model, limits: Mapping[str, float], top: float) -> tuple[list[_Mark], list[_Mark]]:
    """The lines, and their labels, for a chart that runs from 0 to `top`."""
    shown = {name: limit for name, limit in limits.items() if 0 < limit < top}
    return (
        [_limit_line(limit, colour(model, name), model.state(name).kind == "reserve") for name, limit in shown.items()],
        [
            _label(say("limit"), colour(model, name), 0.12 * (i + 1), shown[name] / top, 10)
            for i, name in enumerate(sorted(shown, key=lambda name: shown[name]))
        ],
    )


def _limit_line(level: float, shade: str, dashed: bool) -> _Mark:
    place = {"xref": "paper", "x0": 0, "x1": 1, "y0": level, "y1": level}
    return {
        "type": "line",
        **place,
        "layer": "below",
        "opacity": 0.6,
        "line": {"color": shade, "width": 1, "dash": "dash" if dashed else "dot"},
    }


def _label(text: str, shade: str, x: float, y: float, size: int = 12) -> _Mark:
    place = {"xref": "paper", "yref": "paper", "x": x, "y": y, "xanchor": "right", "yanchor": "bottom"}
    look = {"font": {"color": shade, "size": size}, "showarrow": False, "borderpad": 0}
    return {"text": text, **place, **look, **({"bgcolor": "rgba(255,255,255,0.7)", "yshift": 2} if x == 1 else {})}


def _apart(heights: Mapping[str, float]) -> dict[str, float]:
    """Each label stands on its line, or hangs under it if the next line is in the way, and clears the one beneath."""
    order, placed, floor = sorted(heights, key=lambda name: heights[name]), {}, 0.0
    for name, above in zip(order, [*(heights[name] for name in order[1:]), math.inf], strict=True):
        hangs = above - heights[name] < _LINE_OF_TEXT <= heights[name] - floor
        placed[name] = heights[name] - _LINE_OF_TEXT if hangs else max(heights[name], floor)
        floor = placed[name] + _LINE_OF_TEXT
    overflow = max(floor - 1.02, 0.0)
    return {name: height - overflow * (height > 0.5) for name, height in placed.items()}
