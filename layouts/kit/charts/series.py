"""Charts against time: stocks, catch and rent, effort, and accumulated rent."""

import itertools
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from fishery_core.dynamics.paths.path import Path, round_years
from fishery_core.equations.model import BIOMASS, EFFORT, Array, Model
from layouts.kit.elements import Figure
from layouts.kit.theme import Trace, axis, colour, figure, needed, packed, ribbon, state_line, time_axis
from layouts.kit.words.measures import bands
from layouts.language.wording import say, sentence, state_title, with_unit

_Styles = Mapping[str, tuple[str, dict[str, Any]]]  # the name and the line of each curve
_Curves = Callable[[Path], Mapping[str, Array]]
_ROUND_YEARS = "round years"  # tells the table of numbers to list those alone
_PLAIN = (1e-7, 1e9)  # the numbers that read well without a power of ten
_MOST_SPIKES = 21
_SMALLEST_DRAWN = 1e-30  # on a logarithmic axis


def stocks_figure(
    path: Path, pinned: Path | None = None, *, log: bool = False, other: str = "", years: float | None = None
) -> Figure:
    """`other` says what the faint path is, if it is not a pinned one. The chart opens on the first `years`."""
    model = path.scenario.model
    styles = {stock.name: (state_title(model, stock.name), state_line(model, stock.name)) for stock in model.stocks}
    drawn = _over_time(path, pinned, lambda one: one.series, styles, with_unit(say("Stock"), BIOMASS), log, years)
    for trace in drawn["data"] if other else ():
        if "opacity" in trace:
            trace["name"] = f"{trace['legendgroup']}, {other}"
    return drawn


def swing_envelope(path: Path, curves: Array, years: float | None = None) -> tuple[Array, Array, Array, Array] | None:
    """The middle of each period, and each curve's mean, low and high in it, if a measure recurs too often to draw."""
    period = max((change.every or 0.0 for change in path.scenario.changes if change.repeats), default=0.0)
    if not period or (years or path.times[-1]) < _MOST_SPIKES * period:
        return None
    edges = np.unique(np.searchsorted(path.times, period * np.arange(int(path.times[-1] / period + 1e-9) + 1) - 1e-9))
    if len(edges) < 3:
        return None
    firsts, whole = edges[:-1], curves[:, : edges[-1]]
    areas = np.add.reduceat(
        np.diff(path.times)[: edges[-1]] * (whole + curves[:, 1 : edges[-1] + 1]) / 2, firsts, axis=1
    )
    lows, highs = (extreme.reduceat(whole, firsts, axis=1) for extreme in (np.minimum, np.maximum))
    middles = np.concatenate([[0.0], (path.times[firsts] + path.times[edges[1:]])[1:-1] / 2, path.times[-1:]])
    return middles, areas / np.diff(path.times[edges]), lows, highs


def spare_the_survivors(drawn: Figure, path: Path, lost: Collection[str]) -> None:
    """Cuts a logarithmic axis short, where a stock that falls for ever would squash the others flat."""
    series = {stock.name: path.series[stock.name] for stock in path.scenario.model.stocks}
    top = max(levels.max() for levels in series.values())
    floor = min(
        [1e-4 * top, *(levels.min() / 10 for name, levels in series.items() if name not in lost and levels.all())]
    )
    drawn["layout"]["yaxis"]["range"] = np.log10([floor, 2 * top]).tolist()
    if _PLAIN[0] < floor < top < _PLAIN[1]:
        drawn["layout"]["yaxis"] |= {"tickformat": ",~r", "dtick": 1}


def effort_figure(path: Path, pinned: Path | None = None, *, log: bool = False) -> Figure:
    styles = _fleet_styles(path.scenario.model)
    return _over_time(path, pinned, lambda one: one.effort, styles, with_unit(say("Effort"), EFFORT), log=log)


def tallies_figure(path: Path, pinned: Path | None = None) -> Figure:
    model = path.scenario.model
    styles = dict(zip(path.tallies, _fleet_styles(model).values(), strict=False))
    return _over_time(path, pinned, lambda one: one.tallies, styles, say("Accumulated rent (weighted money)"))


def catch_figure(path: Path, pinned: Path | None = None, years: float | None = None) -> Figure:
    styles = _fleet_styles(path.scenario.model)
    (catch, most_catch), (rent, most_rent) = _lines(
        path, pinned, [lambda p: p.catch, lambda p: p.rent], styles, years=years
    )
    return figure(
        catch + [trace | {"yaxis": "y2", "showlegend": False} for trace in rent],
        xaxis=time_axis(anchor="y2", range=[0, years or path.scenario.horizon]),
        yaxis=axis(say("Catch rate<br>(biomass units/year)"), most_catch, domain=[0.54, 1], rangemode="tozero"),
        yaxis2=axis(say("Rent rate<br>(money/year)"), most_rent, domain=[0, 0.46], rangemode="tozero"),
        hovermode="x unified",
        showlegend=True,
        shapes=bands(path.scenario, years),
        meta=_ROUND_YEARS,
    )


def _fleet_styles(model: Model) -> _Styles:
    return {fleet.effort: (sentence(fleet.label), {"color": colour(model, fleet.stock)}) for fleet in model.fleets}


def _over_time(
    path: Path,
    pinned: Path | None,
    curves: _Curves,
    styles: _Styles,
    title: str,
    log: bool = False,
    years: float | None = None,
) -> Figure:
    ((traces, largest),) = _lines(path, pinned, [curves], styles, log, years)
    return figure(
        traces,
        xaxis=time_axis(range=[0, years or path.scenario.horizon]),
        yaxis=axis(title, largest, log=log, rangemode="tozero"),
        hovermode="x unified",
        showlegend=True,
        uirevision=f"{log} {years or path.scenario.horizon}",
        shapes=bands(path.scenario, years),
        meta=_ROUND_YEARS,
    )


def _lines(
    path: Path,
    pinned: Path | None,
    charts: Sequence[_Curves],
    styles: _Styles,
    log: bool = False,
    years: float | None = None,
) -> list[tuple[list[Trace], float]]:
    """For each chart, the pinned path's lines, faintly, then the path's own; and the largest value among them."""
    traces: list[list[Trace]] = [[] for _ in charts]
    largest = np.zeros(len(charts))
    for one in (path,) if pinned is None else (pinned, path):
        values = np.array([by_name[name] for by_name in (curves(one) for curves in charts) for name in styles])
        largest = np.fmax(largest, np.fmax.reduce(np.abs(values).reshape(len(charts), -1), axis=1, initial=0.0))
        times, values, *swing = swing_envelope(one, values, years) or _thinned(one, values, log, faint=one is not path)
        values[np.abs(values) < _SMALLEST_DRAWN] = np.nan if log else 0.0
        x = packed(times)
        for row, (own, (name, style)) in enumerate(itertools.product(traces, styles.values())):
            trace = {
                "name": name,
                "x": x,
                "y": packed(values[row]),
                "mode": "lines",
                "line": style,
                "legendgroup": name,
            }
            if one is not path:
                own.append(trace | {"name": say("{name}, pinned", name=name), "opacity": 0.3, "showlegend": False})
                continue
            if swing:
                title = say("{name}, range of each swing", name=name)
                own.append(ribbon(title, times, swing[0][row], swing[1][row], style["color"]) | {"showlegend": False})
            own.append(trace | {"meta": "track"})
    return list(zip(traces, largest.tolist(), strict=True))


def _thinned(path: Path, values: Array, log: bool, *, faint: bool) -> tuple[Array, Array]:
    kept = np.zeros(len(path.times), dtype=bool)
    kept[needed(path.times, np.log(values.clip(_SMALLEST_DRAWN)) if log else values, 10, 4 if faint else 1)] = True
    kept[np.searchsorted(path.times[:-1], round_years(path.scenario.horizon))] = True
    return path.times[kept], values[:, kept]
