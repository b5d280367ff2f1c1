import numpy as np
import pytest

from fishery_core import InputError, assess_risk, scenario_from
from fishery_core.management.tuning import tune, with_setting

CERTAIN = {"runs": 1}


def scenario(model="single-stock", **fields):
    return scenario_from({"format": 1, "model": model, **fields})


def test_with_no_doubt_and_a_long_view_the_best_effort_is_that_of_msy():
    found = tune(scenario(horizon=2000, initial={"B": 500}, uncertainty=CERTAIN), "E")
    assert (found.value, found.precautionary) == (pytest.approx(25, rel=0.01), True)


def test_a_high_limit_holds_the_effort_at_the_edge():
    assert 14.9 < tune(scenario(horizon=200, limits={"B": 700}, uncertainty=CERTAIN), "E").value <= 15


@pytest.mark.parametrize(
    "rule",
    [
        {"kind": "quota", "catch": 10, "max_effort": 80},
        {"kind": "quota", "catch": 5000, "max_effort": 12},
        {"kind": "hockey-stick", "effort": 1, "trigger": 500, "limit": 200},
    ],
)
def test_no_setting_on_a_grid_beats_the_tuned_one(rule):
    base = scenario(horizon=20, rules={"E": rule}, uncertainty={"parameters": {"r": 0.3}, "runs": 100})
    found = tune(base, "E")
    others = [assess_risk(with_setting(base, "E", value)) for value in np.linspace(0.3, 2, 18) * found.value]
    assert assess_risk(found.risk.scenario).precautionary
    assert max(one.catch for one in others if one.precautionary) <= 1.005 * found.risk.catch


def test_of_equal_catches_the_least_setting_is_given():
    shut = {"kind": "hockey-stick", "effort": 9, "trigger": 5000, "limit": 5000}
    assert tune(scenario(horizon=5, rules={"E": shut}, uncertainty=CERTAIN), "E").value == 0


def test_where_nothing_is_precautionary_the_stock_and_the_reason_are_named():
    found = tune(scenario("no-reserve", horizon=5, parameters={"E2": 35}, uncertainty=CERTAIN), "E1")
    assert (found.value, found.precautionary) == (None, False)
    assert "Even at 0, Nile perch (Z) have a risk of 100.0%" in str(found.warnings[0])


@pytest.mark.parametrize(("model", "effort", "words"), [("reserve", "e2", "mean E2"), ("open-access", "E1", "nobody")])
def test_refusals(model, effort, words):
    with pytest.raises(InputError, match=words):
        tune(scenario(model), effort)
