import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishery_core import MODELS, InputError, analyse, judge, scenario_from, simulate
from fishery_core.scenario.files import scenario_from_bytes, scenario_text
from fishery_core.scenario.links import query_of, scenario_from_query

SEASON = {"from": 0.25, "until": 0.5, "every": 1, "parameters": {"E": 0}}
STICK = {"kind": "hockey-stick", "effort": 30, "trigger": 600, "limit": 100}
QUOTA = {"kind": "quota", "catch": 80, "max_effort": 70}


def stock(**fields):
    return scenario_from({"format": 1, "model": "single-stock", **fields})


def logistic(level, effort, years):
    rate = 0.5 - 0.01 * effort
    return rate / (0.0005 + (rate / level - 0.0005) * math.exp(-rate * years))


def test_a_change_of_one_day_is_not_stepped_over():
    spill = {"from": 30, "until": 30 + 1 / 365, "parameters": {"E": 40_000}}
    path = simulate(stock(initial={"B": 600}, changes=[spill]), [30, 31])
    assert path.series["B"] == pytest.approx([600, logistic(logistic(600, 40_000, 1 / 365), 20, 364 / 365)], rel=1e-8)
    assert path.effort["E"].tolist() == [40_000, 20]


def test_later_changes_override_earlier_ones_and_changes_override_rules():
    changes = [{"from": 1, "until": 4, "parameters": {"E": 5}}, {"from": 2, "until": 2.5, "parameters": {"E": 7}}]
    path = simulate(stock(changes=changes, rules={"E": QUOTA}), [0, 1, 2, 2.5, 4])
    assert path.effort["E"][:4] == pytest.approx([8, 5, 7, 5])
    assert path.catch["E"][4] == pytest.approx(80)


def test_a_hockey_stick_sets_effort_once_a_year():
    level, expected = 100.0, []
    for _ in range(8):
        level = logistic(level, 30 * min(1, level / 600), 1)
        expected.append(level)
    path = simulate(stock(initial={"B": 100}, rules={"E": STICK}), range(1, 9))
    assert path.series["B"] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("fields", "kind", "level", "lost"),
    [
        ({"rules": {"E": QUOTA}}, "settles", 800, []),
        ({"rules": {"E": QUOTA}, "initial": {"B": 150}}, "settles", 0, ["B"]),
        ({"rules": {"E": STICK}}, "settles", 500, []),
        ({"changes": [{"from": 200, "parameters": {"E": 60}}]}, "settles", 0, ["B"]),
        ({"changes": [{"from": 5, "until": 9, "parameters": {"E": 60}}], "initial": {"B": 600}}, "settles", 600, []),
        ({"changes": [SEASON], "parameters": {"E": 60}}, "cycles", None, []),
        ({"changes": [SEASON], "parameters": {"E": 80}}, "settles", 0, ["B"]),
    ],
)
def test_the_outcome_is_that_of_the_path_with_its_measures(fields, kind, level, lost):
    outcome = analyse(stock(horizon=3, **fields)).outcome
    assert (outcome.kind, list(outcome.lost)) == (kind, lost)
    assert outcome.cycle.period == 1 if level is None else outcome.state["B"] == pytest.approx(level, rel=1e-5)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"changes": [{**SEASON, "every": 0.001}]}, "2,000"),
        ({"changes": [{**SEASON, "every": 5e-324}]}, "2,000"),
        ({"changes": [{**SEASON, "until": 0.1}]}, "until is 0.1"),
        ({"changes": [{**SEASON, "untill": 1}]}, "Did you mean until"),
        ({"changes": [{"from": 1, "parameters": {"E": -1}}]}, "changes.1.parameters.E"),
        ({"rules": {"E": {**QUOTA, "kind": "qouta"}}}, "Did you mean quota"),
        ({"rules": {"E": {"kind": "quota", "catch": 1}}}, "max_effort is required"),
        ({"rules": {"r": QUOTA}}, "Accepted: E"),
        ({"limits": {"b": 1}}, "Did you mean B"),
        ({"uncertainty": {"runs": 100_001}}, "100,000"),
        ({"uncertainty": {"yearly": {"r": 20}}}, "give 0.2"),
        ({"model": "open-access", "rules": {"E1": QUOTA}}, "bioeconomic"),
        ({"model": "open-access", "changes": [{"from": 1, "parameters": {"E1": 0}}]}, "bioeconomic"),
    ],
)
def test_refusals(fields, words):
    with pytest.raises(InputError, match=words):
        stock(**fields)


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(
    st.floats(0, 1e9), st.floats(0, 5), st.integers(0, 2**64 - 1), st.text(st.characters(categories=["L", "P", "S"]))
)
def test_a_whole_scenario_survives_a_file_and_a_link(value, spread, seed, name):
    scenario = stock(
        name=name,
        changes=[SEASON, {"from": value, "parameters": {"r": value}}],
        rules={"E": {**STICK, "limit": value}},
        limits={"B": value},
        uncertainty={"parameters": {"q": spread}, "seed": seed, "assessment": spread},
        compare=[{"name": name, "parameters": {"E": value}, "rules": {"E": QUOTA}}],
    )
    assert scenario_from_bytes(scenario_text(scenario).encode()) == scenario
    assert scenario_from_query(scenario.model, query_of(scenario)) == scenario


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if not model.managed_as])
def test_a_quota_is_landed_exactly_or_effort_is_at_its_most(name):
    model = MODELS[name]
    fleet = model.fleets[0]
    most = model.parameter(fleet.effort).span.high / 10
    catch = 0.9 * model.defaults[fleet.catchability] * most * model.starts[fleet.stock]
    rule = {fleet.effort: {"kind": "quota", "catch": catch, "max_effort": most}}
    path = simulate(stock(model=name, horizon=10, rules=rule))
    assert (np.isclose(path.catch[fleet.effort], catch) | (path.effort[fleet.effort] == most)).all()
    assert path.catch[fleet.effort].max() == pytest.approx(catch)


def test_swings_that_a_season_keeps_widening_are_a_crashing_cycle():
    # With no competition, each stock's mean level is fixed by the other's rates (Volterra), so neither is lost.
    values = {"e": 0, "f": 0, "E1": 0.63, "E2": 8.81}
    season = {"from": 1 / 12, "until": 0.5, "every": 1, "parameters": {"E1": 0, "E2": 0}}
    found = judge(stock(model="lotka-volterra", parameters=values, changes=[season], horizon=5))
    assert (found.analysis.outcome.kind, found.analysis.outcome.cycle.period) == ("cycles", None)
    assert (found.lost, found.crashing) == ((), ("x", "y"))
