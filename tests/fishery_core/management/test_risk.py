from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from fishery_core import MODELS, ComputationError, assess_risk, scenario_from, simulate
from fishery_core.dynamics.paths.ensemble import Ensemble
from fishery_core.management.risk import beaten, compare_policies
from fishery_core.work import Budget

SEASON = {"from": 0.25, "until": 0.5, "every": 1, "parameters": {"E": 0}}


def scenario(model="single-stock", **fields):
    return scenario_from({"format": 1, "model": model, **fields})


def together(base, varied, years):
    count = len(next(iter(varied.values())))
    runs = Ensemble(base.model.equations, np.log(base.start)[:, None].repeat(count, 1), Budget(10**8))
    runs.use(base.model.equations.constants_at({**base.parameters, **varied}))
    for _ in range(years):
        runs.advance(1.0)
    return runs.logs


def test_a_stiff_or_collapsing_member_changes_nobody_elses_answer():
    lake = scenario("reserve")
    varied = {"r2": np.array([3, 3e6, 3, 3, 2.5]), "c1": np.array([0.05, 0.05, 0.9, 0.16, 0.1])}
    logs = together(lake, varied, 50)
    assert logs[0, 2] < -500
    for i in range(5):
        member = {name: values[i : i + 1] for name, values in varied.items()}
        assert logs[:, i] == pytest.approx(together(lake, member, 50)[:, 0], abs=1e-8)
        exact = simulate(lake.with_parameters({name: float(value[0]) for name, value in member.items()}), [50])
        assert logs[:, i] == pytest.approx(exact.logs[0], abs=1e-5, rel=1e-7)


@pytest.mark.parametrize("name", MODELS)
def test_with_no_uncertainty_every_run_is_the_single_path(name):
    certain = scenario(name, horizon=6, uncertainty={"runs": 3})
    path, found = simulate(certain, range(7)), assess_risk(certain)
    for state, fan in found.fans.items():
        assert fan[0] == pytest.approx(fan[-1])
        assert fan[2] == pytest.approx(path.series[state], rel=1e-3 if certain.model.managed_as else 2e-5)


@pytest.mark.parametrize(
    "rule",
    [
        {"kind": "quota", "catch": 110, "max_effort": 14},
        {"kind": "hockey-stick", "effort": 40, "trigger": 700, "limit": 1},
    ],
)
def test_catch_and_rent_are_integrals_under_rules_and_closures(rule):
    certain = scenario(horizon=12, changes=[SEASON], rules={"E": rule}, uncertainty={"runs": 2})
    path, found = simulate(certain), assess_risk(certain)
    assert found.catch == pytest.approx(np.trapezoid(path.catch["E"], path.times) / 12, rel=1e-4)
    assert found.rent == pytest.approx(np.trapezoid(path.rent["E"], path.times) / 12, rel=1e-4)


def test_the_risk_of_an_uncertain_capacity_is_a_normal_tail():
    doubtful = scenario(initial={"B": 600}, limits={"B": 450}, uncertainty={"parameters": {"K": 0.3}, "runs": 12_000})
    found = assess_risk(doubtful)
    stock = found.stocks["B"]
    assert (
        stock.ever == stock.worst_year == pytest.approx(norm.cdf(np.log(450 / 600) / 0.3), abs=3 * stock.errors["ever"])
    )
    assert stock.mean_year < stock.worst_year
    assert not found.precautionary
    assert (found.influences["B"][0].parameter, found.influences["B"][0].share) == ("K", pytest.approx(1))


def test_a_stock_that_starts_low_is_judged_on_its_last_ten_years():
    found = assess_risk(scenario(initial={"B": 50}, parameters={"E": 10}, uncertainty={"runs": 5}))
    stock = found.stocks["B"]
    assert (stock.limit, stock.worst_year, stock.rebuilt_by, found.precautionary) == (pytest.approx(200), 1, 5, True)


def test_policies_meet_the_same_draws_and_a_closed_fishery_has_no_swing():
    policies = [
        {"name": "same"},
        {"name": "closed", "parameters": {"E": 0}},
        {"name": "worse", "parameters": {"E": 45}},
    ]
    base = scenario(compare=policies)
    same, closed, worse = risks = compare_policies(base).rows
    assert (
        same.catch
        == assess_risk(base).catch
        != assess_risk(replace(base, uncertainty=replace(base.uncertainty, seed=2))).catch
    )
    assert (closed.catch, closed.swing) == (0, 0)
    assert worse.judged > 0.5
    assert beaten(risks) == [None, None, 0]


def test_a_run_that_cannot_be_finished_is_counted():
    runaway = scenario(
        "lotka-volterra",
        parameters={"a": 60, "b": 0, "e": 0, "f": 0},
        horizon=20,
        limits={"x": 0.1},
        uncertainty={"runs": 4},
    )
    found = assess_risk(runaway)
    assert (found.unfinished, found.stocks["x"].ever) == (4, 1)
    assert "4 runs" in str(found.warnings[-1])


def test_a_job_past_the_budget_is_declined():
    with pytest.raises(ComputationError, match="fewer runs"):
        assess_risk(scenario(horizon=10_000, uncertainty={"runs": 100_000}), work=100_000)


def test_a_policy_is_not_called_precautionary_while_a_lost_stock_has_no_limit():
    found = assess_risk(scenario("reserve", parameters={"c1": 0.2}, initial={"Z": 500}, uncertainty={"runs": 5}))
    assert (found.judged, found.unjudged, found.precautionary) == (0, ["X"], None)


@pytest.mark.parametrize("first_month", [0, 4, 9])
def test_a_closure_has_the_same_risk_in_any_season(first_month):
    closure = {"from": first_month / 12, "until": first_month / 12 + 0.25, "every": 1, "parameters": {"E2": 0}}
    found = assess_risk(scenario("reserve", parameters={"E2": 30}, changes=[closure]))
    assert found.judged == pytest.approx(0.25, abs=0.05)


@pytest.mark.parametrize(("cap", "missed"), [(19, 1), (80, 0)])
def test_a_quota_that_is_not_landed_is_not_precautionary(cap, missed):
    rule = {"kind": "quota", "catch": 5000 if missed else 50, "max_effort": cap}
    found = assess_risk(scenario(rules={"E": rule}, changes=[SEASON], uncertainty={"runs": 3}))
    assert (found.judged, found.missed["E"], found.precautionary) == (0, missed, not missed)


def test_results_are_frames_for_a_notebook():
    certain = scenario(uncertainty={"runs": 2})
    assert assess_risk(certain).to_frame().loc["B", ["limit", "judged"]].tolist() == pytest.approx([200, 0])
    assert simulate(certain, [0, 50]).to_frame().loc[50].to_dict() == pytest.approx(
        {"B": 600, "effort_E": 20, "catch_E": 120, "rent_E": 800}, rel=1e-5
    )
