"""Everything that shows a colour agrees with the judgement, and the judgement with a plain long integration."""

import itertools
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy.integrate import odeint

from callbacks.address import Address
from callbacks.overview import show_answer
from fishery_core import MODELS, judge, scenario_from
from fishery_core.dynamics.fate.standing import Rung
from fishery_core.findings.briefing_contents import briefing_contents
from fishery_core.findings.lesson_values import values_of
from fishery_core.scenario.links import query_of
from layouts.features.briefing.page import briefing
from layouts.features.briefing.workbook import _sheets
from layouts.features.harvest.view import option_verdict
from layouts.features.policies.words import policy_tone
from layouts.kit.words.verdict import verdict_of

YEARS = 300
MEASURES = ("none", "season", "quota")


def drawn(name, measure):
    model, random = MODELS[name], np.random.default_rng([list(MODELS).index(name), MEASURES.index(measure)])
    values = {**model.presets[-1 if model.equations.divisors else 0].parameters}
    fleet = model.fleets[-1]
    for lever in model.levers:
        if lever == fleet.effort:
            values[lever] = float(model.parameter(lever).span.at(random.uniform(0.05, 0.9)))
        else:
            values[lever] = model.defaults[lever] * random.uniform(0.7, 1.3)
    fields = {"parameters": values, "horizon": 10, "uncertainty": {"runs": 20}}
    changed = model.levers[0] if model.managed_as else fleet.effort
    if measure == "season":
        first = int(random.integers(0, 9)) / 12
        fields["changes"] = [{"from": first, "until": first + 0.25, "every": 1, "parameters": {changed: 0}}]
    if measure == "quota":
        catch = 0.3 * fleet.catch({**model.defaults, **values, **model.starts})
        fields["rules"] = {changed: {"kind": "quota", "catch": float(catch), "max_effort": values[changed]}}
    return scenario_from({"format": 1, "model": name, **fields})


def late_lows(scenario):
    """Each state's lowest level in the last tenth of a run on the levels themselves, from edge to edge."""
    model, equations = scenario.model, scenario.model.equations
    season = scenario.changes[0] if scenario.changes else None
    edges = (
        np.unique([0, 1, *((season.start, season.until) if season else ())]) if season else np.array([0, YEARS / 10])
    )

    def rates(levels, _, values, constants):
        for fleet in model.fleets:
            if rule := scenario.rules.get(fleet.effort):
                reach = values[fleet.catchability] * max(levels[model.state_names.index(fleet.stock)], 1e-300)
                constants = equations.constants_at({**values, fleet.effort: min(rule.catch / reach, rule.max_effort)})
        return equations.balance(constants[:, None], levels.clip(1e-30)[:, None])[0][:, 0]

    levels, lows = scenario.start, []
    for _ in range(40 if season else 10):
        lows.append(np.inf)
        for start, end in itertools.pairwise(edges):
            values = {**scenario.parameters, **(season.parameters if season and start == season.start else {})}
            path = odeint(
                rates, levels, np.linspace(start, end, 12), (values, equations.constants_at(values)), rtol=1e-5
            )
            levels, lows[-1] = path[-1], np.minimum(lows[-1], path.min(axis=0))
    return model.named(lows[-1])


CASES = [
    case for case in itertools.product(MODELS, MEASURES) if not (MODELS[case[0]].managed_as and case[1] == "quota")
]


@pytest.mark.parametrize(("name", "measure"), CASES)
def test_nothing_is_green_that_a_plain_run_finds_depleted(name, measure):
    scenario = drawn(name, measure)
    judgement = judge(scenario)
    assert judgement.analysis.outcome.kind != "unresolved"
    box = show_answer(Address(scenario.model, {**query_of(scenario), "view": "about"}))[0][0]
    green = judgement.safe and not judgement.without_limit and not judgement.still_low
    assert ("good" in box["props"]["className"]) == green
    if judgement.safe:
        # A stock that is still on its way up is said to be rebuilding.
        rebuilding = judge(replace(scenario, horizon=YEARS)).rebuilding
        lows = late_lows(scenario)
        assert [s for s, limit in judgement.limits.items() if lows[s] < 0.999 * limit and s not in rebuilding] == []


@pytest.mark.parametrize("name", MODELS)
def test_every_view_and_export_shows_the_same_judgement(name):
    scenario = drawn(name, MEASURES[list(MODELS).index(name) % 2])
    contents = briefing_contents(scenario)
    judgement, verdict = contents.judgement, verdict_of(contents.judgement)
    assert (verdict.tone == "good") == (judgement.safe and not judgement.without_limit)
    assert judgement.safe == values_of(scenario)["safe"]
    assert f'"verdict {verdict.tone}"><strong>{verdict.headline}' in briefing(contents, "http://x", date(2025, 1, 1))
    assert dict(next(_sheets(contents, "http://x"))[1])["Verdict"].startswith(verdict.headline)
    assert judgement.safe or policy_tone(contents.policies.present) != "good"
    for option in vars(contents.options).values():
        if option_verdict(scenario.model, option).tone == "good":
            assert judge(option.applied or scenario).safe
    base = judge(scenario.base)
    for lever, ladder in contents.margins.items():
        assert base.safe or ladder.rung_at(scenario.parameters[lever]) is not Rung.SAFE
        for band in ladder.bands:
            if band.rung is Rung.SAFE:
                there = scenario.base.with_parameters({lever: (band.low + band.high) / 2})
                assert judge(replace(there, limits=base.limits)).safe
