"""How often a closed season gets no answer, and how long a tuning takes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.measuring import Figure, median_seconds
from fishery_core import MODELS, analyse, assess_risk, scenario_from, tune
from fishery_core.equations.model import Model
from fishery_core.scenario.policy import Change
from fishery_core.scenario.scenario import Scenario

_SEASONS = 100


def _closed_season(model: Model, random: np.random.Generator) -> Scenario:
    """A random preset and random efforts, closed for one to six months."""
    preset = model.presets[random.integers(len(model.presets))]
    efforts = {f.effort: float(model.parameter(f.effort).span.at(np.array(random.uniform()))) for f in model.fleets}
    fields = {"parameters": {**preset.parameters, **efforts}, "initial": dict(preset.initial), "horizon": 5}
    first, months = int(random.integers(12)), int(random.integers(1, 7))
    season = Change(first / 12, (first + months) / 12, 1, dict.fromkeys(efforts, 0.0))
    return replace(scenario_from({"format": 1, "model": model.name, **fields}), changes=(season,))


def figures() -> Iterator[Figure]:
    random = np.random.default_rng(1)
    untold = {
        name: sum(analyse(_closed_season(model, random)).outcome.kind == "unresolved" for _ in range(_SEASONS))
        for name, model in MODELS.items()
        if not model.managed_as
    }
    found = ", ".join(f"{count} on `{name}`" for name, count in untold.items() if count) or "none"
    yield Figure(
        f"“Cannot tell” in {_SEASONS} closed seasons a tab",
        found,
        "under 1 in 50",
        50 * max(untold.values()) < _SEASONS,
    )
    lake = scenario_from({"format": 1, "model": "reserve"})
    tuned, once = median_seconds(lambda: tune(lake, "E2"), 1), median_seconds(lambda: assess_risk(lake), 3)
    yield Figure(
        "Find the best on `reserve`, 1,000 runs, one core",
        f"{tuned:.1f} s, {tuned / once:.0f} times the peer",
        "a few seconds",
        tuned < 8,
        f"one risk: {once:.2f} s",
    )
