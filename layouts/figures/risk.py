"""Fan charts."""

import numpy as np

from fishery_core.management.risk import Risk
from layouts.figures import theme
from layouts.figures.theme import INK, line
from layouts.frame.elements import Figure
from layouts.words.measures import bands
from layouts.words.wording import say


def fan_figure(risk: Risk, stock: str) -> Figure:
    model, years = risk.scenario.model, risk.fan_years
    lowest, low, median, high, highest = risk.fans[stock]
    colour, around = theme.colour(model, stock), np.concatenate([years, years[::-1]])

    def fan(name: str, below: np.ndarray, above: np.ndarray, opacity: float) -> theme.Trace:
        filled = {"fill": "toself", "fillcolor": theme.translucent(colour, opacity), "hoveron": "points"}
        return line(name, around, np.concatenate([below, above[::-1]]), {"width": 0}, **filled)

    traces = [
        fan(say("9 runs in 10"), lowest, highest, 0.16),
        fan(say("Half of the runs"), low, high, 0.28),
        line(say("Median"), years, median, theme.state_line(model, stock)),
    ]
    if stock in risk.stocks:
        limit = risk.stocks[stock].limit
        traces.append(line(say("Limit"), years[[0, -1]], [limit, limit], {"color": INK, "width": 1.3, "dash": "dot"}))
    return theme.figure(
        traces,
        xaxis=theme.time_axis(range=[0, years[-1]]),
        yaxis=theme.state_axis(model, stock, float(highest.max()), rangemode="tozero"),
        shapes=[band | {"showlegend": False} for band in bands(risk.scenario)],
        showlegend=False,
    )
