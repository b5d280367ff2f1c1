import numpy as np
import pytest
from scipy.integrate import simpson

from fishery_core import scenario_from, simulate
from fishery_core.dynamics.paths.yearly import yearly_totals


def one_stock(**fields):
    return scenario_from({"format": 1, "model": "single-stock", "horizon": 6, **fields})


def test_a_steady_rent_is_an_annuity_and_only_whole_years_are_listed():
    totals = yearly_totals(one_stock(initial={"B": 600}, horizon=6.5, discount=0.1))
    assert totals.total_catch == pytest.approx([120] * 6, rel=1e-9)
    assert totals.present_value == pytest.approx(800 * -np.expm1(-0.65) / 0.1, rel=1e-9)


@pytest.mark.parametrize("effort", [60, 3000, 1e7])
def test_totals_keep_their_accuracy_through_a_crash_and_long_after(effort):
    """The logistic has ∫B dt = (K/r) ln(1 + r B₀ (exp(a t) − 1)/(a K)), where a = r − q E."""
    net, years = 0.5 - 0.01 * effort, np.arange(6)
    before = 1 + 0.5 * np.expm1(net * years) / net
    exact = 0.01 * effort * 2000 * np.log1p(0.5 * np.exp(net * years) * np.expm1(net) / net / before)
    assert yearly_totals(one_stock(parameters={"E": effort})).total_catch == pytest.approx(exact, rel=1e-6, abs=1e-200)


def test_a_quota_is_landed_only_while_the_season_is_open():
    week = [{"from": 0.3, "until": 0.32, "every": 1, "parameters": {"E": 0}}]
    totals = yearly_totals(one_stock(changes=week, rules={"E": {"kind": "quota", "catch": 100, "max_effort": 80}}))
    assert totals.total_catch == pytest.approx([98] * 6, rel=1e-9)


@pytest.mark.parametrize(
    "fields",
    [
        {"rules": {"E": {"kind": "quota", "catch": 300, "max_effort": 60}}},
        {"rules": {"E": {"kind": "hockey-stick", "effort": 70, "trigger": 900, "limit": 500}}},
        {"model": "open-access"},
    ],
    ids=["a quota that fails in mid-year", "a harvest rule", "open access"],
)
def test_totals_agree_with_a_fine_grid(fields):
    scenario = one_stock(**fields)
    times = np.arange(6)[:, None] + np.linspace(0, 1 - 1e-11, 4001)
    path, totals = simulate(scenario, times), yearly_totals(scenario)
    catch, rent = (sum(rates.values()).reshape(times.shape) for rates in (path.catch, path.rent))
    assert totals.total_catch == pytest.approx(simpson(catch, x=times), rel=1e-6)
    assert totals.present_value == pytest.approx(simpson(rent * np.exp(-0.05 * times), x=times).sum(), rel=1e-6)


def test_rent_that_cancels_is_exactly_zero():
    assert yearly_totals(one_stock(parameters={"E": 40}, initial={"B": 200})).present_value == 0
