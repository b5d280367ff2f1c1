"""A calibrated path among its observations."""

import numpy as np

from fishery_core.assessment.calibration.least_squares import Calibration
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import BIOMASS
from layouts.kit import theme
from layouts.kit.charts.records import marker_for, year_axis
from layouts.kit.elements import Figure
from layouts.kit.theme import line, points
from layouts.language.wording import say, state_title, with_unit


def calibration_figure(found: Calibration, path: Path) -> Figure:
    model, data, traces = found.scenario.model, found.observations, []
    for i, (state, values) in enumerate(data.series.items()):
        kept, name = theme.needed(path.times, path.series[state][None]), state_title(model, state)
        marker = marker_for(i) | {"color": theme.colour(model, state), "size": 7}
        traces += [
            line(name, data.years[0] + path.times[kept], path.series[state][kept], theme.state_line(model, state)),
            points(say("{name}, observed", name=name), data.years, values, marker),
        ]
    top = float(np.nanmax(list(data.series.values())))
    return theme.figure(
        traces, xaxis=year_axis(), yaxis=theme.axis(with_unit(say("Stock"), BIOMASS), top, rangemode="tozero")
    )
