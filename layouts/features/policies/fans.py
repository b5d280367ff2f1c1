"""Fan charts."""

from fishery_core.management.risk import Risk
from layouts.kit import theme
from layouts.kit.elements import Figure
from layouts.kit.theme import INK, line
from layouts.kit.words.measures import bands
from layouts.language.wording import say


def fan_figure(risk: Risk, stock: str) -> Figure:
    model, years = risk.scenario.model, risk.fan_years
    lowest, low, median, high, highest = risk.fans[stock]
    colour = theme.colour(model, stock)
    traces = [
        theme.ribbon(say("9 runs in 10"), years, lowest, highest, colour, 0.16),
        theme.ribbon(say("Half of the runs"), years, low, high, colour, 0.28),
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
