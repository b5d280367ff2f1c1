"""A fit over its data, its residuals, its projection, and a calibrated path among its observations."""

import numpy as np

from fishery_core.assessment.advice import Projection
from fishery_core.assessment.calibration import Calibration
from fishery_core.assessment.fitting import Fit
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import BIOMASS
from fishery_core.tables.records import Records
from layouts.figures import theme
from layouts.figures.theme import ACCENT, FAINT, INK, MUTED, line, literal, packed, points
from layouts.frame.elements import Figure
from layouts.words.wording import say, state_title, with_unit

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "x", "star", "pentagon")


def year_axis(**more: object) -> dict[str, object]:
    return theme.axis(say("Year"), tickformat="~f", hoverformat="~f") | more


def _marker(i: int) -> dict[str, object]:
    return {"symbol": _SYMBOLS[i % len(_SYMBOLS)], "size": 6, "color": theme.PALETTE[(i + 1) % len(theme.PALETTE)]}


def records_figure(records: Records) -> Figure:
    """The catch as bars, and each index against its own mean, so that indices in different units share an axis."""
    years = records.years
    catch = {
        "type": "bar",
        "name": say("Catch"),
        "x": packed(years),
        "y": packed(records.catch),
        "marker": {"color": FAINT},
    }
    indices = [
        line(literal(name), years, values / np.nanmean(values), {"color": _marker(i)["color"], "width": 1.5})
        | {"mode": "lines+markers", "marker": _marker(i) | {"size": 5}, "yaxis": "y2"}
        for i, (name, values) in enumerate(records.indices.items())
    ]
    title = say("{title} ({unit})", title=say("Catch"), unit=literal(records.unit)) if records.unit else say("Catch")
    right = theme.axis(
        say("Index ÷ its mean"), overlaying="y", side="right", rangemode="tozero", showgrid=False, tickmode="auto"
    )
    return theme.figure(
        [catch, *indices],
        xaxis=year_axis(),
        yaxis=theme.axis(title, records.catch.max()),
        **({"yaxis2": right} if indices else {}),
    )


def fit_figure(fit: Fit) -> Figure:
    """Each index is divided by its catchability, which puts them all on the scale of the stock."""
    years, stock = fit.records.years, fit.stock[:-1]
    catch = {
        "type": "bar",
        "name": say("Catch"),
        "x": packed(years),
        "y": packed(fit.records.catch),
        "marker": {"color": FAINT},
    }
    seen = [
        points(literal(name), years, values / fit.catchabilities[name], _marker(i))
        for i, (name, values) in enumerate(fit.records.indices.items())
    ]
    level = line(
        say("MSY level"), years[[0, -1]], [fit.stock_at_msy] * 2, {"color": MUTED, "width": 1.2, "dash": "dot"}
    )
    traces = [catch, level, line(say("Fitted stock"), years, stock, {"color": ACCENT}), *seen]
    return theme.figure(
        traces, xaxis=year_axis(), yaxis=theme.axis(say("Stock and catch (units of your catch)"), stock.max())
    )


def residual_figure(fit: Fit) -> Figure:
    traces = [
        points(literal(name), fit.records.years, 100 * np.expm1(errors), _marker(i))
        for i, (name, errors) in enumerate(fit.residuals.items())
    ]
    return theme.figure(traces, xaxis=year_axis(), yaxis=theme.axis(say("Index above the fit (%)"), zerolinecolor=INK))


def projection_figure(fit: Fit, advice: Projection) -> Figure:
    past = np.append(fit.records.years, fit.records.years[-1] + 1)
    ahead = past[-1] + np.arange(advice.stocks.shape[1])
    traces = [line(say("So far"), past[-12:], fit.stock[-12:] / fit.stock_at_msy, {"color": INK})]
    for i, row in enumerate(np.linspace(0, len(advice.catches) - 1, 4).round().astype(int)):
        style = {"color": theme.PALETTE[i], "dash": theme.DASHES[i], "width": 2}
        traces.append(line(say("Catch {catch}", catch=float(advice.catches[row])), ahead, advice.stocks[row], style))
    level = {"color": MUTED, "width": 1.2, "dash": "dot"}
    traces.append(line(say("MSY level"), [past[-12:][0], ahead[-1]], [1, 1], level))
    height = theme.axis(say("Median stock ÷ its level at MSY"), rangemode="tozero")
    return theme.figure(traces, xaxis=year_axis(), yaxis=height)


def calibration_figure(found: Calibration, path: Path) -> Figure:
    model, data, traces = found.scenario.model, found.observations, []
    for i, (state, values) in enumerate(data.series.items()):
        kept, name = theme.needed(path.times, path.series[state][None]), state_title(model, state)
        marker = _marker(i) | {"color": theme.colour(model, state), "size": 7}
        traces += [
            line(name, data.years[0] + path.times[kept], path.series[state][kept], theme.state_line(model, state)),
            points(say("{name}, observed", name=name), data.years, values, marker),
        ]
    top = float(np.nanmax(list(data.series.values())))
    return theme.figure(
        traces, xaxis=year_axis(), yaxis=theme.axis(with_unit(say("Stock"), BIOMASS), top, rangemode="tozero")
    )
