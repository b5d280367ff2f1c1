from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from fishery_core import ComputationError, scenario_from, simulate
from fishery_core.assessment.calibration.least_squares import _in_the_way, calibrate
from fishery_core.assessment.likelihood_fit.fit import fit_stock
from fishery_core.assessment.likelihood_fit.projection import projection
from fishery_core.assessment.likelihood_fit.search import allowance
from fishery_core.assessment.simulated import simulated_stock
from fishery_core.tables.observations import Observations
from fishery_core.work import time_limit


def stock(seed=1, sigma=0.1, shape="schaefer"):
    return simulated_stock(np.random.default_rng(seed), 0.4, 5000.0, 30, sigma, shape)


@pytest.fixture(scope="module")
def fit():
    return fit_stock(stock()[0])


def loss(records, r, capacity):
    """The likelihood, written out plainly."""
    levels = [capacity]
    for catch in records.catch:
        levels.append(levels[-1] + r * levels[-1] * (1 - levels[-1] / capacity) - catch)
        if levels[-1] <= 0:
            return 1e9, 0
    return len(records.catch) / 2 * np.log(np.log(records.indices["cpue"] / levels[:-1]).var()), levels[-2]


@pytest.mark.parametrize("shape", ["schaefer", "fox"])
@pytest.mark.parametrize("start", ["unfished", "free"])
def test_records_with_no_noise_give_back_the_truth(shape, start):
    records, truth = stock(sigma=0, shape=shape)
    found = fit_stock(records, shape, start)
    assert found.estimates["msy"] == pytest.approx(2000 / (4 if shape == "schaefer" else np.e), rel=1e-5)
    assert found.stock[:-1] == pytest.approx(truth, rel=1e-5)
    assert found.reliable


def test_each_end_of_the_msy_interval_is_where_its_profile_crosses_the_line(fit):
    least = loss(fit.records, fit.estimates["r"], fit.estimates["K"])[0]
    for msy in (fit.intervals["msy"].low, fit.intervals["msy"].high):
        profile = minimize(lambda r, msy=msy: loss(fit.records, r[0], 4 * msy / r[0])[0], [0.35], method="Nelder-Mead")
        assert profile.fun - least == pytest.approx(allowance(fit.likelihood), abs=0.02)


def test_a_fit_that_runs_out_of_time_says_what_to_do():
    with time_limit(0), pytest.raises(ComputationError, match="fewer indices"):
        fit_stock(stock()[0])


def test_kilograms_and_tonnes_give_the_same_status(fit):
    records = fit.records
    other = fit_stock(replace(records, catch=1000 * records.catch, indices={"cpue": records.indices["cpue"] / 7}))
    assert other.b_over_bmsy == pytest.approx(fit.b_over_bmsy, rel=1e-6)
    assert other.intervals["K"].high == pytest.approx(1000 * fit.intervals["K"].high, rel=1e-3)


def test_a_peel_takes_nothing_from_an_index_that_ends_early(fit):
    early = np.where(fit.records.years < 2015, fit.records.indices["cpue"], np.nan)
    records = replace(fit.records, indices={"early": early})
    assert np.array_equal(records.until(2019).indices["early"], early[:25], equal_nan=True)
    assert fit_stock(records).mohns_rho == pytest.approx(0, abs=1e-5)


def test_a_larger_catch_never_improves_the_outlook(fit):
    advice = projection(fit)
    assert (np.diff(advice.chances, axis=0) <= 0).all()
    assert advice.chances[[0, -1], 1] == pytest.approx([1, 0], abs=0.01)
    now, (r, capacity) = fit.stock[-1], (fit.estimates[name] for name in "rK")
    assert advice.stocks[0, 1] == pytest.approx((now + r * now * (1 - now / capacity)) / fit.stock_at_msy, rel=0.02)


def observed(truth, times, names, sigma):
    series, random = simulate(truth, times).series, np.random.default_rng(2)
    return Observations(1950 + np.array(times), {n: series[n] * random.lognormal(0, sigma, len(times)) for n in names})


def test_calibration_finds_a_slow_cycle_from_far_away():
    start = scenario_from({"format": 1, "model": "lotka-volterra", "parameters": {"e": 0, "f": 0}})
    values = {"a": 0.6, "b": 0.003, "c": 0.7, "d": 0.002}
    truth = replace(start.with_parameters(values), initial={"x": 500, "y": 40})
    found = calibrate(start, observed(truth, list(range(22)), "xy", 0.05), list(values))
    assert found.estimates == pytest.approx(values, rel=0.1)
    assert found.reliable


def test_calibration_names_what_the_data_cannot_pin_down():
    lake = scenario_from({"format": 1, "model": "reserve"})
    data = observed(lake.with_parameters({"K3": 400}), np.linspace(0, 4, 17).tolist(), "XZ", 0.02)
    found = calibrate(lake, data, ["K3", "q2", "E2", "p1"])
    assert {"q2", "E2", "p1"} <= set(found.loose)
    assert calibrate(lake, data, ["K3"]).estimates["K3"] == pytest.approx(400, rel=0.02)


def test_calibration_names_the_held_values_that_are_in_the_way():
    start = scenario_from({"format": 1, "model": "lotka-volterra"})
    truth = start.with_parameters({"a": 0.6, "b": 0.03, "c": 0.8, "d": 0.025, "e": 0, "f": 0})
    data = observed(replace(truth, initial={"x": 30.0, "y": 4.0}), list(range(21)), "xy", 0.1)
    assert _in_the_way(start, data, ["a", "b", "c", "d"]) == ("e", "f")
