"""The charts of an assessed stock, in its own unit and calendar years."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.ndimage import gaussian_filter1d

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.outlook import YEARS, Outlook
from fishery_core.advice.status import is_sure
from fishery_core.assessment.diagnostics.checks import residuals_of
from fishery_core.assessment.priors import Lognormal
from fishery_core.equations.model import Array
from layouts.features.stock.words import in_unit
from layouts.kit import theme
from layouts.kit.charts.kobe import kobe_figure
from layouts.kit.charts.records import year_axis
from layouts.kit.elements import Figure
from layouts.kit.theme import ACCENT, FAINT, INK, MUTED, PALETTE, Trace, line, literal, packed, points, ribbon
from layouts.language.wording import say

_AHEAD = PALETTE[1]
_LEVEL = {"color": INK, "width": 1.2, "dash": "dot"}
_CLOUD = 500
_FARTHEST = 8.0  # times Fmsy: a Kobe plot's edge


def fan_traces(found: Assessment, outlook: Outlook) -> list[Trace]:
    """From the record's last year, so that the fan runs on from the history."""
    years = np.arange(-1.0, YEARS) + found.advice.year
    last = np.quantile(found.posterior.b_over_bmsy[-2], [0.025, 0.25, 0.5, 0.75, 0.975])
    lowest, low, median, high, highest = np.column_stack([last, outlook.fan])
    return [
        ribbon(say("95% range ahead"), years, lowest, highest, _AHEAD, 0.14) | {"showlegend": False},
        ribbon(say("50% range ahead"), years, low, high, _AHEAD, 0.2) | {"showlegend": False},
        line(say("At this catch"), years, median, {"color": _AHEAD}),
    ]


def history_figure(found: Assessment, ahead: Sequence[Trace] = ()) -> Figure:
    years, (low, median, high) = found.records.years, found.history["b_bmsy"]
    span = [float(years[0]), float(years[-1] + YEARS)]
    traces = [
        line(say("MSY level"), span, [1, 1], _LEVEL),
        ribbon(say("95% range"), years, low, high, ACCENT, 0.16),
        line(say("Stock"), years, median, {"color": ACCENT}),
        *ahead,
    ]
    top = max(
        1.05 * min(float(high.max()), 1.6 * float(median.max())), 2.5 if found.question.curve == "schaefer" else 3.3
    )
    return theme.figure(
        traces, xaxis=year_axis(range=span), yaxis=theme.axis(say("Stock ÷ its MSY level"), range=[0, top])
    )


def catch_figure(found: Assessment) -> Figure:
    records, advice = found.records, found.advice
    span = [float(records.years[0] - 1), advice.year + 0.7]

    def bars(name: str, years: Sequence[float] | Array, catch: Sequence[float] | Array, shade: str) -> Trace:
        return {
            "type": "bar",
            "name": name,
            "x": packed(years),
            "y": packed(catch),
            "marker": {"color": shade},
            "width": 0.8,
        }

    traces = [
        bars(say("Catch"), records.years, records.catch, FAINT),
        bars(say("Advice for {year}", year=advice.year), [advice.year], [advice.rounded], _AHEAD),
    ]
    if found.evidence == "good":
        traces.append(line(say("MSY"), span, [advice.msy] * 2, _LEVEL))
    height = theme.axis(literal(in_unit(say("Catch"), records)), records.catch.max())
    return theme.figure(traces, xaxis=year_axis(range=span), yaxis=height, barmode="overlay")


def kobe_cloud(found: Assessment) -> Figure:
    years, stock, pressure = found.records.years, found.history["b_bmsy"][1], found.history["f_fmsy"][1]
    some = np.linspace(0, len(found.posterior.r) - 1, _CLOUD).astype(int)
    highest = min(found.estimates["f_fmsy"].high, _FARTHEST)
    some = some[found.posterior.f_over_fmsy[-1, some] <= highest]
    cloud = found.posterior.b_over_bmsy[-2, some], found.posterior.f_over_fmsy[-1, some]
    drawn = kobe_figure(
        years,
        stock,
        pressure,
        safe=is_sure(found),
        reach=(found.estimates["b_bmsy"].high, highest),
    )
    path, first, last = drawn["data"]
    marker = {"color": theme.translucent(ACCENT, 0.3), "size": 4}
    drawn["data"] = [
        points(say("Could be, in {year}", year=int(years[-1])), *cloud, marker),
        path | {"showlegend": False},
        first | {"name": f"{years[0]:.0f}"},
        last | {"name": f"{years[-1]:.0f}"},
    ]
    return drawn


def kobe_of_stocks(places: Mapping[str, tuple[float, float, bool]]) -> Figure:
    """Each stock's median B/Bmsy and F/Fmsy, and whether its evidence is good. Only then is it a solid dot."""
    stock, pressure, good = np.array(list(places.values())).T
    pressure, names = pressure.clip(max=_FARTHEST), np.array([literal(name) for name in places])
    drawn = kobe_figure(stock, stock, pressure, safe=bool(good.all()), reach=(0, 1.1 * float(pressure.max())))
    kinds = [
        (say("Good evidence"), good == 1, {"color": INK, "size": 10}),
        (say("Weak: could be far from here"), good == 0, {"color": MUTED, "size": 9, "symbol": "circle-open"}),
    ]
    look = {"mode": "markers+text", "textposition": "bottom center"} if len(places) <= 12 else {}
    drawn["data"] = [
        points(name, stock[own], pressure[own], marker, text=names[own].tolist(), cliponaxis=False) | look
        for name, own, marker in kinds
        if own.any()
    ]
    drawn["layout"]["showlegend"] = True
    return drawn


def index_figure(found: Assessment, name: str) -> Figure:
    """The stock is drawn on the index's own scale, over the years that the index covers."""
    values, years = found.records.indices[name], found.records.years
    fitted = values / np.exp(residuals_of(found.records, found.posterior)[name])
    median = np.median(found.posterior.depletion[:-1], axis=1)
    seen = np.flatnonzero(np.isfinite(values))
    scale, own = fitted[seen[0]] / median[seen[0]], slice(seen[0], seen[-1] + 1)
    traces = [
        line(say("Fitted"), years[own], scale * median[own], {"color": ACCENT}),
        points(say("Observed"), years[seen], values[seen], {"color": INK, "size": 6}),
    ]
    height = theme.axis(literal(name[:30]), float(np.nanmax(values)), rangemode="tozero")
    return theme.figure(traces, xaxis=year_axis(), yaxis=height)


def belief_figure(title: str, prior: Lognormal, draws: Array) -> Figure:
    """Both densities are of the logarithm."""
    logs = np.log(draws)
    low, high = np.quantile(logs, [0.002, 0.998])
    edges = np.linspace(min(low, prior.mean - 3 * prior.deviation), max(high, prior.mean + 3 * prior.deviation), 101)
    middles = (edges[1:] + edges[:-1]) / 2
    before = np.exp(-(((middles - prior.mean) / prior.deviation) ** 2) / 2) / (prior.deviation * np.sqrt(2 * np.pi))
    after = gaussian_filter1d(np.histogram(logs, edges, density=True)[0], 1.5)
    traces = [
        line(say("Assumed"), np.exp(middles), before, {"color": MUTED, "dash": "dash", "width": 1.6}),
        line(say("With the records"), np.exp(middles), after, {"color": ACCENT}),
    ]
    across = theme.axis(
        literal(title), log=True, tickformat="~s" if middles[0] > 5 else ",~r", dtick="D2" if np.ptp(edges) < 4.6 else 1
    )
    height = theme.axis(say("Plausibility"), rangemode="tozero", showticklabels=False)
    return theme.figure(traces, xaxis=across, yaxis=height)
