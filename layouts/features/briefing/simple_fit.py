"""The simple fit, which `fishery-briefing --records` adds to a briefing."""

from fishery_core.assessment.likelihood_fit.fit import Fit
from fishery_core.assessment.likelihood_fit.projection import YEARS_AHEAD, Projection
from fishery_core.production.kobe import quadrant_of
from layouts.features.calibration.words import interval_cell
from layouts.kit import theme
from layouts.kit.charts.records import marker_for, year_axis
from layouts.kit.elements import Cell, Figure, Node, table, tag
from layouts.kit.theme import ACCENT, FAINT, MUTED, line, literal, packed, points
from layouts.kit.words.kobe import quadrant_name
from layouts.language.wording import number, percent, say, told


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
        points(literal(name), years, values / fit.catchabilities[name], marker_for(i))
        for i, (name, values) in enumerate(fit.records.indices.items())
    ]
    level = line(
        say("MSY level"), years[[0, -1]], [fit.stock_at_msy] * 2, {"color": MUTED, "width": 1.2, "dash": "dot"}
    )
    traces = [catch, level, line(say("Fitted stock"), years, stock, {"color": ACCENT}), *seen]
    return theme.figure(
        traces, xaxis=year_axis(), yaxis=theme.axis(say("Stock and catch (units of your catch)"), stock.max())
    )


def fit_words(fit: Fit) -> str:
    if not fit.reliable:
        return say(
            "These records cannot support advice. What helps most is an index that covers both a fall of the stock "
            "and a recovery, a survey from the early years of the fishery, or simply more years."
        )
    status = quadrant_name(quadrant_of(fit.b_over_bmsy[-1], fit.f_over_fmsy[-1]))
    return say(
        "State in {year}: {status}. The stock stood at {stock} times its MSY level, and was fished {pressure} times "
        "as hard as MSY allows. It can yield about {msy} a year.",
        year=int(fit.records.years[-1]),
        status=status,
        stock=float(fit.b_over_bmsy[-1]),
        pressure=float(fit.f_over_fmsy[-1]),
        msy=fit.estimates["msy"],
    )


def quantity_names() -> dict[str, str]:
    return {
        "r": say("Growth rate r"),
        "K": say("Capacity K"),
        "msy": say("MSY"),
        "b_over_bmsy": say("Stock ÷ its MSY level"),
    }


def estimates_table(fit: Fit) -> Node:
    names = quantity_names()
    rows: list[list[Cell]] = [
        [name, number(fit.estimates[key]), interval_cell(fit.intervals[key])] for key, name in names.items()
    ]
    return table(say("Estimates"), [say("Quantity"), say("Estimate"), say("95% interval")], rows, [1, 2])


def checks_list(fit: Fit) -> Node:
    marks = {"pass": ("good", say("✓ Pass")), "warning": ("warn", say("! Warning")), "fail": ("bad", say("✕ Fail"))}
    items = [tag("li", tag(f"strong.{marks[c.result][0]}", marks[c.result][1]), told(c.finding)) for c in fit.checks]
    return tag("ul.checks", *items)


def projection_table(fit: Fit, advice: Projection) -> Node:
    rows: list[list[Cell]] = [
        [
            (number(catch, 4), say("the last catch")) if catch == fit.records.catch[-1] else number(catch),
            *(percent(round(chance, 2)) for chance in chances),
        ]
        for catch, chances in zip(advice.catches.tolist(), advice.chances.tolist(), strict=True)
    ]
    head = [say("Catch each year"), *(say("Above MSY level in {count} years", count=years) for years in YEARS_AHEAD)]
    return table(say("Projection"), head, rows, [1, 2])
