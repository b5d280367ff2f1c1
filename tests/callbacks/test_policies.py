"""What the buttons of Policies do to the address, and what its table then says."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from callbacks import policies
from callbacks.address import Address
from fishery_core import MODELS, InputError, scenario_from
from fishery_core.dynamics.paths.yearly import yearly_totals
from fishery_core.findings.policy_comparison import policy_comparison
from fishery_core.scenario.policy import Change
from layouts.features.policies.words import comparison_table, policy_names, policy_tone
from layouts.kit import ids
from layouts.kit.words.measures import change_words

SMALL = {"horizon": "12", "uncertainty.runs": "60"}
SEASON = '[{"from":0.25,"until":0.5,"every":1,"parameters":{"E":0}}]'


def address(query, model="single-stock"):
    return Address(MODELS[model], query)


def after(command, query, model="single-stock"):
    changes = command(address(query, model))["go"]["set"]
    return {key: text for key, text in (query | changes).items() if text is not None}


def quota(catch, cap):
    return {"rules": json.dumps({"E": {"kind": "quota", "catch": catch, "max_effort": cap}})}


@pytest.fixture(scope="module")
def best_quota():
    return after(policies.find_the_best, SMALL | quota(60, 80))


@settings(max_examples=3, deadline=None, derandomize=True, database=None)
@given(st.floats(1, 300), st.floats(1, 200), st.floats(0, 70))
def test_the_best_quota_is_green_and_the_same_from_any_start(best_quota, catch, cap, effort):
    found = after(policies.find_the_best, SMALL | quota(catch, cap) | {"E": str(effort)})
    assert found["rules"] == best_quota["rules"]
    assert policy_tone(policy_comparison(address(found).scenario).present) == "good"


def test_a_cap_that_she_typed_is_kept_and_a_chosen_one_lands_more(best_quota):
    form = {ids.MEASURE: "quota", ids.FORM + "catch": "20", ids.FORM + "max_effort": "6"}
    typed = address(after(policies.find_the_best, after(policies.add_measure, SMALL | form))).scenario.rules["E"]
    assert typed.max_effort == 6
    assert 20 < typed.catch < address(best_quota).scenario.rules["E"].catch


def test_no_measures_keeps_todays_effort_when_a_season_is_tuned():
    tuned = address(after(policies.find_the_best, after(policies.add_measure, SMALL | {"E": "12"}))).scenario
    found = policy_comparison(scenario_from(json.loads(json.dumps(tuned.document()))))
    assert policy_tone(found.present) == "good"
    rows = comparison_table(found, policy_names(tuned))["props"]["rows"]
    assert rows[1][0] == ("No measures", "E\u00a0=\u00a012")
    assert rows[0][0] == ("These measures", f"E\u00a0=\u00a0{tuned.parameters['E']:g}")
    assert tuned.parameters["E"] > 12


def test_nothing_is_replaced_or_doubled_without_a_word():
    with pytest.raises(InputError, match="in force already"):
        policies.add_measure(address({"changes": SEASON}))
    kept = after(policies.keep_policy, {ids.POLICY_NAME: "Mine"})
    with pytest.raises(InputError, match="'Mine' is kept already"):
        policies.keep_policy(address(kept | {ids.POLICY_NAME: "Mine", "E": "5"}))


def test_a_season_of_part_of_a_month_is_told_in_months():
    words = change_words(MODELS["single-stock"], Change(0.25, 0.25 + 2.5 / 12, 1, {"E": 0}))
    assert words == "Closed season for the fleet, for 2.5 months from April each year."


def test_a_quota_that_is_typed_beside_a_closed_season_is_the_years_catch():
    query = after(policies.add_measure, {"changes": SEASON, ids.MEASURE: "quota", ids.FORM + "catch": "90"})
    assert yearly_totals(address(query).scenario).total_catch[0] == pytest.approx(90)
