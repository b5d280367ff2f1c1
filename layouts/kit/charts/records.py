"""Records against calendar years."""

import numpy as np

from fishery_core.tables.records import Records
from layouts.kit import theme
from layouts.kit.elements import Figure
from layouts.kit.theme import FAINT, line, literal, packed
from layouts.language.wording import say

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "x", "star", "pentagon")


def year_axis(**more: object) -> dict[str, object]:
    return theme.axis(say("Year"), tickformat="~f", hoverformat="~f") | more


def marker_for(i: int) -> dict[str, object]:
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
        line(literal(name), years, values / np.nanmean(values), {"color": marker_for(i)["color"], "width": 1.5})
        | {"mode": "lines+markers", "marker": marker_for(i) | {"size": 5}, "yaxis": "y2"}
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
