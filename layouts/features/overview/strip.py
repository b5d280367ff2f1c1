"""What the browser needs to draw the verdict and the first chart anywhere along a slider, with no further request."""

from typing import Any

import numpy as np

from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import BIOMASS, Array
from fishery_core.findings.judgement import Judgement
from fishery_core.findings.strip import Strip
from layouts.features.overview.summary import Baseline, tiles
from layouts.features.overview.view import Display, years_shown
from layouts.kit.theme import needed, state_line
from layouts.kit.words.verdict import verdict_of
from layouts.language.wording import first_year, say, state_title, with_unit

_BEYOND = 1.5  # times the years shown, since a neighbour's swings may be slower


def strip_news(strip: Strip, baseline: Baseline | None, display: Display) -> dict[str, Any]:
    model = strip.knots[0].scenario.model
    knots = [_knot(one, baseline, display) for one in strip.knots]
    longest = max(knot["years"] for knot in knots)
    return {
        "values": strip.values,
        "smooth": strip.smooth,
        "knots": knots,
        "stocks": [{"label": state_title(model, one.name), **state_line(model, one.name)} for one in model.stocks],
        "baseline": _lines(baseline.judgement.analysis.path, longest) if baseline else None,
        "firstYear": first_year() or 0,
        "words": {
            "time": say("Year") if first_year() else say("Time (years)"),
            "stock": with_unit(say("Stock"), BIOMASS),
            "preview": say("A preview. Let go for the exact result."),
        },
    }


def _knot(judgement: Judgement, baseline: Baseline | None, display: Display) -> dict[str, Any]:
    verdict, cycle = verdict_of(judgement), judgement.analysis.outcome.cycle
    years, _ = years_shown(judgement, baseline, display)
    return {
        "tone": verdict.tone,
        "headline": verdict.headline,
        "tiles": tiles(judgement, baseline),
        "years": years,
        "period": cycle.period if cycle else None,
        "limits": _rounded(np.array([judgement.limits.get(one.name, 0.0) for one in judgement.scenario.model.stocks])),
        **_lines(judgement.analysis.path, _BEYOND * years),
    }


def _lines(path: Path, years: float) -> dict[str, Any]:
    count = int(np.searchsorted(path.times, years)) + 1
    times, levels = path.times[:count], np.array([path.series[one.name][:count] for one in path.scenario.model.stocks])
    kept = needed(times, levels, fewest=12, slack=4)
    return {"times": _rounded(times[kept]), "levels": [_rounded(row[kept]) for row in levels]}


def _rounded(values: Array) -> list[float]:
    return [float(f"{value:.4g}") for value in np.nan_to_num(values).tolist()]
